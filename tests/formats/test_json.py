import json

import pytest

from taktline.formats import read, read_balance, read_file
from taktline.model import InputError
from tests.lines import document

TEXT = json.dumps(document([("Tür", 4.5), ("b", 5, "Tür")], takt=10), ensure_ascii=False)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_usual_encodings(encoding):
    reading = read_file("upload", TEXT.encode(encoding))
    assert reading.line.tasks[1].after == ["Tür"]
    assert bool(reading.assumptions) == (encoding == "cp1252")


def test_every_truncation_is_named(refusal):
    for length in range(1, len(TEXT)):
        assert "cut short" in refusal("a.json", TEXT[:length])[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" \n", "the file is empty"),
        ('{"tasks": [{"id": "a", "time": 1, "time": 2}]}', 'the object with id "a": duplicate key "time"'),
        ('{"tasks": [1,]}', "comma"),
        ("[" * 40 + "]" * 40, "nested more than 32 deep"),
        ("[" * 100_000, "nested more than 32 deep"),
        ("[" + "9" * 5000 + "]", "thousands of digits"),
        ("[]", "must be an object"),
        ("\x89PNG\0\0\1\2\3\4\5\6\7 and so on", "neither text nor a workbook"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_json_is_refused_with_its_cause(refusal, text, cause):
    assert cause in refusal("a.json", text)[0]


def test_a_missing_file_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read(tmp_path / "absent.json")


def test_a_balance_is_read_alone_or_from_a_result(tmp_path):
    balance = {"takt": 5, "stations": [{"steps": [{"task": "a"}]}]}
    for data in (balance, {"status": "optimal", "balance": balance}):
        (tmp_path / "b.json").write_text(json.dumps(data))
        assert read_balance(tmp_path / "b.json").stations[0].steps[0].task == "a"
