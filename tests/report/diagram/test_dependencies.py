"""Dependencies, which follow a tree on sheets of their own."""

import pytest

import fdsl
from fdsl.report.diagram import dot
from tests.analysis.dynamic.plain_solver import random_tree
from tests.report.diagram.geometry import having, origin, said
from tests.report.diagram.test_layout import all_faults
from tests.report.diagram.trees import FOR_DRAWING, analyse, drawn, events, names, nodes

LAW = "exponential(rate = 1, time = 1)"
TEXT = f"""{events(7, LAW)}
tree T = e0 and e1 or e2 and e3
tree U = e6
gate Cause = e4 and e5
dependency Flood = triggers(Cause, [e0, e1], probability = 0.3)
dependency Wear = in_order([e3, e2])
dependency Modes = exclusive([e1, e2])
dependency Elsewhere = triggers(e0, [e6])"""


def under(pages, name):
    """The names below it, from left to right."""
    (gate,) = [each for each in nodes(pages, name) if having(each, "gate")]
    below = [each for each in nodes(pages) if each.get("data-parent") == gate.get("id")]
    return [each.get("data-name") for each in sorted(below, key=origin)]


def test_each_dependency_that_acts_on_the_tree_has_its_symbol_and_its_members():
    pages = drawn(TEXT)
    marks = {n: said(nodes(pages, n)[0], "mark") for n in ("Flood", "Wear", "Modes")}
    assert marks == {"Flood": ["PDEP"], "Wear": ["SEQ"], "Modes": ["MUTEX"]}
    assert under(pages, "Flood") == ["Cause", "e0", "e1"]
    assert under(pages, "Cause") == ["e4", "e5"]
    assert said(nodes(pages, "Cause")[0], "figure") == ["0.400"]
    assert under(pages, "Wear") == ["e3", "e2"]
    assert not nodes(pages, "Elsewhere")
    assert "Functional dependency PDEP" in dot(analyse(TEXT), "T")


def test_a_wide_trigger_loses_no_dependant():
    listed = names(90)
    text = f"{events(91)}tree T = e0\ndependency D = triggers(e90, [{', '.join(listed)}])"
    assert all_faults(analyse(text)) == []
    assert {each.get("data-name") for each in nodes(drawn(text))} >= {*listed, "e90"}


@pytest.mark.parametrize("seed", range(12))
def test_nothing_overlaps_in_a_random_dynamic_tree(seed, tmp_path):
    (tmp_path / "tree.dft").write_text(random_tree(seed).galileo())
    results = fdsl.analyze(fdsl.load(tmp_path / "tree.dft"), **FOR_DRAWING)
    assert all_faults(results, language=["en", "zh"][seed % 2]) == []


def test_the_label_of_an_order_factor_is_in_the_readers_language():
    pages = drawn(f"{events(2)}tree T = pand(e0, e1, order_factor = 1)", language="zh")
    assert "顺序" in "".join(said(nodes(pages, "T.order_factor[T]")[0], "label"))
