from datetime import date, time

import pytest

from tests.formats.sheets import answers, faults, ods, reading, xls, xlsx


def table(*times, header="Time"):
    return [["Task", header, "After"], *([f"T{index}", cell] for index, cell in enumerate(times))]


def times(*cells, header="Time", **options):
    line = reading(table(*cells, header=header), **options).line
    return line.time_unit, [task.time for task in line.tasks]


@pytest.mark.parametrize(
    "cell", [90, "90", "90,0", "90 s", "90sec.", "1.5 min", "1,5 Min", "1:30", "00:01:30", "1m30s", "1'30\"", "9e1"]
)
def test_ninety_seconds(cell):
    assert times(cell, 5, header="Time (s)") == ("s", [90, 5])


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_clock_values(write):
    assert [task.time for task in reading(write(table(time(0, 1, 30), time(0, 0, 5)))).line.tasks] == [90, 5]


def test_clock_values_without_seconds_are_a_question():
    option, lines = answers(table(time(1, 30), time(0, 45)))
    assert (option, [[time for _, time, _ in line] for line in lines]) == ("clock", [[90, 45], [5400, 2700]])


def test_clock_values_that_lost_their_format():
    assert times(90 / 86400, 5 / 86400) == ("s", [90, 5])
    assert "but is -5" in faults(table(-5, "abc"))[0]


def test_the_unit_comes_from_the_user_the_header_or_the_cells():
    assert times("1.5 min", 2) == ("min", [1.5, 2])
    assert times("30 s", 2, header="Time [min]") == ("min", [0.5, 2])
    assert times("30 s", 2, header="Time [min]", unit="cmin") == ("cmin", [50, 2])
    assert times(1500, 250, header="Time (ms)") == ("s", [1.5, 0.25])
    assert answers(table("30 s", "1 min", 2))[0] == "unit"


def test_a_unit_column():
    line = reading("Task,Time,Unit,After\nA,2,min,\nB,30,s,A\n").line
    assert (line.time_unit, [task.time for task in line.tasks]) == ("s", [120, 30])


def test_a_number_that_could_have_thousands_is_settled_by_the_others_or_asked_about():
    assert times("1.250", "2,5")[1] == [1250, 2.5]
    assert times("1.250", "2.5")[1] == [1.25, 2.5]
    assert times("1.250,5", "1 250", "1,250.5")[1] == [1250.5, 1250, 1250.5]
    assert reading("Task,Time,After\nA,1.250,\nB,3,A").line.tasks[0].time == 1.25
    option, lines = answers("Task;Time;After\nA;1.250;\nB;3;A")
    assert (option, [line[0][1] for line in lines]) == ("decimal", [1.25, 1250])


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("about 5", '"about 5" is not a time'),
        ("1.2.3", "is not a number"),
        ("nan", "the time is missing"),
        ("1e999", "too large"),
        ("#DIV/0!", "the formula gives the error #DIV/0!"),
        ("#unsaved", "no saved result"),
        (date(2025, 5, 1), "into the date 2025-05-01"),
    ],
)
def test_what_is_no_time_is_named_on_its_cell(cell, cause):
    [fault] = faults(table(4, cell, 5, 6))
    assert "row 3, column B" in fault
    assert cause in fault
