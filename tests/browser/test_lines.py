"""The Lines screen, and the states that all screens share."""

import gzip
import json

from playwright.sync_api import expect

from taktline.api.browser_app import BUILT
from taktline.formats import read_file
from tests.lines import document, door


def test_a_line_is_found_deleted_and_brought_back(app):
    app.open(door(name="Tailgate <b>x</b>"))
    app.page.goto("/")
    app.field("Find a line").press_sequentially("tailgate")
    expect(app.region("Your lines").get_by_role("link")).to_have_text(["Tailgate <b>x</b>"])
    assert app.barriers() == []

    app.button("Delete Tailgate <b>x</b>").click()
    expect(app.page.get_by_text("No line matches")).to_be_visible()
    app.button("Undo").click()
    app.page.get_by_role("link", name="Tailgate <b>x</b>").click()
    expect(app.field("Takt (s)")).to_have_value("60")


def test_an_example_opens_and_the_template_is_a_line(app):
    app.page.goto("/")
    with app.page.expect_download() as download:
        app.page.get_by_role("link", name="Template").click()
    assert read_file("template.xlsx", download.value.path().read_bytes()).line.tasks
    app.region("Examples").get_by_role("button", name="Desk lamp").click()
    assert len(app.stored_line()["tasks"]) == 12


def test_all_faults_of_a_bad_file_are_listed_with_their_places(app):
    app.page.goto("/")
    app.choose_file("bad.json", json.dumps(document([("a", -4), ("b", 2, "ghost"), ("c", 1, "d"), ("d", 1, "c")])))
    faults = app.page.get_by_role("alert").get_by_role("listitem")
    expect(faults).to_have_count(3)
    for words in ('task "a", time', "ghost", "cycle"):
        expect(faults.filter(has_text=words)).to_have_count(1)
    expect(app.button("Import")).to_be_disabled()


def test_a_missing_line_and_a_silent_server_are_explained(app):
    with app.refused():
        app.page.goto("/lines/none/balance")
        expect(app.page.get_by_text("This line does not exist")).to_be_visible()
        app.page.route("**/api/v1/lines?*", lambda route: route.abort())
        app.page.get_by_role("link", name="Go to all lines").click()
        expect(app.region("Your lines")).to_contain_text("The server cannot be reached")
    app.page.unroute_all()
    app.button("Try again").click()
    expect(app.region("Your lines").get_by_role("table")).to_be_visible()


def test_the_first_screen_loads_under_500_kb(app):
    app.page.goto("/")
    expect(app.region("Examples").get_by_role("button").first).to_be_visible()
    paths = app.page.evaluate("performance.getEntriesByType('resource').map(({ name }) => new URL(name).pathname)")
    files = [BUILT / path[1:] for path in paths if path.startswith("/assets/")]
    assert 0 < sum(len(gzip.compress(file.read_bytes())) for file in files) < 500_000
