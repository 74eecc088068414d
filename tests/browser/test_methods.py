"""Choosing a method, and comparing several."""

from playwright.sync_api import expect

from taktline.solver.registry import METHODS
from tests.browser.app import SOLVED, drawn
from tests.lines import document

# Largest first pairs 5 with 4 and so needs three operators; 5 + 3 + 2 and 4 + 3 + 3 need two.
TASKS = [("a", 5), ("b", 4), ("c", 3), ("d", 3), ("e", 3), ("f", 2)]


def test_methods_are_compared_in_a_table_and_as_curves(app):
    app.open(document(TASKS, takt=10), "methods")
    expect(app.page.get_by_text("No methods compared yet")).to_be_visible()
    for name, method in METHODS.items():
        app.field(method.title).set_checked(name in ("auto", "lcr"))
    app.button("Run 2 methods").click()
    rows = app.region("Results").locator("tbody tr")
    expect(rows).to_contain_text(["Proven optimal", "Gap 1 operator"], **SOLVED)
    expect(app.button("Stop all, keep best")).to_be_hidden(**SOLVED)

    app.page.reload()
    ends = drawn(app.page.locator(".curves"), "data.map((curve) => [curve.name, curve.y.at(-1)])")
    assert ends == [["auto", 2], ["lcr", 3]]
    assert app.barriers() == []
    rows.get_by_role("link", name=METHODS["lcr"].title).click()
    expect(app.region("Balance")).to_contain_text("3 operators found")


def test_a_methods_form_comes_from_the_registry_and_says_what_it_cannot_take(app):
    line_id = app.open(document(TASKS, takt=10))
    app.search_settings(time_limit=1)
    app.field("Method").select_option("ga-stations")
    app.field("Layout").select_option("sided")
    expect(app.page.get_by_role("status").filter(has_text="Does not take")).to_contain_text("sided")
    expect(app.button("Balance")).to_be_disabled()

    app.field("Layout").select_option("straight")
    expect(app.field("Population")).to_have_value(str(METHODS["ga-stations"].parameters().population))
    app.field("Population").fill("12")
    app.start()
    (run,) = app.server.api.get("/runs", params={"line_id": line_id}).json()["items"]
    app.server.api.post(f"/runs/{run['id']}/cancel")
    assert (run["request"]["method"], run["request"]["parameters"]) == ("ga-stations", {"population": 12})
