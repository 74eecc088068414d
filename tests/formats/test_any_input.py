"""Whatever a file holds, the answer is a line, a question or a fault."""

import os
import random

import pytest

from tests.formats.sheets import HEADER, ROWS, preview, xlsx

SEEDS = int(os.environ.get("TAKTLINE_TEST_SEEDS", 15))
CELLS = [
    *(
        "",
        "",
        "-",
        0,
        -1,
        1.2,
        10,
        1e300,
        "10",
        "1,234",
        "1:30",
        "2:00:00",
        "5 min",
        "50%",
        "#REF!",
        "x",
        "L",
        '"',
        "²",
    ),
    *("Total", "Takt", "Demand", "Station 1", "Station", "Operator", "Side", "Model", "Model A", "Time B", "Time: B"),
    *("From", "To", "Rule", "Tasks", "apart", "Unit", "Frequency", "Load: a", "Skill", "Machine time", "Walk", "When"),
    *("Allowed stations", "Successors", "Setting", "Value", "taktline/1", "Id", "time", "(s)", "[]", "a" * 300),
]
OPTIONS = [
    *({}, {}, {}, {"order": "binding"}, {"header_row": 0}, {"header_row": 2}, {"skip_rows": [2, 3, 4]}),
    *({"columns": {"B": role}} for role in ("time", "applies", "variant", "side", "load", "station", "id")),
    *({"cells": {"H2": "4"}}, {"clock": "min:s", "unit": "h", "decimal": "comma"}),
]


def scrambled(dice, rows):
    rows = [[*row, "", ""] for row in rows]
    for _ in range(dice.randint(1, 8)):
        if dice.random() < 0.2:
            rows.insert(dice.randint(0, len(rows)), [dice.choice(CELLS) for _ in range(6)])
        row = dice.choice(rows)
        row[dice.randrange(len(row))] = dice.choice(CELLS)
    return rows


@pytest.mark.parametrize("seed", range(SEEDS))
def test_scrambled_tables(seed):
    dice = random.Random(seed)
    others = [
        [["Model", "Demand"], ["A", 1], ["B", 2]],
        [["From", "To", "Time"], [10, 20, 1]],
        [["Rule", "Tasks"], ["apart", "10 20"]],
        [HEADER, *ROWS],
    ]
    texts = ["\n".join(";".join(map(str, row)) for row in scrambled(dice, [HEADER, *ROWS])) for _ in range(20)]
    settings = [["Setting", "Value"], ["Format", "taktline/1"], ["Takt", 5]]
    books = [
        xlsx(A=scrambled(dice, [HEADER, *ROWS]), B=scrambled(dice, dice.choice(others)), C=third)
        for third in ([], settings, scrambled(dice, settings))
    ]
    for contents in (*texts, *books):
        outcome = preview(contents, **dice.choice(OPTIONS))
        assert (outcome.line is not None) != bool(outcome.questions or outcome.faults)
