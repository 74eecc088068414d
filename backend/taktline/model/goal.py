"""The first goal that a request means for a line."""

from dataclasses import dataclass
from typing import Literal

from taktline.model.faults import InputError
from taktline.model.line import Line
from taktline.model.request import Request

GoalKind = Literal["operators", "takt", "feasible", "efficiency"]
GOAL_WORDS: dict[GoalKind, str] = {
    "operators": "the fewest operators (type 1)",
    "takt": "the shortest takt (type 2)",
    "feasible": "any feasible balance (type F)",
    "efficiency": "the highest efficiency (type E)",
}


@dataclass(frozen=True)
class Goal:
    """`takt` is set for types 1 and F, `most_operators` for types 2, F and E, `fewest_operators` for type E."""

    kind: GoalKind
    takt: float | None = None
    most_operators: int | None = None
    fewest_operators: int = 1
    tighten: bool = False


def goal_of(line: Line, request: Request) -> Goal:
    """Read a request's goal, filling in the line's defaults."""
    takt, operators = request.takt, request.operators
    if takt is None and operators is None:
        takt = line.effective_takt
        operators = line.operators if takt is None else None
    if operators is None:
        if takt is None:
            raise InputError.of_field("takt", "the line has no takt: give a takt or a number of operators")
        return Goal("operators", takt, tighten=request.tighten)
    if request.tighten:
        raise InputError.of_field("tighten", "goes with a takt alone, not with a number of operators")
    if isinstance(operators, int):
        return Goal("takt" if takt is None else "feasible", takt, operators)
    if takt is not None:
        raise InputError.of_field("operators", "a range of operators leaves the takt open: give one or the other")
    return Goal("efficiency", most_operators=operators[1], fewest_operators=operators[0])
