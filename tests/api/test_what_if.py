"""What needs no worker. The browser's journey takes both analyses through real ones."""

from tests.lines import balance, door

STEPS = balance(None, ["10", "20"], ["30"]).model_dump()


def test_headroom_of_a_posted_a_stored_and_the_current_balance(api, line_id):
    posted = api.post(f"/lines/{line_id}/headroom", json=STEPS).json()
    assert (posted["takt"], posted["shortest_takt"], posted["operators"][0]["name"]) == (60, 52.5, "Station 1")
    assert api.get(f"/lines/{line_id}/headroom").status_code == 404
    hand = api.post(f"/lines/{line_id}/balances", json={"name": "Mine", "balance": STEPS}).json()["id"]
    assert api.get(f"/balances/{hand}/headroom").json() == posted
    today = api.post("/lines", json=door(current_balance=STEPS)).json()["id"]
    asked = api.get(f"/lines/{today}/headroom", params={"overloads": [1.5]}).json()
    assert [each["shortest_takt"] for each in asked["overloads"]] == [40]
    assert api.get(f"/lines/{today}/headroom", params={"overloads": ["nan"]}).status_code == 422
    queued = api.post("/runs", json={"line_id": line_id}).json()["id"]
    assert api.get(f"/runs/{queued}/headroom").status_code == 409


def test_a_refused_analysis_names_its_cause_and_stores_nothing(api, line_id):
    for path, body, cause in [
        ("sweeps", {"takt": [70, 50]}, "the range 70:50 is reversed"),
        ("sweeps", {"volume": [100, 200]}, "the line has none"),
        ("restriction-costs", {"only": ["rule:9"]}, 'no restriction "rule:9"'),
    ]:
        refusal = api.post(f"/lines/{line_id}/{path}", json=body)
        assert refusal.status_code == 422
        assert cause in refusal.json()["faults"][0]["message"]
        assert api.get(f"/lines/{line_id}/{path}").json()["total"] == 0
    queued = api.post(f"/lines/{line_id}/sweeps", json={"takt": [50, 70]}).json()
    assert (queued["state"], queued["report"]["points"]) == ("queued", [])
