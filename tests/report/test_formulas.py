import re
from xml.etree import ElementTree

import pytest

from fdsl.analysis.structure_functions import tree_formulas
from fdsl.base import limits
from fdsl.report.equations import mathml
from fdsl.report.logic_formulas import TEXT_WIDTH, Printer
from tests.report.samples import AWKWARD, SCRIPT, handbook_example, product_of_sums, solved

EVENTS = "event a = 0.1 event b = 0.2 event c = 0.3"


def printer(results, tree="T", language="en"):
    return Printer(results.model, tree_formulas(results.model, results.trees[tree]), language)


def equations(text):
    return [line for line in text.replace("\n   ", "").splitlines() if line and line[0] != "#"]


def test_events_keep_the_order_of_the_model():
    structure, polynomial = equations(printer(handbook_example(), "T11").text())
    assert (
        structure == "T11 = (x1 or x2 or x3 or x4) and (x5 or x6 or x7 or x8 or x9 or x10 or x11)"
    )
    assert polynomial.startswith("T11.first_term = x1*x5 + x1*x6 + ")
    assert polynomial.endswith(" + x4*x10 + x4*x11")


def test_events_of_another_tree_keep_its_name():
    assert "T11.x5" in printer(handbook_example(), "T21").text()


@pytest.mark.parametrize(
    "formula",
    ["a or (b and not c)", "not (a or b) and c", "atleast(2, a, b and c, c)", "xor(a, b)"],
)
def test_the_text_is_the_language(formula):
    assert equations(printer(solved(f"tree T = {formula} {EVENTS}")).text())[0] == f"T = {formula}"


@pytest.mark.parametrize(("formula", "value"), [("true", 1), ("false", 0)])
def test_a_constant_tree(formula, value):
    text = printer(solved(f"tree T = {formula}")).text()
    assert equations(text) == [f"T = {formula}", f"T.first_term = {value}"]


def test_long_formulas_wrap_and_say_what_they_leave_out():
    text = printer(solved(product_of_sums(3, 7), top=200)).text()
    assert all(len(line) <= TEXT_WIDTH + 4 for line in text.splitlines() if line[:1] != "#")
    assert "there are 143 more" in text
    assert text.endswith("+ …\n")


def test_the_deepest_formula_that_the_language_allows_prints():
    depth = limits.NESTING // 2 - 2
    formula = "".join(f"e{n} {'and' if n % 2 else 'or'} not (" for n in range(depth))
    events = " ".join(f"event e{n} = 0.5" for n in range(depth + 1))
    text = printer(solved(f"tree T = {formula}e{depth}{')' * depth} {events}", gates=False)).text()
    assert equations(text)[0].count("not") == depth


def test_latex_has_subscripts_and_balanced_environments():
    latex = printer(handbook_example(), "T11").latex()
    assert r"T_{11} &= (x_{1} \lor x_{2} \lor x_{3} \lor x_{4}) \land" in latex
    assert latex.count(r"\begin{align*}") == latex.count(r"\end{align*}") == 2


def test_names_stay_text_in_latex():
    results = solved(r"tree T = `\input{x}` or `a_b%c$` event `\input{x}` = .1 event `a_b%c$` = .1")
    assert r"\text{\textbackslash{}input\{x\}} \lor \text{a\_b\%c\$}" in printer(results).latex()


def test_names_stay_text_in_mathml():
    (_, (structure,)), _ = printer(solved(AWKWARD), "../x").equations()
    document = ElementTree.fromstring(f"<p>{mathml(structure).replace('<wbr>', '')}</p>")
    assert {each.tag for each in document.iter()} == {"p", "math", "mi", "mo", "span"}
    assert SCRIPT in [each.text for each in document.iter()]


def test_the_remarks_are_in_the_language_asked_for():
    text = printer(solved(f"tree T = a or b or c {EVENTS}"), language="zh").text()
    assert re.findall("结构函数|首项近似", text) == ["结构函数", "首项近似"]
