import subprocess
import sys

import pytest

from tests.formats.sheets import TASKS, faults, reading, tasks

CLEAN = 'id,name,time,predecessors\n10,Fit panel,31,\n20,Fit speaker,18.5,10\n30,Test door,12,"10, 20"\n'
GERMAN = "id;name;time;predecessors\n10;Fit panel;31;\n20;Fit speaker;18,5;10\n30;Test door;12;10,20\n"
SAVED_AS = {
    "clean": CLEAN,
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "doubled line ends": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.strip(),
    "semicolons and decimal commas": GERMAN,
    "pasted": GERMAN.replace(";", "\t"),
    "bars": GERMAN.replace(";", " | "),
    "declared separator": "sep=^\n" + GERMAN.replace(";", "^"),
    "spaces after commas": CLEAN.replace(",", ", "),
    "lined up": GERMAN.replace(";", "   "),
    "empty rows and columns": ";;;;;\n" + "".join(f";{row};\n\n" for row in GERMAN.splitlines()),
    "ids as decimals": CLEAN.replace("10", "10.0").replace("20", "20.0").replace("30", "30.0"),
    "ids kept as text": CLEAN.replace("\n10,", '\n"=""10""",').replace("\n20,", "\n'20,"),
    "list without quotes": CLEAN.replace('"', ""),
    "semicolons in a list": CLEAN.replace('"10, 20"', "10;20"),
    "stray quote in pasted cells": GERMAN.replace(";", "\t").replace("Fit panel", '"Fit panel'),
    "ruled": GERMAN.replace(";", "|").replace("\n", "\n---|---|---|---\n", 1),
    "no header": CLEAN.partition("\n")[2],
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_one_table_saved_in_many_ways(way):
    assert tasks(SAVED_AS[way]) == TASKS


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8-sig", "Tür 门"),
        ("utf-16", "Tür 门"),
        ("utf-16-le", "Tür"),
        ("cp1252", "Tür prüfen, Ø 8 mm"),
        ("cp1252", "Montagem da proteção"),
        ("cp1252", "Contrôle de l\u2019étanchéité"),
        ("cp850", "Tür prüfen und schließen"),
        ("mac_roman", "Tür prüfen und schließen"),
        ("cp1250", "Montaż głośnika"),
        ("cp1250", "Montáž dveří a těsnění"),
        ("cp1254", "Kap\u0131 montaj\u0131 ve bağlant\u0131"),
        ("cp1251", "Установить панель двери и проверить крепление"),
        ("gbk", "安装车门面板并检查固定螺栓"),
        ("cp949", "도어 패널을 장착하고 확인한다"),
        ("cp932", "ドアパネルを取り付けて確認する"),
    ],
)
def test_encodings(encoding, name):
    assert reading(GERMAN.replace("Fit panel", name).encode(encoding)).line.tasks[0].name == name


def test_a_guessed_code_page_is_reported_and_can_be_corrected():
    data = GERMAN.replace("Fit panel", "Dveře").encode("cp1250")
    assert "cp1252" in reading(data).assumptions[0]
    assert reading(data, encoding="cp1250").line.tasks[0].name == "Dveře"
    assert "not known" in faults(data, encoding="zip")[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CLEAN[:-4], "row 4: a quotation mark is never closed"),
        (CLEAN[: CLEAN.index("2,")], "row 4: the file seems cut short"),
        (CLEAN.replace("18.5", "18,5").replace("31", "31,5"), "row 2: has 5 cells, but the header has 4"),
        (CLEAN.replace("Fit speaker", "Fit speaker, left"), "row 3: has 5 cells, but the header has 4"),
        (CLEAN.partition("\n")[0], "a header and no tasks"),
        (",,,\n,,,\n", "the file is empty"),
        ("Dear colleague,\nplease find it attached.\n", "no column of task times"),
        ("<html><table></table></html>", "a web page"),
    ],
)
def test_broken_text_is_refused_with_its_cause(text, cause):
    assert any(cause in fault for fault in faults(text))


def test_a_line_document_is_read_without_the_spreadsheet_code():
    script = (
        "import sys; from taktline.formats import read_file\n"
        "read_file('a.alb', b'<task times>\\n1 4\\n<end>')\n"
        "print([name for name in sys.modules if any(word in name for word in ('calamine', 'xl', 'sheets', 'numpy'))])"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "[]\n"


def test_text_copied_with_its_code_fence():
    assert tasks(f"```csv\n{CLEAN}```\n") == TASKS


def test_letters_and_digits_that_look_alike_are_alike():
    assert tasks("id,time,after\nTu\u0308r,\uff14\uff0e\uff15,\nb,1,T\xfcr\n") == [("Tür", 4.5, []), ("b", 1, ["Tür"])]


def test_stray_bytes_are_named_by_their_line():
    assert faults(CLEAN.replace("Test", "Prüfe").encode().replace(b"speaker", b"T\xfcr"))[0].startswith("line 3: has a")
    assert faults(CLEAN.replace("speaker", "speaker\0"))[0].startswith("line 3: holds a NUL")


def test_too_many_rows_are_refused_but_empty_ones_at_the_end_do_not_count():
    assert tasks(CLEAN + ",,,\n" * 300_000) == TASKS
    assert "limit of 200,000 rows" in faults(CLEAN + "a,b,1,\n" * 300_000)[0]
