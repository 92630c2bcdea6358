"""A writer sees a Document and nothing else, so a new format is one more writer."""

import ast
import dataclasses
import math
from collections.abc import Mapping
from functools import cache

import lxml.html
import pytest
from jinja2 import Template

from fdsl.report import document as blocks
from fdsl.report.sections.paged_report import paged_report
from fdsl.report.writers.markdown import as_markdown
from fdsl.report.writers.page import as_html
from fdsl.report.writers.text import as_text
from tests.reference import ROOT
from tests.report.samples import PROJECT, solved

UPSTREAM = ("analysis", "model", "compiler", "assess", "report.sections")
WRITERS = sorted((ROOT / "fdsl/report/writers").rglob("*.py"))
DATA = {"builtins", "fdsl.report.document", "fdsl.base.plots", "fdsl.base.equations"}
DATA |= {"fdsl.base.wording"}


@cache
def imported_by(file):
    """Our own files that it imports anywhere, with the packages that they stand in."""
    names = set()
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names |= {prefix + alias.name for alias in node.names}
    steps = [name.split(".") for name in names if name.startswith("fdsl.")]
    paths = {ROOT.joinpath(*each[:end]) for each in steps for end in range(2, len(each) + 1)}
    files = (file for path in paths for file in (path.with_suffix(".py"), path / "__init__.py"))
    return {file for file in files if file.exists()}


def upstream_of(file):
    reached, pending = {file}, [file]
    while pending:
        found = imported_by(pending.pop()) - reached
        reached |= found
        pending += found
    names = (".".join(each.relative_to(ROOT / "fdsl").parts) for each in reached)
    return sorted(name for name in names if name.startswith(tuple(f"{x}." for x in UPSTREAM)))


@pytest.mark.parametrize("writer", WRITERS, ids=lambda file: file.name)
def test_a_writer_imports_neither_results_nor_model_even_indirectly(writer):
    assert upstream_of(writer) == []


def test_an_indirect_import_is_seen():
    assert "model.types.py" in upstream_of(ROOT / "fdsl/report/outputs.py")


@pytest.fixture(scope="module")
def report():
    assessed = "assess R = binomial(trials = 22, confidence = 0.9)"
    return paged_report(solved(f"{PROJECT}\n{assessed}"), "en", 3)


def values_in(value):
    yield value
    if dataclasses.is_dataclass(value):
        value = vars(value)
    if isinstance(value, Mapping):
        value = [*value.items()]
    if isinstance(value, list | tuple):
        for each in value:
            yield from values_in(each)


def test_a_document_is_plain_data_with_no_html(report):
    values = [*values_in(report)]
    assert {type(each).__module__ for each in values} <= DATA
    assert not any(map(callable, values))
    drawn = {each.svg for each in values if isinstance(each, blocks.Sheet)}
    assert {each for each in values if isinstance(each, str) and "</" in each} == drawn


def test_the_templates_are_given_nothing_from_upstream(report, monkeypatch):
    given, render = {}, Template.render

    def recorded(template, **values):
        given.update(values, **template.globals)
        return render(template, **values)

    monkeypatch.setattr(Template, "render", recorded)
    as_html(report)
    assert given["document"] is report
    homes = {type(each).__module__ for each in values_in(given)}
    assert not [home for home in homes if home.removeprefix("fdsl.").startswith(UPSTREAM)]


def test_every_table_and_picture_has_a_caption(report):
    kinds = (blocks.Table, blocks.Ranking, blocks.Diagram, blocks.Chart)
    shown = [each for each in blocks.walk(report.blocks) if isinstance(each, kinds)]
    assert {*map(type, shown)} == {*kinds}
    assert all(each.caption for each in shown)
    assert "Cooling · Minimal cut sets" in [each.caption for each in shown]


def test_the_first_term_can_be_redone_from_the_documents_values_alone(report):
    tables = [each for each in blocks.walk(report.blocks) if isinstance(each, blocks.Table)]

    def column(table, key):
        return [row[[each.key for each in table.columns].index(key)] for row in table.rows]

    events = next(each for each in tables if each.caption == "Events and values")
    pairs = zip(column(events, "event"), column(events, "probability"), strict=True)
    chances = {name.text: figure.value for name, figure in pairs}
    cut_sets = next(each for each in tables if each.kind == "cut-sets")
    products = [
        math.prod(chances[x.text] for x in cell[::2]) for cell in column(cut_sets, "events")
    ]
    assert sum(products) == pytest.approx(cut_sets.totals[-1][1].value, rel=1e-12)


def shown_on_a_page(document):
    return lxml.html.fromstring(as_html(document)).text_content()


@pytest.mark.parametrize("write", [as_text, as_markdown, shown_on_a_page])
def test_a_writer_prints_what_the_document_says_and_no_figure_of_its_own(write):
    table = blocks.Table(
        [blocks.Column("value", "Odds")], [[blocks.Piece("slim", "number", 0.375)]]
    )
    entry = blocks.Entry("Valves", [blocks.Paragraph("They stick")])
    section = blocks.Section("tree", "Pumps", [table, entry])
    written = write(blocks.Document("Review", "en", [section]))
    assert all(words in written for words in ("Review", "Pumps", "slim", "Valves", "They stick"))
    assert "0.375" not in written
