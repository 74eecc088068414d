import pytest

from tests.lines import hard


@pytest.fixture(scope="session")
def hard_line():
    return hard()
