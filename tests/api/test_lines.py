"""Lines and their parts over REST."""

from taktline.examples import EXAMPLES, load_example
from taktline.model import Line, parse
from tests.lines import door


def places(response):
    assert response.status_code == 422
    return [fault["place"] for fault in response.json()["faults"]]


def test_a_line_comes_back_as_its_document_and_can_be_put_as_it_came(api):
    created = api.post("/lines", json=door())
    assert created.status_code == 201
    body = api.get(f"http://localhost{created.headers['location']}").json()
    assert body == created.json()

    replaced = api.put(f"/lines/{body['id']}", json={**body, "takt": 75}).json()
    assert (replaced.pop("id"), replaced.pop("revision")) == (body["id"], 2)
    assert parse(Line, replaced) == parse(Line, door(takt=75))


def test_a_stale_write_is_refused_on_every_route_and_changes_nothing(api, line_id):
    url = f"/lines/{line_id}"
    current = api.patch(url, json={"revision": 1, "takt": 70}).json()
    refusals = [
        api.put(url, json=door(revision=1)),
        api.patch(url, json={"revision": 1, "takt": 80}),
        api.delete(f"{url}?revision=1"),
        api.put(f"{url}/tasks", json={"revision": 1, "tasks": door()["tasks"]}),
        api.post(f"{url}/tasks?revision=1", json={"id": "40", "time": 1}),
        api.delete(f"{url}/tasks/30?revision=1"),
        api.put(f"{url}/variants/base?revision=1", json={"id": "base"}),
        api.patch(f"{url}/demand", json={"revision": 1, "demand": {"base": 1}}),
    ]
    assert {(refusal.status_code, refusal.json()["revision"]) for refusal in refusals} == {(409, 2)}
    assert api.get(url).json() == current
    assert places(api.put(url, json=door())) == ["revision"]
    assert places(api.put(url, json=door(revision=2, id="another"))) == ["id"]


def test_a_patch_keeps_the_other_fields_and_null_restores_a_default(api, line_id):
    url = f"/lines/{line_id}"
    api.patch(url, json={"revision": 1, "layout": "u", "capacity": "average"})
    patched = api.patch(url, json={"revision": 2, "layout": None, "takt": None, "available_time": 28_000}).json()
    assert (patched["layout"], patched["capacity"], len(patched["tasks"])) == ("straight", "average", 3)
    assert api.get("/lines").json()["items"][0]["takt"] == 70
    assert places(api.patch(url, json={"revision": 3, "takt": -1, "tact": None})) == ["takt", "tact"]


def test_the_list_is_searched_by_plain_words_in_any_case_and_paged(api):
    for name in ("TÜR 100%", "Tür links", "Dach 100"):
        api.post("/lines", json=door(name=name))

    def names(**query):
        found = api.get("/lines", params=query).json()
        return found["total"], [line["name"] for line in found["items"]]

    assert names(search="tür") == (2, ["Tür links", "TÜR 100%"])
    assert names(search="% tür") == (1, ["TÜR 100%"])
    assert names(limit=1, offset=1) == (3, ["Tür links"])


def test_a_deleted_line_is_hidden_and_its_runs_cancelled_until_it_is_restored(api, line_id):
    before = api.get(f"/lines/{line_id}").json()
    run_id = api.post("/runs", json={"line_id": line_id}).json()["id"]
    assert api.delete(f"/lines/{line_id}").status_code == 204

    assert api.get(f"/lines/{line_id}").status_code == 404
    assert api.post("/runs", json={"line_id": line_id}).status_code == 404
    assert (api.get("/lines").json()["total"], api.get("/runs").json()["total"]) == (0, 0)
    assert [line["id"] for line in api.get("/lines?deleted=true").json()["items"]] == [line_id]

    assert api.post(f"/lines/{line_id}/restore").json() == before
    assert [(run["id"], run["state"]) for run in api.get("/runs").json()["items"]] == [(run_id, "cancelled")]


