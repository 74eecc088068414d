"""Random lines with all features mixed, each built around a balance that is known to be feasible.

The balance is drawn first. Every restriction is then drawn from those that it meets, and the takt from what it needs.
"""

import os
import random
from itertools import combinations, product
from typing import NamedTuple

from taktline.evaluation import shortest_takt
from taktline.model import Balance, Line, parse
from taktline.model.parsing import changed
from tests.lines import document

LAYOUTS = ("straight", "u", "sided", "multi_manned")
CONDITIONS = ("x", "y", "not x", "x or y", "x and not y")
ZONES = ("front", "middle", "rear")
NOMINAL_LOAD = 20


def seeds(default):
    """The seeds of a property test. TAKTLINE_TEST_SEEDS sets a count, such as 500, or a range, such as 17-17."""
    first, _, last = os.environ.get("TAKTLINE_TEST_SEEDS", str(default)).partition("-")
    return range(int(first), int(last) + 1) if last else range(int(first))


class Known(NamedTuple):
    line: Line
    balance: Balance


class Spot(NamedTuple):
    task: str
    station: int
    operator: int
    leg: str


def known_line(seed, size=None, layout=None):
    """A line of `size` tasks (else 6 to 24) and a valid balance at its takt. Seeds take the layouts in turn."""
    rng = random.Random(seed)
    return _Draw(rng, layout or LAYOUTS[seed % len(LAYOUTS)], size or rng.randint(6, 24)).known()


