"""The integer program that asks for a balance at one takt, with at most so many operators.

Equations are numbered as in Simaria (2006). A *stop* is a place on the workpiece's way: a station and a leg.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

import numpy as np
from ortools.sat.python.cp_model import CpModel, Domain, IntVar, LinearExpr

from taktline.solver.draft import Draft
from taktline.solver.jit import Ints
from taktline.solver.kernels.problem import OUT, RETURN
from taktline.solver.kernels.timing import replicas_at
from taktline.solver.methods.exact.capacity import NOISE, Load, Scale, allowance, mean_scale
from taktline.solver.methods.exact.question import Question, check_size, longest_line
from taktline.solver.session import Search

Item = TypeVar("Item")


class StoppedError(Exception):
    """The run was cancelled, or its time ran out."""


class Program:
    """`at[station][leg][task]` is the papers' x, and `staffed[station][r]` says that a station has r replicas."""

    def __init__(self, search: Search, question: Question, *, windows: bool) -> None:
        check_size(search, question)
        self.search, self.problem, self.question = search, search.problem, question
        self.model = CpModel()
        self.allowance = allowance(self.problem, question.takt, sought=question.takt != search.takt)
        self.replicas = replicas_at(self.problem, question.takt)
        self.legs = (OUT, RETURN) if self.problem.u_line else (OUT,)
        self.stations = longest_line(search, question)
        self.at: list[list[dict[int, IntVar]]] = [[{} for _ in self.legs] for _ in range(self.stations)]
        self.stop: list[IntVar] = []
        self.staffed: list[dict[int, IntVar]] = []
        self.empty: list[IntVar] = []
        self._assign(windows)
        self._staff()
        self._keep_takt()
        self._keep_limits()

    def each(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items, for as long as the run goes on."""
        for item in items:
            if not self.search.running():
                raise StoppedError
            yield item

    def there(self, task: int, station: int) -> list[IntVar]:
        """The ways for a task to be at a station: none, or one for each leg."""
        return [leg[task] for leg in self.at[station] if task in leg]

    def crew(self, station: int) -> LinearExpr:
        """A station's head count."""
        return LinearExpr.weighted_sum([*self.staffed[station].values()], [*self.staffed[station]])

    def forbid(self, load: Load) -> None:
        """Keep these steps from sharing a station that has no more replicas."""
        for at, staffed in zip(self.at, self.staffed, strict=True):
            if all(task in at[leg] for task, leg in load.steps):
                enough = [flag for count, flag in staffed.items() if count > load.replicas]
                self.model.add_bool_or([*enough, *(~at[leg][task] for task, leg in load.steps)])

    def hint(self, draft: Draft) -> None:
        """Suggest a balance, as far as this program has its places."""
        for task, (station, leg) in enumerate(zip(draft.station_of.tolist(), draft.seat_of.tolist(), strict=True)):
            if station < self.stations and task in self.at[station][leg]:
                self.model.add_hint(self.at[station][leg][task], True)

    def draft(self, values: Sequence[int]) -> Draft:
        """The balance in a solution."""
        stops = np.array([values[stop.index] for stop in self.stop])
        returning = stops >= self.stations
        station_of = np.where(returning, 2 * self.stations - 1 - stops, stops)
        return Draft(self.question.takt, np.lexsort((self.problem.rank, stops)), station_of, returning.astype(np.int64))

    def _leads(self, windows: bool) -> tuple[Ints, Ints]:
        """For each task, the stations that the workpiece must have passed before it, and has still to pass after."""
        graph, widest = self.search.graph, self.replicas.max() * self.allowance * (1 + 1e-9)
        before, after = (
            np.ceil(side.weight / widest).clip(1, self.stations + 1) for side in (graph.behind, graph.ahead)
        )
        return (before.astype(np.int64) - 1) * windows, (after.astype(np.int64) - 1) * windows

    def _assign(self, windows: bool) -> None:
        """One stop for each task (4.4, 5.5), and none before a predecessor's (4.5, 5.6, 5.7)."""
        problem, model, last = self.problem, self.model, self.stations * len(self.legs) - 1
        before, after = self._leads(windows)
        for task in self.each(range(problem.tasks)):
            allowed, choices = problem.allowed[problem.allowed_row[task]], {}
            for stop in range(before[task], last + 1 - after[task]):
                station, leg = (stop, OUT) if stop < self.stations else (last - stop, RETURN)
                if allowed[min(station, problem.horizon)]:
                    choices[stop] = self.at[station][leg][task] = model.new_bool_var("")
            model.add_exactly_one(choices.values())
            self.stop.append(model.new_int_var_from_domain(Domain.from_values([*choices] or [0]), ""))
            for stop, chosen in choices.items():
                model.add(self.stop[task] == stop).only_enforce_if(chosen)
                model.add(self.stop[task] != stop).only_enforce_if(~chosen)
        for task in self.each(range(problem.tasks)):
            for predecessor in problem.predecessors[task].tolist():
                model.add(self.stop[predecessor] <= self.stop[task])

    def _staff(self) -> None:
        """A station has the replicas of its longest task (4.6), and they add up to the head count (4.7)."""
        model, needs = self.model, self.replicas.tolist()
        # A tightened balance must keep its replicas at the takt that was asked for.
        grants = replicas_at(self.problem, max(self.question.takt, self.search.takt)).tolist()
        for at in self.each(self.at):
            steps = [step for leg in at for step in leg.items()]
            staffed = {count: model.new_bool_var("") for count in sorted({needs[task] for task, _ in steps})}
            empty = model.new_bool_var("")
            model.add_exactly_one(empty, *staffed.values())
            for count, flag in self.each(staffed.items()):
                model.add_bool_or([~flag, *(chosen for task, chosen in steps if grants[task] == count)])
                fewer = [empty, *(other for size, other in staffed.items() if size < count)]
                for chosen in (chosen for task, chosen in steps if needs[task] == count):
                    model.add_bool_and([~other for other in fewer]).only_enforce_if(chosen)
            self.staffed.append(staffed)
            self.empty.append(empty)
        model.add(LinearExpr.sum([self.crew(station) for station in range(self.stations)]) <= self.question.heads)
        if not any((rule.min or 0) > 1 for rule in self.search.line.rules):
            for station in range(self.problem.horizon + 1, self.stations):
                model.add_implication(self.empty[station - 1], self.empty[station])

    def _keep_takt(self) -> None:
        """4.9 and 4.10, for every variant or for their mean and their peaks."""
        problem = self.problem
        if problem.average and problem.variants > 1:
            self._fit(mean_scale(problem), self.allowance * (1 + NOISE))
        scale = Scale.of(problem.manual, 1)
        peak = self.allowance * (problem.overload if problem.variants > 1 else 1)
        if problem.u_line and problem.variants > 1:
            self._fit_pairs(scale, peak)
        else:
            self._fit(scale, peak)

    def _fit(self, scale: Scale, ticks: float) -> None:
        """Each column's load fits, and no station idles for more than the whole line can afford (4.11)."""
        for column in self.each(scale.weights.T):
            weights, total = column.tolist(), int(column.sum())
            spare = min(total, scale.room(self.question.heads * ticks) - total)
            if spare < 0:
                self.model.add_bool_or([])
                return
            for station in self.each(range(self.stations)):
                idle = self._room(station, scale, ticks, total) - _weighed(self.at[station], weights)
                self.model.add_linear_constraint(idle, 0, spare)

    def _fit_pairs(self, scale: Scale, ticks: float) -> None:
        """On a U any variant may be on the way out while any other returns (5.8), so the two legs' peaks add up."""
        totals = scale.weights.sum(axis=0)
        most = int(totals.max())
        if most > scale.room(self.question.heads * ticks):
            self.model.add_bool_or([])
        peaks = [[self.model.new_int_var(0, most, "") for _ in self.legs] for _ in self.at]
        for station, (out, back) in enumerate(peaks):
            self.model.add(out + back <= self._room(station, scale, ticks, 2 * most))
        for column in scale.weights.T:
            weights = column.tolist()
            for at, pair in self.each(zip(self.at, peaks, strict=True)):
                for leg, peak in zip(at, pair, strict=True):
                    self.model.add(_weighed([leg], weights) <= peak)

    def _room(self, station: int, scale: Scale, ticks: float, enough: int) -> LinearExpr:
        staffed = self.staffed[station]
        return LinearExpr.weighted_sum([*staffed.values()], [min(enough, scale.room(n * ticks)) for n in staffed])

    def _keep_limits(self) -> None:
        for number, limit in enumerate(self.problem.limits.tolist()):
            weights = self.problem.loads[:, number].astype(np.int64).tolist()
            for at in self.each(self.at):
                self.model.add(_weighed(at, weights) <= int(limit))


def _weighed(legs: Iterable[dict[int, IntVar]], weights: Sequence[int]) -> LinearExpr:
    steps = [(chosen, weights[task]) for leg in legs for task, chosen in leg.items() if weights[task]]
    return LinearExpr.weighted_sum([chosen for chosen, _ in steps], [weight for _, weight in steps])
