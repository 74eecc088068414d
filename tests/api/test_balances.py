"""Balances made by hand, and the answers that editing them needs."""

import pytest

from tests.lines import balance


def work(*stations, **fields):
    return {"name": "Mine", "balance": balance(None, *stations).model_dump(), **fields}


@pytest.fixture
def path(api, line_id):
    """A stored balance that lacks task 30."""
    created = api.post(f"/lines/{line_id}/balances", json=work(["10"], ["20"], pinned=["10"]))
    assert created.status_code == 201
    return created.headers["Location"].removeprefix("/api/v1")


def test_a_balance_is_stored_listed_replaced_and_deleted(api, line_id, path):
    assert api.get(path).json()["pinned"] == ["10"]
    assert api.put(path, json=work(["10", "20"], ["30"], [], revision=1, closed=[2])).json()["revision"] == 2
    (listed,) = api.get(f"/lines/{line_id}/balances").json()["items"]
    assert (listed["stations"], listed["unplaced"], listed["line_changed"]) == (3, [], False)
    assert api.delete(path).status_code == 204
    assert api.get(path).status_code == 404


def test_a_stale_write_is_refused_but_a_repeated_one_is_not(api, path):
    first = work(["10", "20"], revision=1)
    assert [api.put(path, json=first).json()["revision"] for _ in range(2)] == [2, 2]
    refusal = api.put(path, json=work(["10"], revision=1))
    assert (refusal.status_code, refusal.json()["revision"]) == (409, 2)
    assert api.get(path).json()["balance"] == first["balance"]


def test_a_task_placed_twice_is_refused(api, path):
    assert api.put(path, json=work(["10"], ["10"], revision=1)).status_code == 422
    assert api.get(path).json()["revision"] == 1


def test_an_outdated_balance_is_reviewed_and_adopted_without_its_lost_tasks(api, line_id, path):
    tasks = [{"id": "10", "time": 70}, {"id": "30", "time": 5}, {"id": "40", "time": 5}]
    api.patch(f"/lines/{line_id}", json={"revision": 1, "tasks": tasks}).raise_for_status()
    assert api.get(path).json()["line_changed"]
    review = api.get(f"{path}/review").json()
    assert (review["gone"], review["new"]) == (["20"], ["40"])
    assert [each["kind"] for each in review["violations"]] == ["unplaced", "capacity"]

    assert api.post(f"{path}/adopt", params={"revision": 1}).status_code == 409
    adopted = api.post(f"{path}/adopt", params={"revision": 2}).json()
    assert adopted["current_balance"] == balance(None, ["10"], []).model_dump()


def test_balances_and_pins_follow_renamed_tasks(api, line_id, path):
    def rename(revision, ids, renames):
        changes = {"revision": revision, "tasks": [{"id": name, "time": 5} for name in ids]}
        return api.patch(f"/lines/{line_id}/with-renames", json={"changes": changes, "renames": renames}).status_code

    def stored():
        found = api.get(path).json()
        return found["balance"], found["pinned"], found["unplaced"], found["revision"]

    shifted = {"10": "20", "20": "30", "30": "40"}
    assert rename(1, ["20", "30", "40"], shifted) == 200
    expected = (balance(None, ["20"], ["30"]).model_dump(), ["20"], ["40"], 2)
    assert stored() == expected
    assert rename(1, ["20", "30", "40"], shifted) == 409
    assert rename(2, ["x"], {"20": "x", "30": "x"}) == 422
    assert stored() == expected

    # Task 20 is deleted, and 30 takes its id but neither its place nor its pin.
    assert rename(2, ["20", "40"], {"30": "20", "40": "absent"}) == 200
    assert stored() == (balance(None, [], ["20"]).model_dump(), [], ["40"], 3)


def test_a_posted_balance_gets_its_overview_places_reasons_and_tables(api, line_id):
    posted = balance(None, ["10", "20"], ["30"]).model_dump()

    def ask(route, body=posted, **params):
        return api.post(f"/lines/{line_id}/{route}", json=body, params=params).raise_for_status().json()

    overview = ask("overview", view="peak")
    assert (overview["takt"], [load["time"] for load in overview["loads"]]) == (60, [52.5, 40])
    places = ask("places", {"balance": posted, "tasks": ["20"]}, variant="lux")["places"]
    assert [(place["after"], place["reason"] is None) for place in places] == [(52.5, True), (58, True), (18, False)]
    assert ask("why", task="20")["open"] == [1, 2]
    assert [row["times"] for row in ask("variant-times")["rows"]] == [[31, 52.5], [40, 40]]
    assert [step["times"] for step in ask("work-sheets")["sheets"][0]["steps"]] == [[31, 34.5], [None, 18]]
    assert ask("work-sheets", variant="lux")["sheets"][0]["times"] == [52.5]
