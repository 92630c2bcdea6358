"""A real `fdsl preview`, on a free port of the loopback address."""

import re
from http.client import HTTPConnection
from typing import NamedTuple
from urllib.parse import urlsplit

import pytest

from fdsl.base.files import write_files
from fdsl.preview.local_server import serving
from tests.helpers import run, start
from tests.report.page.drivers import launched_chromium

MODEL = 'import csv("events.csv")\ntree Cooling = pump and fan\nevent fan = {}\n'


class Answer(NamedTuple):
    status: int
    text: str


def get(url, path="/", method="GET", **headers):
    connection = HTTPConnection(urlsplit(url).netloc, timeout=120)
    connection.request(method, path, headers={k.replace("_", "-"): v for k, v in headers.items()})
    answer = connection.getresponse()
    found = Answer(answer.status, answer.read().decode())
    connection.close()
    return found


def after_saving(url, file, text):
    [edition] = re.findall(r'data-edition="(\w+)"', get(url).text)
    write_files({file: text.encode()})
    assert get(url, f"/?after={edition}").text != edition
    return get(url).text


@pytest.fixture
def preview(tmp_path):
    (tmp_path / "events.csv").write_text("name,value\npump,0.5\n")
    (tmp_path / "m.fdsl").write_text(MODEL.format("0.246"))
    process = start("preview", tmp_path / "m.fdsl", "--no-open", stderr=None)
    process.url = process.stdout.readline().decode().strip()
    yield process
    process.kill()
    process.communicate()


def test_it_follows_edits_and_shows_mistakes_over_the_last_good_result(preview, tmp_path):
    url, model = preview.url, tmp_path / "m.fdsl"
    assert "0.123" in get(url).text
    assert "0.0615" in after_saving(url, tmp_path / "events.csv", "name,value\npump,0.25\n")
    wrong = after_saving(url, model, MODEL.format("`<b>`"))
    assert "unknown-name" in wrong and "&lt;b&gt;" in wrong and "<b>`" not in wrong
    assert "0.0615" in wrong and "from before your last edits" in wrong
    mended = after_saving(url, model, MODEL.format("0.444"))
    assert "0.111" in mended and "unknown-name" not in mended


@pytest.mark.slow
def test_a_browser_keeps_its_place_and_says_when_the_preview_has_stopped(preview, tmp_path):
    with launched_chromium() as browser:
        page = browser.new_page()
        page.goto(preview.url)
        page.click("table.cut-sets tbody tr td")
        place = page.url
        assert "cut=" in place
        after_saving(preview.url, tmp_path / "m.fdsl", MODEL.format("0.444"))
        page.wait_for_selector("text=0.222")
        assert page.url == place and page.locator(".node.lit").count() == 3
        preview.kill()
        page.wait_for_selector(".live-stopped")


@pytest.fixture(scope="module")
def server():
    with serving(0) as running:
        running.publish("1", "the report")
        yield running


def test_it_listens_on_the_loopback_address_alone(server):
    assert server.server_address[0] == "127.0.0.1"
    own = f"localhost:{server.port}"
    assert get(server.url, Host=own, Origin=f"http://{own}") == (200, "the report")


@pytest.mark.parametrize("path", ["/m.fdsl", "/../m.fdsl", "/report.json", "/%2e%2e/"])
def test_it_serves_nothing_but_the_report(server, path):
    assert get(server.url, path) == (404, "")


@pytest.mark.parametrize("path", ["/", "/?after=0"])
@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "localhost:1"},
        {"Origin": "http://other.example"},
        {"Origin": "null"},
        {"Sec_Fetch_Site": "cross-site"},
    ],
)
def test_it_refuses_other_hosts_and_origins(server, path, headers):
    assert get(server.url, path, **headers) == (403, "")


def test_a_port_in_use_or_a_missing_model_is_refused(server, tmp_path):
    (tmp_path / "m.fdsl").touch()
    taken = run("preview", tmp_path / "m.fdsl", "--no-open", "--port", server.port)
    assert taken.status == 2 and "port-unavailable" in taken.err
    missing = run("preview", tmp_path / "none.fdsl", "--no-open")
    assert missing.status == 2 and "none.fdsl" in missing.err
