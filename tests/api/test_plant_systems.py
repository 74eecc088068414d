"""Lines under the caller's own key, and the filters of the list."""

from concurrent.futures import ThreadPoolExecutor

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
