import pytest

from taktline.formats import QuestionError
from tests.formats.sheets import HEADER, ROWS, TASKS, answers, faults, ods, reading, tasks, xls, xlsx


def with_last(cell):
    return [HEADER, *ROWS[:2], [*ROWS[2][:3], cell]]


@pytest.mark.parametrize(
    "cell",
    [
        *("10,20", " 10 ; 20 ;", "10 20", "10&20", "10 and 20", "10/20", "10+20", "10\n20", "[10, 20]", "10.0, 20.0"),
        *("010,020", "10-20", "10FS,20FS", "Fit panel, fit  speaker", "Fit panel & 20", "10, 20, 10", 10.2),
    ],
)
def test_ways_to_list_two_predecessors(cell):
    assert tasks(with_last(cell)) == TASKS


@pytest.mark.parametrize("cell", ["", "-", "\u2014", 0, "0.0", "none", "None", "n/a", "N.A.", "keine", "[]"])
def test_ways_to_list_none(cell):
    assert tasks(with_last(cell))[2][2] == []


def test_codes_and_names_may_hold_separators():
    rows = [HEADER, ["&A1", "Fit, left", 1], ["$B2", "Nut & bolt", 2], ["C/3", "", 3, "&A1 $B2"]]
    rows += [["D4", "", 4, "Fit, left, Nut & bolt"], ["E5", "", 5, "C/3,&A1"]]
    assert [after for *_, after in tasks(rows)[2:]] == [["&A1", "$B2"], ["&A1", "$B2"], ["C/3", "&A1"]]


def test_zero_is_a_task_where_one_has_that_id():
    assert tasks("id,time,after\n0,4,\n1,5,0\n")[1][2] == ["0"]


def test_a_list_turned_into_a_number_is_asked_about_if_it_has_two_readings():
    rows = [["id", "time", "after"], [1, 4], [2, 4, 1], [3, 4, 1.2], [20, 4], [21, 4]]
    assert tasks(rows)[2][2] == ["1", "2"]
    assert '"1.2" in sheet "Sheet1", row 4, column C was read as 1 and 2.' in reading(rows).assumptions
    rows[-1].append(1.2)
    option, lines = answers(rows)
    assert (option, [line[-1][2] for line in lines]) == ("cells", [["1", "2"], ["1", "20"]])


def test_a_list_turned_into_thousands():
    assert tasks([["id", "time", "after"], [90, 4], [100, 4], [110, 4, 90100]])[2][2] == ["90", "100"]


def test_a_hyphen_may_be_a_list_or_a_range():
    _, lines = answers("id,time,after\n1,4,\n2,4,\n3,4,\n4,4,1-3\n")
    assert [line[-1][2] for line in lines] == [["1", "3"], ["1", "2", "3"]]


def test_a_name_that_two_tasks_share_is_a_question():
    _, lines = answers("id,name,time,after\n1,Screw,4,\n2,Screw,4,\n3,Test,4,Screw\n")
    assert [line[-1][2] for line in lines] == [["1"], ["2"]]


def test_an_unknown_name_is_reported_whole():
    [fault] = faults(with_last("10, Fit window"))
    assert fault.endswith('unknown predecessor "Fit window"')


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_an_error_cell_is_not_read_as_no_predecessor(write):
    assert faults(write(with_last("#REF!"))) == [
        'sheet "Sheet1", row 4, column D, task "30": the formula gives the error #REF!'
    ]


@pytest.mark.parametrize(
    "text",
    [
        "id,time,Successors\n10,31,20 30\n20,18.5,30\n30,12,\n",
        "id,time,Seuraajat\n10,31,20 30\n20,18.5,30\n30,12,\n",
        "id,time,Pred 1,Pred 2\n10,31,,\n20,18.5,10,\n30,12,10,20\n",
        "id,time,,From,To\n10,31,,10,20\n20,18.5,,10,30\n30,12,,20,30\n",
        "id,time\n10,31\n20,18.5\n30,12\n\nfrom,to\n10,20\n10,30\n20,30\n",
    ],
)
def test_other_ways_to_give_arcs(text):
    assert tasks(text) == TASKS


def test_without_ids_predecessors_are_names_or_row_numbers():
    assert tasks("Task,Time,After\nFit panel,4,\nTest door,5,Fit panel\n")[1] == ("Test door", 5, ["Fit panel"])
    assert tasks("Task,Time,After\nFit panel,4,\nTest door,5,1\n")[1] == ("2", 5, ["1"])


def test_the_ids_are_what_the_predecessors_point_at():
    assert tasks("No,Code,Time,After\n1,X7,4,\n2,X5,5,X7\n")[1] == ("X5", 5, ["X7"])
    assert tasks("No,Code,Time,After\n1,X7,4,\n2,X5,5,1\n")[1] == ("2", 5, ["1"])


def test_without_predecessors_the_order_is_a_question_that_names_its_flag():
    text = "id,time\na,4\nb,5\n"
    assert answers(text) == ("order", [[("a", 4, []), ("b", 5, ["a"])], [("a", 4, []), ("b", 5, [])]])
    with pytest.raises(QuestionError, match=r"--order binding .* or --order free"):
        reading(text)


@pytest.mark.parametrize("header", ["Followers", "Number of following tasks"])
def test_a_count_of_followers_gives_no_arcs(header):
    assert tasks(f"Task,Time,After,{header}\n1,4,,1\n2,5,1,0\n") == [("1", 4, []), ("2", 5, ["1"])]
