import os
from pathlib import Path

import pytest

REFERENCE_FOLDER = Path(os.environ.get("TAKTLINE_TEST_SHARED", Path(__file__).parents[2] / "shared"))


@pytest.fixture(scope="session")
def shared():
    """The folder of public benchmarks and spreadsheets, which are other people's work and not in the repository."""
    if not REFERENCE_FOLDER.is_dir():
        pytest.skip("the public benchmark files are absent; set TAKTLINE_TEST_SHARED to their folder")
    return REFERENCE_FOLDER
