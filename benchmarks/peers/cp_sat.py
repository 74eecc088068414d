"""CP-SAT, with station windows from heads and tails, and a ranked-positional-weight balance as hint and upper bound.

Small lines get a Boolean for each task and station. That does not load in seconds on large ones, where each task is an
interval of one station on a cumulative resource.
"""

from ortools.sat.python import cp_model

from benchmarks.peers.plain import Plain

_MOST_BOOLEANS = 20_000


def solve(plain: Plain, seconds: float, threads: int) -> tuple[list[int] | None, bool]:
    """Each task's station, and whether that is proven best. Building the model and the hint is not counted."""
    times, takt, model = plain.times, plain.takt, cp_model.CpModel()
    heads, tails = _heads_and_tails(plain)
    hint = _greedy(plain, tails)
    most = max(hint) + 1
    length = model.new_int_var(-(-sum(times) // takt), most, "length")
    windows = [
        range(max(1, -(-head // takt)) - 1, most + 1 - max(1, -(-tail // takt)))
        for head, tail in zip(heads, tails, strict=True)
    ]
    stations = [model.new_int_var(window[0], window[-1], "") for window in windows]
    for task, station in enumerate(stations):
        model.add(station + most - windows[task][-1] <= length)
        model.add_hint(station, hint[task])
        for other in plain.before[task]:
            model.add(stations[other] <= station)
    if sum(map(len, windows)) > _MOST_BOOLEANS:
        model.add_cumulative([model.new_fixed_size_interval_var(station, 1, "") for station in stations], times, takt)
    else:
        places = [{place: model.new_bool_var("") for place in window} for window in windows]
        for station, own, hinted in zip(stations, places, hint, strict=True):
            model.add_exactly_one(own.values())
            model.add(station == sum(place * there for place, there in own.items()))
            for place, there in own.items():
                model.add_hint(there, place == hinted)
        for place in range(most):
            model.add(sum(time * own[place] for time, own in zip(times, places, strict=True) if place in own) <= takt)
    model.add_hint(length, most)
    model.minimize(length)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return hint, False
    return [solver.value(station) for station in stations], status == cp_model.OPTIMAL


def _heads_and_tails(plain: Plain) -> tuple[list[int], list[int]]:
    ancestors: list[set[int]] = []
    tails = [0] * len(plain.times)
    for task, before in enumerate(plain.before):
        ancestors.append({task}.union(*(ancestors[other] for other in before)))
        for other in ancestors[task]:
            tails[other] += plain.times[task]
    return [sum(plain.times[other] for other in each) for each in ancestors], tails


def _greedy(plain: Plain, weights: list[int]) -> list[int]:
    waiting, station_of = sorted(range(len(weights)), key=lambda task: -weights[task]), dict[int, int]()
    station, room = 0, plain.takt
    while waiting:
        fitting = (
            t for t in waiting if plain.times[t] <= room and all(other in station_of for other in plain.before[t])
        )
        if (task := next(fitting, None)) is None:
            station, room = station + 1, plain.takt
        else:
            waiting.remove(task)
            station_of[task], room = station, room - plain.times[task]
    return [station_of[task] for task in range(len(weights))]
