"""Each claim of the headroom is put to the evaluation: it holds at the limit, and breaks just beyond."""

import random

import pytest

from taktline.analysis.headroom import headroom
from taktline.evaluation import evaluate
from taktline.model import InputError, Line, parse
from taktline.model.parsing import changed
from tests.lines import balance, door, line
from tests.solver.random_lines import known_line, seeds

DOOR = balance(60, ["10", "20"], ["30"])
TWO = [{"id": "x", "demand": 1}, {"id": "y", "demand": 1}]


def overloaded(on, steps, takt):
    """The first tasks of those who are overloaded, and the head count."""
    verdict = evaluate(on, steps.model_copy(update={"takt": round(takt, 6)}))
    return [each.tasks[0] for each in verdict.violations if each.kind == "capacity"], verdict.metrics.operators


def first_task(steps, who):
    return next(step.task for step in steps.stations[who.station - 1].steps if step.operator == who.operator)


def check_takt(on, steps, shortest, first):
    late, heads = overloaded(on, steps, shortest)
    late_below, heads_below = overloaded(on, steps, shortest - 1e-6)
    assert late == []
    assert first.shortest_takt == shortest
    assert first_task(steps, first) in late_below or (on.replication_time == "takt" and heads_below > heads)


def shifted(on, kind, name, share):
    inside = [each.id == name if kind == "variant" else name in each.options for each in on.variants]
    weights = [each.demand for each in on.variants]
    if not any(weight for weight, own in zip(weights, inside, strict=True) if own):
        weights = [1 if own else weight for weight, own in zip(weights, inside, strict=True)]
    totals = {side: sum(w for w, own in zip(weights, inside, strict=True) if own == side) for side in (True, False)}
    demands = [w / totals[own] * (share if own else 1 - share) for w, own in zip(weights, inside, strict=True)]
    return changed(on, variants=[{**dict(v), "demand": d} for v, d in zip(on.variants, demands, strict=True)])


def check_mix(on, steps):
    room = headroom(on, steps, overloads=[])
    limits = {}
    for shift in room.mix_shifts:
        assert overloaded(shifted(on, shift.kind, shift.name, shift.limit), steps, room.takt)[0] == []
        beyond = min(1, shift.limit + 3e-6) if shift.rising else max(0, shift.limit - 3e-6)
        late, _ = overloaded(shifted(on, shift.kind, shift.name, beyond), steps, room.takt)
        assert first_task(steps, shift) in late
        limits[shift.kind, shift.name, shift.rising] = shift.limit
    total = sum(each.demand for each in on.variants)
    for variant in (each for each in on.variants if each.demand < total):  # Nothing breaks short of the limits.
        low, high = (limits.get(("variant", variant.id, rising), int(rising)) for rising in (False, True))
        for part in (0, 0.3, 0.7, 1):
            assert overloaded(shifted(on, "variant", variant.id, low + part * (high - low)), steps, room.takt)[0] == []
    return room


def test_the_door_by_hand():
    # Station 1 takes 31 s for base and 52.5 s for lux: 36.375 s on average, and 45 s once lux has 14 / 21.5 of it.
    room = headroom(parse(Line, door(capacity="average")), balance(45, ["10", "20"], ["30"]), overloads=[1, 1.5])
    first = room.operators[0]
    assert (room.shortest_takt, first.name, first.limited_by, first.peak_variant) == (
        40.384616,
        "Station 1",
        "peak",
        "lux",
    )
    by_overload = [(each.shortest_takt, each.first.station, each.first.limited_by) for each in room.overloads]
    assert by_overload == [(52.5, 1, "peak"), (40, 2, "mean")]
    assert (room.overloads[0].spare, room.overloads[1].spare) == (-0.166667, 0.111111)
    shifts = {(each.name, each.share, each.limit) for each in room.mix_shifts}
    assert shifts == {("lux", 0.25, 0.651162), ("speaker", 0.25, 0.651162), ("base", 0.75, 0.348838)}


