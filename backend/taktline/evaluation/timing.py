"""Every operator's time for every variant."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from taktline.evaluation.clock import Clock, Lead
from taktline.evaluation.placement import Placement
from taktline.evaluation.rules import synchronous_groups
from taktline.evaluation.tables import LineTables, Reals, Ticks, Times


class Legs(NamedTuple):
    """The work on the two legs of a U line, by operator and variant."""

    out: Ticks
    back: Ticks


@dataclass(frozen=True)
class Timing:
    """In ticks. Rows follow `Placement.operators`, and columns the variants.

    `leads` (by task row) and `closing_setups` (by operator) are empty where no one can wait or set up.
    """

    time: Times
    mean: Reals
    peak: Times
    legs: Legs | None = None
    leads: dict[int, Lead] = field(default_factory=dict)
    closing_setups: list[Times] = field(default_factory=list)

    def seen_as(self, view: Literal["mean", "peak"] | int) -> Times:
        """One time for each operator. A number is the column of a variant."""
        return self.time[:, view] if isinstance(view, int) else self.peak if view == "peak" else self.mean


def time_balance(
    tables: LineTables, placement: Placement, takt: int | None, *, keep_leads: bool = False, clock: Clock | None = None
) -> Timing:
    """Time a balance. The takt matters only to spill-over, and without one there is none.

    A `clock` that has timed earlier stations carries their spill-over into these.
    """
    if tables.line.layout == "u":
        return _time_u(tables, placement)
    if not (placement.operators and order_matters(tables, placement)):
        return timing_of(tables, _sums(tables, [operator.rows for operator in placement.operators]))

    clock = clock or Clock(tables, takt if tables.line.layout == "multi_manned" else None, keep_leads=keep_leads)
    group_sizes = {group[0]: len(group) for group in synchronous_groups(tables, placement)}
    cycles = [
        cycle
        for number, steps in enumerate(placement.stations, 1)
        if steps
        for cycle in clock.time_station(number, steps, group_sizes)
    ]
    time = np.array([cycle.time for cycle in cycles])
    closing_setups = [cycle.closing_setup for cycle in cycles]
    return Timing(time, _means(tables, time), time.max(axis=1), None, clock.leads, closing_setups)


def timing_of(tables: LineTables, time: Times) -> Timing:
    """Times by operator and variant, with their means and peaks."""
    return Timing(time, _means(tables, time), time.max(axis=1))


def order_matters(tables: LineTables, placement: Placement) -> bool:
    """Whether anyone can wait or set up. If not, a time is a sum of work."""
    if tables.line.layout == "u":
        return False
    return (
        tables.line.layout == "multi_manned"
        or bool(tables.forward or tables.backward)
        or any(tables.has_machine)
        or any(len(crew) > 1 for crew in placement.crews)
    )


def _time_u(tables: LineTables, placement: Placement) -> Timing:
    operators = placement.operators
    whole = _sums(tables, [operator.rows for operator in operators])
    back = _sums(tables, [[tables.row[step.task] for step in each.steps if step.leg == "return"] for each in operators])
    out = whole - back
    worst_back = back.max(axis=1)
    time = out + (worst_back if tables.line.capacity == "each" else _means(tables, back))[:, None]
    # The mean is over the pairs of workpieces as they come, also where `time` assumes the worst on the return leg.
    return Timing(time, _means(tables, whole), out.max(axis=1) + worst_back, Legs(out, back))


def _sums(tables: LineTables, groups: Sequence[list[int]]) -> Ticks:
    sums = np.zeros((len(groups), len(tables.variants)), dtype=np.int64)
    if filled := [index for index, rows in enumerate(groups) if rows]:
        starts = np.cumsum([0, *(len(groups[index]) for index in filled[:-1])])
        sums[filled] = np.add.reduceat(tables.manual[[row for rows in groups for row in rows]], starts)
    return sums


def _means(tables: LineTables, times: Times) -> Reals:
    # Not `@`: that would wake the BLAS threads, which then spin on the cores that the search needs.
    return np.asarray(np.einsum("ov,v->o", times, tables.shares))
