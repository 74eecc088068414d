"""No edit is lost: to a colleague, to a server that is away, or to a deletion."""

from playwright.sync_api import expect

from tests.browser.editor import Editor
from tests.lines import door
from tests.processes import free_port, serving


def two_editors(app, app_on):
    first = Editor.of(app, door(), "tasks")
    second = Editor(app_on(app.server), first.line_id)
    second.page.goto(app.page.url)
    expect(second.cell(0, "id")).to_have_text("10")
    return first, second


def test_edits_that_do_not_collide_are_merged_and_undo_leaves_the_colleagues(app, app_on):
    first, second = two_editors(app, app_on)
    first.type(2, "id", "35")
    first.type(3, "name", "Theirs")
    assert list(first.tasks("id")) == ["10", "20", "35", "36"]
    with second.app.refused():
        second.paste(2, "name", "Inspect\t41")
        second.says("Their edits and yours are merged")
    assert second.tasks("name") == {"10": "Fit panel", "20": "Fit speaker", "35": "Inspect", "36": "Theirs"}
    second.app.button("Undo").click()
    assert second.tasks("name") == {"10": "Fit panel", "20": "Fit speaker", "35": "Check", "36": "Theirs"}
    second.app.button("Redo").click()

    with app.refused():
        second.type(4, "name", "Second")
        second.stored()
        first.type(4, "name", "First")
        first.says("Both of you added “37”, so yours is now “38”")
    assert list(first.tasks("name").values())[2:] == ["Inspect", "Theirs", "Second", "First"]


def test_two_tabs_in_conflict_offer_the_choice(app, app_on):
    first, second = two_editors(app, app_on)
    first.paste(1, "name", "Wire\t19\n")
    first.type(2, "time", "50")
    first.stored()
    with second.app.refused():
        second.paste(0, "name", "Mine alone\nPlug\t20\n")
        dialog = second.page.get_by_role("dialog")
        expect(dialog.get_by_role("rowheader")).to_have_text(["Task “20”, name", "Task “20”, time"])
    assert second.app.barriers() == []
    second.page.reload()
    dialog.get_by_role("radio", name="Theirs: 19").check()
    second.app.button("Merge and save").click()
    assert list(second.tasks("name").values()) == ["Mine alone", "Plug", "Check"]
    assert list(second.tasks("time").values())[1:] == [19, 50]


def test_edits_wait_while_the_server_is_away(app_on, tmp_path):
    port = free_port()
    with serving(tmp_path, port) as server:
        app = app_on(server)
        editor = Editor.of(app, door(), "tasks")
        expect(editor.cell(0, "id")).to_have_text("10")
    with app.refused():
        editor.type(2, "time", "45")
        editor.says("The server cannot be reached")
        editor.type(1, "name", "Wire")
        expect(editor.state).to_have_text("Not saved")
        with serving(tmp_path, port) as app.server:
            assert (editor.tasks("time")["30"], editor.tasks("name")["20"]) == (45, "Wire")


def test_an_edit_whose_answer_was_lost_does_not_collide_with_the_next(app):
    editor = Editor.of(app, door(), "tasks")
    expect(editor.cell(0, "id")).to_have_text("10")
    app.page.route(f"**/api/v1/lines/{editor.line_id}", lambda route: (route.fetch(), route.abort()))
    with app.refused():
        editor.type(2, "time", "45")
        editor.says("The server cannot be reached")
        editor.type(2, "time", "46")
        app.page.unroute_all(behavior="wait")
        assert editor.tasks("time")["30"] == 46


def test_an_edit_to_a_deleted_line_waits_for_its_restoring(app):
    editor = Editor.of(app, door(), "tasks")
    expect(editor.cell(0, "id")).to_have_text("10")
    app.server.api.delete(f"/lines/{editor.line_id}").raise_for_status()
    with app.refused():
        editor.type(2, "time", "45")
        app.button("Restore it and save").click()
    assert editor.tasks("time")["30"] == 45
