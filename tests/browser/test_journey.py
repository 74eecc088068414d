"""From a file to two balances side by side."""

import pytest
from playwright.sync_api import expect

from tests.browser.app import drawn, metric
from tests.processes import serving

# A chain of 6, 4, 7, 3, 5 and 5: three full stations at a takt of 10, and two at 20.
CHAIN = """<number of tasks>
6
<cycle time>
10
<task times>
1 6
2 4
3 7
4 3
5 5
6 5
<precedence relations>
1,2
2,3
3,4
4,5
5,6
<end>
"""


def test_a_dropped_file_is_balanced_at_two_takts_and_is_still_there_after_a_restart(app_on, tmp_path):
    with serving(tmp_path) as server:
        app = app_on(server)
        app.page.goto("/")
        app.drop_file("chain.alb", CHAIN)
        expect(app.page.get_by_text("Not balanced yet")).to_be_visible()
        expect(app.field("Takt (s)")).to_have_value("10")

        pane = app.balance()
        expect(pane).to_contain_text("Proven optimal")
        expect(metric(pane, "stations")).to_have_text("3")
        expect(metric(pane, "efficiency")).to_have_text("100.0%")
        expect(metric(pane, "smoothness_index")).to_have_text("0")
        assert set(drawn(pane, "data.find((trace) => trace.name === 'Takt').y")) == {10}

        app.field("Takt (s)").fill("20")
        app.balance()
        first, second = app.region("Balance A"), app.region("Balance B")
        expect(metric(first, "operators")).to_have_text("3")
        expect(metric(second, "operators")).to_have_text("2")
        expect(first.locator(".ytick").last).to_have_text("20")
        scale = "[layout.yaxis.range, layout.height]"
        assert drawn(first, scale) == drawn(second, scale)
        assert first.bounding_box()["y"] == second.bounding_box()["y"]
        assert app.barriers() == []
        address = app.page.url
        app.page.goto("about:blank")

    with serving(tmp_path, port=server.url.rstrip("/").rpartition(":")[2]):
        app.page.goto(address)
        expect(metric(first, "operators")).to_have_text("3")
        expect(metric(second, "operators")).to_have_text("2")
        app.region("Runs").get_by_title("Open on its own: Takt 10").click()
        expect(metric(app.region("Balance"), "operators")).to_have_text("3")
        app.page.goto("about:blank")


@pytest.fixture
def bartholdi(shared):
    return (shared / "benchmarks" / "scholl-1" / "P148_403_BARTHOL.alb").read_text()


def test_bartholdis_line_needs_14_stations(bartholdi, app):
    app.page.goto("/")
    app.drop_file("P148_403_BARTHOL.alb", bartholdi)
    app.search_settings(time_limit=3)
    pane = app.balance()
    expect(pane).to_contain_text("Proven optimal")
    expect(metric(pane, "stations")).to_have_text("14")
    expect(pane.locator(".barlayer .point")).to_have_count(148)
