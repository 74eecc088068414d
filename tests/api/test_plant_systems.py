"""Lines under the caller's own key, the filters of the list, and a demand that starts a rebalance."""

from concurrent.futures import ThreadPoolExecutor

from taktline.settings import Settings
from tests.api.accounts import everything_in
from tests.api.records import finish_a_run
from tests.lines import balance, door

URL = "/lines/by-key/plant 2/tasks"
TODAY = balance(60, ["10", "20"], ["30"]).model_dump()


def test_a_key_creates_its_line_once_and_then_revises_it_only_for_a_change(api):
    assert api.get(URL).status_code == api.put(URL, params={"revision": 1}, json=door()).status_code == 404
    first, again = api.put(URL, json=door()), api.put(URL, json=door(layout="straight"))
    assert (first.status_code, again.status_code, again.json()) == (201, 200, first.json())
    line = f"/lines/{first.json()['id']}"
    api.patch(line, json={"revision": 1, "current_balance": TODAY}).raise_for_status()
    assert api.put(URL, json=door()).json()["revision"] == 2
    assert api.put(URL, params={"revision": 1}, json=door(takt=50)).status_code == 409
    assert api.put(URL, json=door(takt=-1)).status_code == 422

    api.delete(line)
    shorter = api.put(URL, json=door() | {"tasks": door()["tasks"][:2]}).json()
    assert [len(station["steps"]) for station in shorter["current_balance"]["stations"]] == [2, 0]
    assert (shorter["revision"], api.get(URL).json(), api.get(line).json()) == (3, shorter, shorter)
    assert api.put(URL, json=door(current_balance=None)).json()["current_balance"] is None


def test_callers_who_put_one_key_at_once_make_one_line_and_lose_no_write(api):
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda takt: api.put(URL, json=door(takt=takt)), range(60, 66)))
    assert sorted(answer.status_code for answer in answers) == [200] * 5 + [201]
    takts = {answer.json()["revision"]: answer.json()["takt"] for answer in answers}
    [line] = api.get("/lines").json()["items"]
    assert (sorted(takts), line["takt"]) == ([1, 2, 3, 4, 5, 6], takts[6])


def test_the_list_is_filtered(api, as_user):
    api.put(URL, json=door(name="Keyed"))
    engineer = as_user("engineer")
    engineer.post("/lines", json=door(name="Bent", layout="u"))
    moment = engineer.get("/lines").json()["items"][0]["updated_at"]

    def names(**filters):
        page = engineer.get("/lines", params=filters).json()
        assert page["total"] == len(page["items"])
        return [line["name"] for line in page["items"]]

    assert names(key="plant 2/tasks") == names(layout="straight") == ["Keyed"]
    assert names(updated_by="engineer") == names(updated_since=moment) == ["Bent"]
    assert names(layout="u", key="plant 2/tasks") == names(updated_since="9999-12-31T23:59:59-12:00") == []
    assert names(updated_since="0001-01-01T00:00:00+12:00") == ["Bent", "Keyed"]


def test_new_demand_starts_a_rebalance_from_the_current_balance_else_from_the_latest_run(api, line_id, service):
    def update(revision, **options):
        body = {"revision": revision, "demand": {"lux": 200 + revision}, "rebalance": {}}
        return api.patch(f"/lines/{line_id}/demand", json=body, **options)

    assert update(1).json()["faults"][0]["path"] == ["rebalance", "start"]
    found = balance(60, ["10"], ["20", "30"])
    finish_a_run(service, line_id, found)
    answer = update(1, headers={"Idempotency-Key": "week 13"}).json()
    run = answer["run"]
    assert (answer["revision"], answer["demand"]) == (2, {"base": 300, "lux": 201})
    assert (run["line_revision"], run["line_changed"], service.queue.messages[-1]) == (2, False, run["id"])
    assert (run["request"]["start"], run["request"]["then"][0]) == (found.model_dump(), "moves")
    assert update(1, headers={"Idempotency-Key": "week 13"}).json() == answer
    assert update(1).status_code == 409

    api.patch(f"/lines/{line_id}", json={"revision": 2, "current_balance": TODAY}).raise_for_status()
    service.queue.down = True
    assert update(3).json()["run"]["request"]["start"] == TODAY


def test_a_refused_rebalance_leaves_the_demand_as_it_was(api, service):
    url = f"/lines/{api.post('/lines', json=door(current_balance=TODAY)).json()['id']}/demand"
    service.settings = Settings(max_time_limit=60, max_queued_runs=1)
    api.patch(url, json={"revision": 1, "demand": {}, "rebalance": {}}).raise_for_status()
    before = everything_in(service.database)
    for rebalance, status in (({"method": "magic"}, 422), ({"time_limit": 61}, 422), ({}, 429)):
        assert api.patch(url, json={"revision": 2, "demand": {"lux": 1}, "rebalance": rebalance}).status_code == status
    assert (everything_in(service.database), len(service.queue.messages)) == (before, 1)
