import random

import pytest

from tests.lines import document


@pytest.fixture(scope="session")
def hard_line():
    """Tasks of about half a takt in a dense graph: no bound comes near, so a search goes on until it is stopped."""
    chance = random.Random(1)
    tasks = [
        (str(task), chance.randint(300, 700), *map(str, chance.sample(range(max(0, task - 40), task), min(task, 2))))
        for task in range(600)
    ]
    return document(tasks, takt=1000)
