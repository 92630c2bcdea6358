import pytest

from fdsl.report.outputs import html_report
from tests.report.page.drivers import launched_chromium


@pytest.fixture(scope="module")
def browser():
    with launched_chromium() as launched:
        yield launched


@pytest.fixture
def opened(browser, tmp_path):
    """Opens the report of some results. Any error, dialogue or request then fails the test."""
    contexts, complaints = [], []

    def open_(results, language="en", width=1400, scripts=True):
        file = tmp_path / f"report{len(contexts)}.html"
        file.write_text(html_report(results, language=language), encoding="utf-8")
        size = {"width": width, "height": 900}
        contexts.append(browser.new_context(viewport=size, java_script_enabled=scripts))
        page = contexts[-1].new_page()
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda fault: complaints.append(fault.stack))
        page.on("dialog", lambda dialog: (complaints.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda sent: sent.url != file.as_uri() and complaints.append(sent.url))
        page.goto(file.as_uri())
        return page

    yield open_
    for context in contexts:
        context.close()
    assert complaints == []