def test_single_tasks_are_added_replaced_and_removed_with_the_whole_line_checked(api, line_id):
    url = f"/lines/{line_id}/tasks"
    assert api.post(f"{url}?revision=1", json={"id": "a/b", "time": 5, "after": ["30"]}).status_code == 201
    assert api.put(f"{url}/a%2Fb?revision=2", json={"id": "a/b", "time": 6, "after": ["30"]}).json()["revision"] == 3
    assert api.get(f"{url}/a/b").json()["task"]["time"] == 6

    cycle = api.put(f"{url}/10?revision=3", json={"id": "10", "time": 1, "after": ["30"]})
    assert "precedence cycle" in cycle.json()["detail"]
    assert places(api.post(f"{url}?revision=3", json={"id": "x", "time": -1})) == ['task "x", time']
    assert places(api.delete(f"{url}/30?revision=3")) == ['task "a/b", after']
    assert places(api.put(url, json={"revision": 3, "takt": 4})) == ["tasks", "takt"]

    assert api.delete(f"{url}/a%2Fb?revision=3").json() == {"revision": 4}
    assert api.get(f"{url}/a%2Fb").status_code == 404
    api.put(url, json={"revision": 4, "tasks": door()["tasks"][::-1]})
    assert [task["id"] for task in api.get(url).json()["tasks"]] == ["30", "20", "10"]


def test_variants_and_their_demand_are_edited_on_their_own(api, line_id):
    url = f"/lines/{line_id}"
    api.post(f"{url}/variants?revision=1", json={"id": "eco", "demand": 50})
    api.patch(f"{url}/demand", json={"revision": 2, "demand": {"lux": 0}})
    assert api.get(f"{url}/demand").json() == {"revision": 3, "demand": {"base": 300, "lux": 0, "eco": 50}}
    assert api.get(f"{url}/variants/lux").json()["variant"] == {"id": "lux", "demand": 0, "options": ["speaker"]}

    partial = {"revision": 3, "demand": {"base": 1, "lux": 1, "eko": 1}}
    assert places(api.put(f"{url}/demand", json=partial)) == ["demand, eko", "demand, eco"]
    assert places(api.patch(f"{url}/demand", json={"revision": 3, "demand": {"base": 0, "eco": 0}})) == ["variants"]
    assert places(api.delete(f"{url}/variants/lux?revision=3")) == ['task "10", time, lux']

    api.delete(f"{url}/variants/eco?revision=3")
    api.put(f"{url}/variants", json={"revision": 4, "variants": door()["variants"][::-1]})
    assert [variant["id"] for variant in api.get(f"{url}/variants").json()["variants"]] == ["lux", "base"]


def test_every_example_becomes_a_line_unchanged(api, service):
    assert [example["key"] for example in api.get("/examples").json()] == list(EXAMPLES)
    for key in EXAMPLES:
        line_id = api.post(f"/examples/{key}/lines").json()["id"]
        assert service.lines.get(line_id).line == load_example(key)
    assert api.post("/examples/none/lines").status_code == 404


def test_the_outline_and_the_current_balance_give_the_takt_that_the_document_leaves_open(api, line_id):
    assert api.get(f"/lines/{line_id}/current-balance").status_code == 404
    today = {"stations": [{"steps": [{"task": "10"}, {"task": "20"}]}, {"steps": [{"task": "30"}]}]}
    api.patch(f"/lines/{line_id}", json={"revision": 1, "takt": None, "current_balance": today})
    assert api.get(f"/lines/{line_id}/current-balance").json()["takt"] == 34.5 + 18

    api.patch(f"/lines/{line_id}", json={"revision": 2, "available_time": 28_000})
    assert api.get(f"/lines/{line_id}/outline").json()["takt"] == 28_000 / 400
    assert api.get(f"/lines/{line_id}/current-balance").json()["takt"] == 70
