"""The one judge of balances. It shares no code with the solver, so that a bug there is an error and not a wrong plan.

Each function prepares its line anew; to judge many balances of one line, keep a `Judge`.
"""

from taktline.evaluation.charts import View
from taktline.evaluation.judge import Judge, Verdict
from taktline.model import Balance, Evaluation, Line
from taktline.model.chart import OperatorLoad, StationSchedule

__all__ = ["Judge", "Verdict", "View", "evaluate", "operator_loads", "shortest_takt", "station_schedule"]


def evaluate(line: Line, balance: Balance, *, start: Balance | None = None) -> Evaluation:
    """The violations, metrics and operators' times of a balance. With `start`, also the moves away from it."""
    return Judge(line).evaluate(balance, start=start)


def operator_loads(line: Line, balance: Balance, view: View = "mean", variant: str | None = None) -> list[OperatorLoad]:
    """The bars of the load chart: each operator's mean or peak, or their time for one `variant`."""
    return Judge(line).operator_loads(balance, view, variant)


def station_schedule(line: Line, balance: Balance, station: int, variant: str) -> StationSchedule:
    """The Gantt chart of a station, numbered from 1, for one variant."""
    return Judge(line).station_schedule(balance, station, variant)


def shortest_takt(line: Line, balance: Balance) -> float:
    """The shortest takt, to six decimals, at which a balance holds its capacity."""
    return Judge(line).shortest_takt(balance)
