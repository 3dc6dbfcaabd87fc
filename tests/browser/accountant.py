"""What a person does on the page."""

from pathlib import Path

from playwright.sync_api import expect


class Accountant:
    def __init__(self, page, folder):
        self.page, self.folder = page, folder

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, *names):
        for name in names:
            self.button(name).click()

    def follow(self, name):
        self.page.get_by_role("link", name=name, exact=True).click()

    def choose(self, name, text):
        file = {"name": name, "mimeType": "text/csv", "buffer": text.encode("cp1252")}
        self.page.locator("[name=files]").set_input_files(file)

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    def download(self, name):
        with self.page.expect_download() as download:
            self.follow(name)
        return Path(download.value.path()).read_bytes()

    def photograph(self, name):
        self.page.screenshot(path=self.folder / f"{name}.png", full_page=True)
