"""Taktline balances assembly lines.

line = taktline.read("line.json")
result = taktline.solve(line, takt=60)
evaluation = taktline.evaluate(line, result.balance)
"""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

from taktline.model import (
    Balance,
    BalanceStation,
    Evaluation,
    Fault,
    InputError,
    Line,
    Metrics,
    Pin,
    Pins,
    Progress,
    Request,
    Result,
    Rule,
    Setups,
    Station,
    Step,
    Task,
    Variant,
    Violation,
    parse,
)
from taktline.model.line import Layout
from taktline.model.request import DEFAULT_TIME_LIMIT, FurtherGoal

if TYPE_CHECKING:
    from taktline.analysis.study import study
    from taktline.evaluation import Judge, evaluate
    from taktline.formats import ImportOptions, read, read_balance
else:
    # Every import of any part of the package passes through here, so what needs NumPy or a reader loads on first use.
    _HOMES = dict.fromkeys(("Judge", "evaluate"), "evaluation")
    _HOMES |= dict.fromkeys(("ImportOptions", "read", "read_balance"), "formats")
    _HOMES["study"] = "analysis.study"

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "Balance",
    "BalanceStation",
    "Evaluation",
    "Fault",
    "ImportOptions",
    "InputError",
    "Judge",
    "Line",
    "Metrics",
    "Pin",
    "Pins",
    "Progress",
    "Request",
    "Result",
    "Rule",
    "Setups",
    "Station",
    "Step",
    "Task",
    "Variant",
    "Violation",
    "evaluate",
    "parse",
    "read",
    "read_balance",
    "solve",
    "study",
]


def solve(
    line: Line,
    *,
    takt: float | None = None,
    operators: int | tuple[int, int] | None = None,
    tighten: bool = False,
    layout: Layout | None = None,
    then: Sequence[FurtherGoal] | None = None,
    start: Balance | None = None,
    pins: Pins | None = None,
    method: str = "auto",
    parameters: Mapping[str, Any] | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    threads: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Result:
    """Balance a line.

    A `takt` (the line's by default) asks for the fewest operators, `operators` for the shortest takt, both for any
    feasible balance, and a range of operators for the highest efficiency. `then` orders the further goals: by
    default stations, preferences and smoothness, and before those the fewest moves from `start`, if that is given.

    Both hooks are called from the calling thread, a few times a second; a cancelled run returns its best so far.
    A request that makes no sense raises `InputError`. A line that cannot be balanced is a result, with a `reason`.
    """
    goal: dict[str, Any] = {"takt": takt, "operators": operators, "tighten": tighten, "layout": layout, "start": start}
    goal |= {} if then is None else {"then": then}
    means = {"method": method, "parameters": parameters or {}, "time_limit": time_limit, "seed": seed}
    request = parse(Request, {**goal, **means, "threads": threads, "pins": pins or Pins()})

    from taktline.solver.run import run  # Loads numba.

    return run(line, request, on_progress=on_progress, cancelled=cancelled)
