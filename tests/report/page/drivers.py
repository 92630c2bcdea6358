"""Chromium and Firefox behind the few actions that the tests of both need.

Playwright drives only its own build of Firefox, so the system's is driven through Marionette.
"""

import shutil
from contextlib import contextmanager

import pytest

WIDTH, HEIGHT = 1400, 900
SETTLED = "() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
GO_BACK = """() => new Promise((done) => {
  addEventListener("popstate", () => done(), { once: true });
  history.back();
})"""


def program(*names):
    return next(filter(None, map(shutil.which, names)), None) or pytest.skip(
        f"{names[0]} is not on PATH"
    )


@contextmanager
def launched_chromium():
    path = program("chromium", "chromium-browser", "google-chrome", "chrome")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@contextmanager
def chromium(_folder):
    with launched_chromium() as browser:
        yield Chromium(browser.new_page(viewport={"width": WIDTH, "height": HEIGHT}))


@contextmanager
def firefox(folder):
    path = program("firefox-esr", "firefox")
    marionette = pytest.importorskip("marionette_driver.marionette")
    client = marionette.Marionette(
        bin=path, port=0, headless=True, workspace=str(folder), gecko_log=str(folder / "gecko.log")
    )
    try:
        client.start_session()
        client.set_window_rect(width=WIDTH, height=HEIGHT)
        yield Firefox(client)
    finally:
        client.cleanup()


class Driver:
    def open(self, address):
        """Afresh, as a colleague would who was sent the address."""
        self.visit("about:blank")
        self.visit(address)

    def address(self):
        return self.run("() => location.href")

    def back(self):
        self.run(GO_BACK)

    def each(self, selector, read="each.dataset.name"):
        script = f"(selector) => [...document.querySelectorAll(selector)].map((each) => {read})"
        return self.run(script, selector)

    def box(self, selector):
        return self.each(selector, "each.getBoundingClientRect().toJSON()")[0]

    def middle(self, selector):
        box = self.box(selector)
        return round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2)

    def click(self, selector):
        in_view = "each.contains(document.elementFromPoint({}, {}))".format(*self.middle(selector))
        if not self.each(selector, in_view)[0]:
            self.run("(s) => document.querySelector(s).scrollIntoView({block: 'center'})", selector)
            self.run(SETTLED)
        self.drag(self.middle(selector))

    def type(self, selector, text):
        self.run(
            "(s) => { const box = document.querySelector(s); box.focus(); box.select() }", selector
        )
        self.press(*text)


class Chromium(Driver):
    def __init__(self, page):
        self.page, self.visit, self.reload, self.run = page, page.goto, page.reload, page.evaluate

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def drag(self, start, end=None):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        if end:
            self.page.mouse.move(*end, steps=3)
        self.page.mouse.up()


class Firefox(Driver):
    def __init__(self, client):
        self.client, self.visit, self.reload = client, client.navigate, client.refresh

    def run(self, function, argument=None):
        return self.client.execute_script(
            f"return ({function})(arguments[0])", [argument], sandbox=None
        )

    def press(self, *keys):
        from marionette_driver.keys import Keys

        typing = self.client.actions.sequence("key", "keyboard")
        for key in keys:
            code = getattr(Keys, key.replace("Arrow", "Arrow_").upper()) if len(key) > 1 else key
            typing.key_down(code).key_up(code)
        typing.perform()

    def drag(self, start, end=None):
        mouse = self.client.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(*start).pointer_down()
        if end:
            mouse.pointer_move(*end)
        mouse.pointer_up().perform()
