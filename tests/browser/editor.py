"""The editing screens, as a user works them."""

from playwright.sync_api import expect


class Editor:
    def __init__(self, app, line_id):
        self.app, self.page, self.line_id = app, app.page, line_id
        self.state = app.page.get_by_role("status", name="Saving")

    @classmethod
    def of(cls, app, document, screen):
        return cls(app, app.open(document, screen))

    def tab(self, title):
        tabs = self.page.get_by_role("navigation", name="Screens of the line")
        tabs.get_by_role("link", name=title, exact=True).click()

    def stored(self):
        """The line on the server, once the screen says that it is saved."""
        expect(self.state).to_have_text("Saved")
        return self.app.server.api.get(f"/lines/{self.line_id}").raise_for_status().json()

    def tasks(self, field):
        return {task["id"]: task[field] for task in self.stored()["tasks"]}

    def cell(self, row, column):
        return self.page.locator(f'[row-index="{row}"] [col-id="{column}"]')

    def type(self, row, column, text):
        self.cell(row, column).dblclick()
        self.cell(row, column).get_by_role("textbox").fill(text)
        self.page.keyboard.press("Enter")
        expect(self.cell(row, column).get_by_role("textbox")).to_have_count(0)

    def paste(self, row, column, text):
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.cell(row, column).click()
        self.page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+v")

    def enter(self, label, text):
        self.app.field(label).fill(text)
        self.app.field(label).press("Enter")

    def says(self, words):
        expect(self.page.locator(".notice").filter(has_text=words)).to_be_visible()
