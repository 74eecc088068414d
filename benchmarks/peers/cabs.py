"""didppy's complete anytime beam search, on a dynamic program over the unplaced tasks and the open station's room.

A station opens only when no task fits, and states are pruned by the total-time, halves and thirds bounds.
"""

import didppy as dp

from benchmarks.peers.plain import Plain


def solve(plain: Plain, seconds: float, threads: int) -> tuple[list[int] | None, bool]:
    """Each task's station, and whether that is proven best. Building the model is not counted."""
    count, takt, model = len(plain.times), plain.takt, dp.Model()
    task = model.add_object_type(number=count)
    unplaced = model.add_set_var(object_type=task, target=list(range(count)))
    room = model.add_int_resource_var(target=0, less_is_better=False)
    model.add_base_case([unplaced.is_empty()])
    blocked = []
    for number, time in enumerate(plain.times):
        ready = (unplaced & model.create_set_const(object_type=task, value=plain.before[number])).is_empty()
        effects = [(unplaced, unplaced.remove(number)), (room, room - time)]
        conditions = [unplaced.contains(number), room >= time, ready]
        model.add_transition(dp.Transition(str(number), dp.IntExpr.state_cost(), conditions, effects))
        blocked.append(~unplaced.contains(number) | (room < time) | ~ready)
    model.add_transition(dp.Transition("open", dp.IntExpr.state_cost() + 1, blocked, [(room, takt)]), forced=True)

    times = model.add_int_table(plain.times)
    halves = model.add_int_table([2 if 2 * time > takt else int(2 * time == takt) for time in plain.times])
    sixths = model.add_int_table([_sixths(time, takt) for time in plain.times])
    model.add_dual_bound((times[unplaced] - room + takt - 1) // takt)
    model.add_dual_bound((halves[unplaced] + 1) // 2 - (2 * room >= takt).if_then_else(1, 0))
    model.add_dual_bound((sixths[unplaced] + 5) // 6 - (3 * room >= takt).if_then_else(1, 0))

    solution = dp.CABS(model, time_limit=seconds, threads=threads, quiet=True).search()
    if solution.cost is None:
        return None, False
    station_of, station = [0] * count, 0
    for transition in solution.transitions:
        if transition.name == "open":
            station += 1
        else:
            station_of[int(transition.name)] = station
    return station_of, bool(solution.is_optimal)


def _sixths(time: int, takt: int) -> int:
    thirds, rest = divmod(3 * time, takt)
    return 3 * thirds if rest else 2 * thirds
