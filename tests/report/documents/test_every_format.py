"""What holds for the Word file, the PDF and the workbook alike."""

import time
from typing import NamedTuple, get_args

import pytest

from fdsl.base.equations import equation
from fdsl.base.plots import Axis, Line, Panel, Plot
from fdsl.report import document as blocks
from fdsl.report.sections.paged_report import paged_report
from tests.helpers import analyze
from tests.report.documents.opening import pdf_text, report_of, word_text, workbook_text
from tests.report.samples import AWKWARD, solved

READERS = [word_text, pdf_text, workbook_text]
SEEN = "Seen"
FIGURE = blocks.Piece("0.5", "number", 0.5)
SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 40"><path d="M0 0h90v40z"/></svg>'
STEP = blocks.Step("P1", SEEN, "", FIGURE)
SAMPLES = [
    blocks.Section("inner", SEEN, []),
    blocks.Table([blocks.Column("name", "Name")], [[SEEN]]),
    blocks.Paragraph(SEEN),
    blocks.Facts([("Fact", SEEN)]),
    blocks.Prose(SEEN),
    blocks.Entry("Head", [blocks.Paragraph(SEEN)]),
    blocks.Equations([equation(f"{SEEN} = 1")]),
    blocks.Tiles([blocks.Tile(SEEN, "1", "pass", ())]),
    blocks.Derivations([blocks.Derivation(FIGURE, "", "", [STEP], "", FIGURE, "")]),
    blocks.Ranking((SEEN, "b", "c"), [(FIGURE, blocks.Bar(FIGURE, 1), blocks.Bar(FIGURE, 0))]),
    blocks.Chart(Plot("Plot", [Panel(Axis("x"), Axis("y"), [Line([0, 1], [0, 1])])]), SEEN),
    blocks.Diagram("T", [blocks.Sheet(1, "T", 90, 40, SVG, "s1")], SEEN),
    blocks.Signatures(["Role", "Name"], [SEEN]),
]
FOR_PAPER = (blocks.Ranking, blocks.Chart, blocks.Diagram, blocks.Signatures)


def test_every_kind_of_block_has_a_sample():
    assert {*map(type, SAMPLES)} == {*get_args(blocks.Block)}


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("block", SAMPLES, ids=lambda block: type(block).__name__)
def test_no_block_vanishes(block, read):
    is_shown = read is not workbook_text or not isinstance(block, FOR_PAPER)
    assert (SEEN in read(report_of(block))) == is_shown


@pytest.mark.parametrize("read", READERS)
def test_an_unknown_block_is_a_loud_fault(read):
    class Novelty(NamedTuple):
        text: str

    with pytest.raises(AssertionError, match="Novelty"):
        read(report_of(Novelty("new")))


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("label", ["=HYPERLINK(1) #read(1) <w:br/>", "<r><t>$x$ _x0041_</t></r>"])
def test_a_label_stays_text(read, label):
    results = solved(f'tree T = a\nevent a "{label}" = 0.1')
    text = read(paged_report(results, "en", 3, whole=read is workbook_text))
    assert label.replace(" ", "") in "".join(text.split()).replace("_x005F", "")


@pytest.mark.parametrize("read", READERS)
def test_control_characters_are_spelt_out(read):
    text = read(paged_report(solved(AWKWARD), "en", 3, whole=read is workbook_text))
    assert "\\x1b[2J\\u202e" in text.replace("\u200b", "")


@pytest.mark.parametrize("method", ["to_docx", "to_pdf", "to_xlsx"])
def test_the_same_model_gives_the_same_bytes_on_another_day(method, monkeypatch):
    model = "tree T = a or b\nevent a = 0.1\nevent b = 0.2"
    first = getattr(analyze(model), method)()
    monkeypatch.setattr(time, "time", lambda now=time.time: now() + 1e6)
    assert getattr(analyze(model), method)() == first
    assert time.strftime("%Y-%m-%d").encode() not in first