@pytest.mark.parametrize("seed", seeds(32))
def test_its_claims_hold_on_lines_with_every_feature(seed):
    on, steps = known_line(seed, size=10)
    room = headroom(on, steps, overloads=[1, 1.15, 2, 3])
    assert (room.holds, room.other_violations) == (True, 0)
    check_takt(on, steps, room.shortest_takt, room.operators[0])
    for each in room.overloads:
        check_takt(
            changed(on, capacity="average", max_overload=each.max_overload), steps, each.shortest_takt, each.first
        )
    loose = changed(on, capacity="average", max_overload=2)
    tight = steps.model_copy(update={"takt": round(room.overloads[2].shortest_takt * 1.01, 6)})
    if not overloaded(loose, tight, tight.takt)[0]:
        check_mix(loose, tight)


def test_spill_over_makes_the_next_station_give_way():
    # Below a takt of 12, "a" delays "b" on x: station 2 then needs (7 + 12 - takt + 9) / 2, so at least 28 / 3.
    tasks = [("a", {"x": 12, "y": 4}), ("b", {"x": 7, "y": 9}, "a")]
    on = line(tasks, variants=TWO, layout="multi_manned", capacity="average", max_overload=1.5)
    room = check_mix(on, balance(10, ["a"], ["b"]))
    assert (room.shortest_takt, room.operators[0].station) == (9.333334, 2)
    assert [(each.name, each.limit, each.station) for each in room.mix_shifts] == [("x", 0.75, 1), ("y", 0.25, 1)]


def test_a_long_task_asks_for_another_replica_before_its_station_is_overloaded():
    on = line([("a", {"x": 18, "y": 2})], variants=TWO, replication_time="takt", capacity="average")
    room = headroom(on, balance(10, ["a"]))
    assert (room.shortest_takt, room.operators[0].limited_by, room.operators[0].replicas) == (9, "replicas", 2)


def test_backward_setups_can_break_a_mix_that_neither_variant_breaks_alone():
    # Only a change of variant costs a setup, so the mean is 8 + 2 p (1 - p) x 5: over 10 for p from 0.276 to 0.724.
    variants = [{"id": "x", "demand": 1}, {"id": "y", "demand": 9}]
    setups = {"backward": [["a", "b", 5], ["b", "a", 5]]}
    on = line([("a", {"x": 8}), ("b", {"y": 8})], variants=variants, setups=setups, capacity="average", max_overload=2)
    assert check_mix(on, balance(10, ["a", "b"])).mix_shifts[0].limit in (0.276393, 0.723607)


@pytest.mark.parametrize("seed", seeds(12))
def test_mix_limits_with_backward_setups_and_machines(seed):
    draw, names = random.Random(seed), "xyz"
    tasks = [
        {"id": task, "time": {name: draw.choice([0, 2, 5]) for name in names}, "machine_time": draw.choice([0, 3, 6])}
        for task in "abcd"
    ]
    setups = {"backward": [[one, other, draw.randint(0, 9)] for one in "abcd" for other in "abcd"]}
    variants = [{"id": name, "demand": draw.randint(name == "x", 4), "options": [draw.choice("pq")]} for name in names]
    on = line(tasks, variants=variants, setups=setups, capacity="average", max_overload=draw.choice([1.1, 2]))
    takt = headroom(on, balance(None, [*"abcd"]), overloads=[]).takt
    assert check_mix(on, balance(round(takt * 1.02, 6), [*"abcd"])).tried_shifts > 0


def test_an_overloaded_or_incomplete_balance_is_said_to_be_so():
    room = headroom(parse(Line, door(current_balance=balance(50, ["10", "20"]))))
    assert (room.holds, room.other_violations, room.spare, room.tried_shifts) == (False, 1, -0.05, 0)


@pytest.mark.parametrize(
    ("steps", "overloads", "cause"),
    [
        (None, None, "no current balance"),
        (balance(60, []), None, "no steps"),
        (balance(60, ["other"]), None, 'unknown task "other"'),
        (DOOR, [0.5], "overloads, entry 1: must be at least 1"),
    ],
)
def test_bad_input_is_refused(steps, overloads, cause):
    with pytest.raises(InputError, match=cause):
        headroom(parse(Line, door()), steps, overloads=overloads)