class _Draw:
    def __init__(self, rng, layout, size):
        self.rng = rng
        self.layout = layout
        self.crew = rng.choice([2, 2, 3]) if layout in ("sided", "multi_manned") else 1
        self.fields = {"layout": layout}
        self.rules = []
        self.spots = self.draw_spots(size)
        self.length = self.spots[-1].station
        self.tasks = {spot.task: {"id": spot.task, "after": []} for spot in self.spots}
        self.stations = [{} for _ in range(self.length + rng.randint(0, 1))]

    def chance(self, probability):
        return self.rng.random() < probability

    def some(self, items, probability):
        return [item for item in items if self.chance(probability)]

    def known(self):
        self.draw_times()
        self.draw_precedence()
        self.draw_crews()
        self.explain_empty_stations()
        features = [self.draw_zones, self.draw_stations, self.draw_limits, self.draw_rules, self.draw_wishes]
        features += [self.draw_setups, self.draw_machines] if self.layout != "u" else []
        features += [self.draw_replicas] if self.crew == 1 else [self.draw_synchronous]
        for draw in self.some(features, self.rng.choice([0.2, 0.5, 0.9])):
            draw()
        if self.chance(0.25):
            self.fields["max_stations"] = self.length + self.rng.randint(0, 1)
        tasks = self.rng.sample([*self.tasks.values()], len(self.tasks))
        stations = self.stations if any(self.stations) else []
        line = parse(Line, document(tasks, rules=self.rules, stations=stations, **self.fields))
        balance = self.balance(NOMINAL_LOAD)
        takt = shortest_takt(line, balance)
        if line.replication_time != "takt":  # There a longer takt could cost a replica.
            takt = round(takt * self.rng.choice([1, 1, 1.1]), 6)
        return Known(changed(line, takt=takt), self.balance(takt))

    def balance(self, takt):
        stations = [{"steps": []} for _ in range(self.length)]
        for spot in self.spots:
            stations[spot.station - 1]["steps"].append({"task": spot.task, "operator": spot.operator, "leg": spot.leg})
        return parse(Balance, {"takt": takt, "stations": stations})

    def draw_spots(self, size):
        """The steps, by station and in their order there."""
        rng, spots, station = self.rng, [], 0
        names = [f"t{number}" for number in rng.sample(range(size), size)]
        while names:
            station += 2 if self.chance(0.1) else 1
            crew = rng.sample(range(1, self.crew + 1), rng.randint(1, self.crew))
            if self.layout == "multi_manned":
                crew = range(1, len(crew) + 1)
            operators = [operator for operator in crew for _ in range(rng.randint(1, 2 if size < 7 else 4))]
            operators = operators[: len(names)]
            for operator in rng.sample(operators, len(operators)):
                leg = "return" if self.layout == "u" and self.chance(0.4) else "out"
                spots.append(Spot(names.pop(), station, operator, leg))
        return spots

    def mates(self, spot):
        """The steps of the same operator, itself included."""
        return [other for other in self.spots if (other.station, other.operator) == (spot.station, spot.operator)]

    def draw_times(self):
        rng = self.rng
        variants = [f"v{number}" for number in range(rng.choice([1, 1, 2, 3, 5]))]
        self.fields["variants"] = [
            {"id": name, "demand": rng.randint(0 if index else 1, 6), "options": self.some("xy", 0.5)}
            for index, name in enumerate(variants)
        ]
        if self.chance(0.5):
            self.fields |= {"capacity": "average", "max_overload": rng.choice([1, 1.15, 1.3, 2])}
        decimals = rng.choice([0, 0, 1, 3])
        weights = {spot.task: rng.uniform(1, 4) for spot in self.spots}
        for spot in self.spots:  # Like loads for all operators make the known head count hard to match.
            time = NOMINAL_LOAD * weights[spot.task] / sum(weights[mate.task] for mate in self.mates(spot))
            task = self.tasks[spot.task]
            task["time"] = 0 if self.chance(0.03) else round(time, decimals)
            if len(variants) > 1 and self.chance(0.5):
                task["time"] = {v: round(time * rng.uniform(0.6, 1.3), decimals) for v in self.some(variants, 0.85)}
            if len(variants) > 1 and self.chance(0.15):
                task["when"] = rng.choice(CONDITIONS)

    def draw_precedence(self):
        out = [spot for spot in self.spots if spot.leg == "out"]
        back = sorted((spot for spot in self.spots if spot.leg == "return"), key=lambda spot: -spot.station)
        order, density = [spot.task for spot in out + back], self.rng.choice([0.1, 0.3, 0.6])
        for index, task in enumerate(order):
            self.tasks[task]["after"] = self.some(order[max(0, index - 5) : index], density)

    def draw_crews(self):
        if self.layout == "multi_manned":
            self.fields["max_operators"] = self.crew
        elif self.layout == "sided":
            self.fields["sides"] = sides = ["L", "R", "top"][: self.crew]
            for spot in self.some(self.spots, 0.5):
                self.tasks[spot.task]["side"] = sides[spot.operator - 1]
        if self.crew > 1 and self.chance(0.25):
            for number, station in enumerate(self.stations, 1):
                heads = len({spot.operator for spot in self.spots if spot.station == number})
                station["max_operators"] = max(1, heads + self.rng.randint(0, 1))

    def explain_empty_stations(self):
        """A station is empty only where something makes it so."""
        for before, spot in zip([None, *self.spots], self.spots, strict=False):
            if spot.station - (before.station if before else 0) < 2:
                continue
            if before and self.chance(0.6):
                self.rules.append({"type": "distance", "tasks": [before.task, spot.task], "min": 2, "empty": True})
            else:
                self.tasks[spot.task]["stations"] = [spot.station]

    def draw_zones(self):
        self.fields["zone_capacity"] = self.rng.choice([1, 1, 2])
        for task in self.some(self.tasks.values(), 0.7):
            task["zone"] = self.rng.choice(ZONES)

    def draw_setups(self):
        between = "zones" if "zone_capacity" in self.fields and self.chance(0.7) else "tasks"
        pairs = [*product(ZONES if between == "zones" else self.tasks, repeat=2)]
        self.fields["setups"] = {"between": between} | {
            direction: [[*pair, self.rng.choice([0.5, 1, 2, 5])] for pair in self.some(pairs, 0.6)]
            for direction in self.rng.choice([["forward"], ["backward"], ["forward", "backward"]])
        }

    def draw_machines(self):
        for task in self.some(self.tasks.values(), 0.25):
            time = self.rng.randint(1, 10)
            task["machine_time"] = {"v0": time} if self.chance(0.3) else time

    def draw_replicas(self):
        self.fields["replication_time"] = self.rng.choice(["takt", NOMINAL_LOAD, NOMINAL_LOAD * 0.75])
        for task in self.rng.sample([*self.tasks.values()], 1 + len(self.tasks) // 10):
            task["time"] = self.rng.randint(NOMINAL_LOAD + 1, NOMINAL_LOAD * 2)

    def draw_synchronous(self):
        index = 0
        while index < len(self.spots) - 1:
            group = self.spots[index : index + self.rng.randint(2, self.crew)]
            names = [spot.task for spot in group]
            apart = len({spot.operator for spot in group}) == len(group) and group[0].station == group[-1].station
            if apart and self.chance(0.5):
                self.rules.append({"type": "synchronous", "tasks": self.rng.sample(names, len(names))})
                for name in names:
                    self.tasks[name]["after"] = [other for other in self.tasks[name]["after"] if other not in names]
                index += len(group) - 1
            index += 1

    def draw_stations(self):
        numbers = range(1, len(self.stations) + 1)
        for spot in self.some(self.spots, 0.2):
            allowed = sorted({spot.station, *self.some(numbers, 0.25)})
            if self.chance(0.5):
                self.tasks[spot.task].setdefault("stations", allowed)
                continue
            self.tasks[spot.task]["requires"] = [need := f"tool for {spot.task}"]
            for number in allowed:
                self.stations[number - 1].setdefault("provides", []).append(need)

    def draw_limits(self):
        areas = {task: self.rng.choice([0, 0.5, 1, 2.5]) for task in self.tasks}
        for task, area in areas.items():
            self.tasks[task]["loads"] = {"area": area}
        self.fields["limits"] = {"area": max(sum(areas[mate.task] for mate in self.mates(s)) for s in self.spots)}

    def draw_rules(self):
        for _ in range(self.rng.randint(1, 1 + len(self.spots) // 3)):
            first = self.rng.choice(self.spots)
            near = [spot for spot in self.spots if spot != first and abs(spot.station - first.station) < 4]
            group = [first, *self.rng.sample(near, min(len(near), self.rng.choice([1, 1, 1, 2])))]
            if len(group) > 1 and (rules := [*self.rules_met_by(group)]):
                self.rules.append({**self.rng.choice(rules), "tasks": [spot.task for spot in group]})

    def rules_met_by(self, group):
        for scope in ("station", "operator"):
            places = [(spot.station, scope == "operator" and spot.operator) for spot in group]
            if len(set(places)) == 1:
                yield from [{"type": "together", "scope": scope}] * 3
            if all(one != other for one, other in combinations(places, 2)):
                yield {"type": "apart", "scope": scope}
        if len(group) == 2:
            gap = abs(group[0].station - group[1].station)
            yield {"type": "distance", **self.rng.choice([{"min": gap}, {"max": gap}, {"min": gap, "max": gap + 1}])}

    def draw_wishes(self):
        """What only the further goals see."""
        self.rules.append({"type": "prefer_together", "tasks": self.rng.sample([*self.tasks], 3)})
        for task in self.tasks.values():
            task |= {"skill": self.rng.randint(0, 2), "equipment": self.some(["press", "driver"], 0.2)}
