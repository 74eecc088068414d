"""The balance from which a request counts its moves."""

from collections import Counter

from taktline.model.balance import Balance, BalanceStation
from taktline.model.faults import Fault, InputError, listed
from taktline.model.line import Line
from taktline.model.request import Request


def starting_balance(line: Line, request: Request) -> Balance | None:
    """The request's `start`, else the line's current balance, without the tasks that the line no longer has.

    Raises `InputError` if the goal `moves` has neither, or if most of the start's tasks are not the line's.
    """
    start = request.start or line.current_balance
    if start is None:
        if "moves" in request.then:
            raise _refusal('the goal "moves" needs a starting balance, and the line has no current balance')
        return None
    known = {task.id for task in line.tasks}
    counts = Counter(step.task for station in start.stations for step in station.steps)
    if twice := [f'"{name}"' for name, count in counts.items() if count > 1]:
        raise _refusal(f"places {listed(twice)} more than once")
    foreign = [f'"{name}"' for name in counts if name not in known]
    if request.start and not counts:
        raise _refusal("places no task")
    if foreign and 2 * len(foreign) >= len(counts):
        lacks = f"{len(foreign)} of its {len(counts)} tasks ({listed(foreign)})"
        raise _refusal(f"is a balance of another line: this line lacks {lacks}")
    stations = [BalanceStation(steps=[step for step in each.steps if step.task in known]) for each in start.stations]
    return Balance(takt=start.takt, stations=stations)


def _refusal(message: str) -> InputError:
    return InputError([Fault("starting balance", message, ("start",))])
