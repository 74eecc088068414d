"""Output and cost of a balance, from rates that the user gives."""

from collections import Counter
from collections.abc import Iterable, Mapping

from taktline.model import Line
from taktline.model.chart import OperatorLoad
from taktline.model.costs import Costs, Rates
from taktline.model.line import TimeUnit
from taktline.model.units import SECONDS


def output_per_shift(takt: float, unit: TimeUnit, rates: Rates) -> float:
    """The units that a shift makes, its breaks aside."""
    return (rates.shift_hours * 3600 - rates.break_minutes * 60) / (takt * SECONDS[unit])


def equipment_of(line: Line, loads: Iterable[OperatorLoad]) -> dict[str, int]:
    """The pieces of each kind behind `equipment_count`: one at every station and replica that uses it."""
    needs = {task.id: task.equipment for task in line.tasks}
    placed = {(load.station, name): load.replicas for load in loads for step in load.steps for name in needs[step.task]}
    pieces: Counter[str] = Counter()
    for (_, name), replicas in placed.items():
        pieces[name] += replicas
    return dict(sorted(pieces.items()))


def costs_at(takt: float, unit: TimeUnit, operators: int, equipment: Mapping[str, int], rates: Rates) -> Costs:
    """The costs of a crew and its equipment that make a unit every `takt`, in all shifts of the year."""
    output = output_per_shift(takt, unit, rates)
    labour = operators * rates.labour_per_hour * rates.shift_hours * rates.shifts_per_year
    tools = sum(pieces * rates.equipment.get(name, rates.equipment_per_year) for name, pieces in equipment.items())
    return Costs(
        output_per_shift=output,
        output_per_year=output * rates.shifts_per_year,
        labour_per_year=labour,
        equipment_per_year=tools,
        total_per_year=labour + tools,
        per_unit=(labour + tools) / (output * rates.shifts_per_year),
    )
