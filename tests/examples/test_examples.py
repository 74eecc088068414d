from importlib.resources import files

import pytest

import taktline
from taktline.examples import EXAMPLES, load_example


def test_every_file_is_listed():
    shipped = {entry.name for entry in files("taktline.examples").iterdir() if entry.name.endswith(".json")}
    assert shipped == {f"{key}.json" for key in EXAMPLES}


def test_an_unknown_key_is_refused_with_the_known_ones():
    with pytest.raises(taktline.InputError, match='unknown example "lamp"; there are desk-lamp, '):
        load_example("lamp")


@pytest.mark.parametrize("key", EXAMPLES)
def test_an_example_can_be_balanced(key):
    line, found = load_example(key), []
    result = taktline.solve(line, on_progress=lambda now: found.append(now.best.balance), cancelled=lambda: any(found))
    assert result.balance is not None, result.reason
    assert taktline.evaluate(line, result.balance).violations == []
