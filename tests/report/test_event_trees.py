"""An event tree in each format, and in the commands."""

import io
import re
import zipfile
from xml.etree import ElementTree

import pytest

from tests.helpers import analyze, run
from tests.reference import GAS_LEAK

NEVER = GAS_LEAK.replace(
    "  sequence Fire", "  sequence Never = Unseen and not Unseen\n  sequence Fire"
)


def texts(svg, role):
    found = ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    return [each for each in found if each.get("class") == role]


def test_the_diagram_has_a_column_for_each_barrier_and_success_upwards():
    svg = analyze(NEVER).event_trees["Leak"].to_svg()
    names = sorted(texts(svg, "name"), key=lambda x: (float(x.get("y")), float(x.get("x"))))
    assert [each.text for each in names] == [
        *("leak", "Unseen", "StuckOpen", "NoBlowdown"),
        *("Isolated", "Vented", "Fire", "Fire"),
    ]
    assert [each.text for each in texts(svg, "figure")][-4:] == [
        *("1.90e-4", "3.80e-6"),
        *("0.0510", "1.02e-3"),
    ]
    assert "1 sequence cannot occur" in svg


def test_a_long_event_tree_is_paged_with_every_path_once():
    events = "".join(f"event b{at} = 0.1\n" for at in range(6))
    body = "sequence Odd = xor(b0, b1, b2, b3, b4, b5)  sequence Even = not Odd"
    text = f'{events}event_tree E "<&>" {{ {body} }}'
    svg = analyze(text).event_trees["E"].to_svg()
    assert len(texts(svg, "figure")) == 64
    assert "Sheet 3 of 3" in svg


def test_past_the_limit_only_the_diagram_is_left_out(monkeypatch):
    monkeypatch.setattr("fdsl.base.limits.DRAWN_PATHS", 3)
    page = analyze(GAS_LEAK).to_html()
    assert "so it is not drawn" in page
    assert "0.0511" in page


@pytest.mark.parametrize("language", ["en", "zh"])
def test_on_the_page_headings_lead_to_fault_trees_and_ends_to_sequences(language):
    page = analyze(NEVER).to_html(language=language)
    diagram = re.search(r'<div class="event-tree".*?</svg>', page, re.DOTALL)[0]
    links = re.findall(r'href="#([^"]+)"', diagram)
    assert links[:4] == ["tree-Unseen", "tree-StuckOpen", "tree-NoBlowdown", "tree-Leak.Isolated"]
    assert all(f'<section id="{each}"' in page for each in links)


def test_what_cannot_occur_is_counted_and_folded_away():
    report = analyze(NEVER).to_markdown()
    assert "1 sequence cannot occur: `Never`" in report
    assert "Leak.Never" not in report


@pytest.mark.slow
def test_the_documents_hold_the_sequences():
    results = analyze(GAS_LEAK)
    for content in (results.to_docx(), results.to_xlsx()):
        with zipfile.ZipFile(io.BytesIO(content)) as package:
            assert any(b"Conditional probability" in package.read(n) for n in package.namelist())
    assert results.to_pdf().startswith(b"%PDF")


def test_the_commands_take_an_event_tree_or_a_sequence(tmp_path):
    (model := tmp_path / "leak.fdsl").write_text(GAS_LEAK)
    assert run("fmt", "--check", model).status == 0
    assert run("draw", model, "-o", tmp_path / "leak.svg").status == 0
    assert "Isolated" in (tmp_path / "leak.svg").read_text("utf-8")
    assert "cannot be written as .dot" in run("draw", model, "-o", tmp_path / "leak.dot").err
    assert "Unseen.sensor" in run("cutsets", model, "--tree", "Leak.Fire").out
    alone = run("report", model, "--tree", "Leak", "--format", "json").json
    assert ([*alone["trees"]], [*alone["event_trees"]]) == ([], ["Leak"])
    assert "event_trees" not in run("report", model, "--tree", "Unseen", "--format", "json").json
    assert run("build", model, "-o", tmp_path / "out").status == 0
    written = {each.name for each in (tmp_path / "out").iterdir()}
    assert {"Leak.event-tree.svg", "Leak.Fire.svg", "Leak.Fire.cutsets.csv"} <= written
