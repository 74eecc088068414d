"""Groups of tests that need a program which a machine may lack."""

import os

import pytest

SKIPPED = "group skipped: "


def unavailable(group, cause):
    """Skip a group's test. Under CI it fails instead, so that a green run means that every group ran."""
    if os.environ.get("CI", "").lower() not in ("", "0", "false"):
        pytest.fail(f"the {group} tests may not be skipped under CI: {cause}", pytrace=False)
    pytest.skip(f"{SKIPPED}{group} ({cause})")
