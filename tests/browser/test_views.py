"""Other ways to look at a balance: colours, search, heat map, box plots, reasons and pictures."""

from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.browser.app import drawn
from tests.browser.board import Board
from tests.lines import balance, document, door

MARKUP = "<b>x</b>"


def test_tasks_are_coloured_by_zone_and_found_by_name(app):
    line = door(current_balance=balance(None, ["10", "20"], ["30"]).model_dump())
    line["tasks"][0]["zone"], line["tasks"][1]["zone"] = "front", "rear"
    app.open(line)
    pane = app.region("Balance")
    app.field("Colour by").select_option("zone")
    expect(pane.get_by_role("list", name="Legend")).to_contain_text("frontrearNo zone")
    expect(pane.locator(".barlayer .trace")).to_have_count(3)

    app.field("Find a task").fill("SPEAK")
    pane.get_by_role("button", name="20 Fit speaker station 1").click()
    assert drawn(pane, "data.find((trace) => trace.name === 'Found').y") == [4.5]
    app.button("Why is 20 here?").click()
    expect(app.page.get_by_role("dialog")).to_contain_text("It also fits at station 2.")
    assert app.barriers() == []


def test_the_heat_map_and_the_box_plots_show_each_variant_and_export(app):
    app.open(door(current_balance=balance(None, ["10", "20"], ["30"]).model_dump()))
    pane = app.region("Balance")
    app.field("Heat map").check()
    expect(pane.locator(".textpoint")).to_have_text(["52.5", "31", "40", "40"])
    pane.locator(".textpoint").first.hover(force=True)
    expect(pane).to_contain_text("Station 1, lux (25.0% of the demand): 52.5 s")
    assert app.barriers() == []
    name, picture = app.download("Save chart", "PNG")
    assert (name, picture[:4]) == ("Door trim heat map.png", b"\x89PNG")

    app.field("Box plots").check()
    expect(pane.get_by_role("img", name="Box plots")).to_be_visible()
    assert drawn(pane, "data.find((trace) => trace.name === 'Mean').y") == [36.375, 40]
    assert b"Middle half of the demand" in app.download("Save chart", "SVG")[1]


def test_markup_appears_as_typed_on_the_board_in_pictures_and_in_print(app):
    task = {"id": "a", "name": MARKUP, "time": {MARKUP: 9, "w": 5}, "zone": MARKUP, "equipment": [MARKUP]}
    tasks = [task, {"id": "b", "name": MARKUP, "time": 1, "after": ["a"]}]
    board = Board.of(app, document(tasks, name=MARKUP, takt=10, variants=[{"id": MARKUP}, {"id": "w"}]), "a")
    app.field("Name of the balance").fill(MARKUP)
    board.task("a").click()
    expect(board.selection.get_by_role("button", name=f"b {MARKUP}")).to_be_visible()
    expect(app.region("Unplaced tasks")).to_contain_text(MARKUP)
    expect(app.region("By hand")).to_contain_text(MARKUP)
    app.field("Colour by").select_option("zone")
    expect(app.page.locator(".legend")).to_contain_text(MARKUP)
    svg = ElementTree.fromstring(app.download("Save chart", "SVG")[1])
    assert "".join(svg.itertext()).count(MARKUP) == 3  # The title, the legend and the bar.
    assert MARKUP.encode() in app.download("Export balance", "CSV")[1]

    app.field("Heat map").check()
    expect(app.page.locator(".ytick").first).to_contain_text(MARKUP)
    app.page.get_by_role("link", name="Print").click()
    sheet = app.page.get_by_role("article", name="Work sheet")
    expect(sheet.get_by_role("columnheader", name=MARKUP)).to_be_visible()
    expect(sheet.get_by_role("cell", name=MARKUP)).to_have_count(3)
