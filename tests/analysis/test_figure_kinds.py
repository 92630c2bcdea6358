"""The registry of figures agrees with the rules that compute them."""

import pytest
from pytest import approx

import fdsl
from fdsl.analysis.figure_rules import RULES, Rule
from fdsl.base.wording import LANGUAGES, catalogue_section, translate
from fdsl.model.figure_kinds import FIGURES, FigureKind, Parameter
from tests.helpers import analyze

MODEL = """
    let mission = 100
    let q = 0.1
    tree T = a or b and c
    event a = q  event b = observed(trials = 10, failures = 2)
    event c = exponential(rate = -ln(0.7) / 100, time = mission)
"""
KINDS = pytest.mark.parametrize("kind", FIGURES.values(), ids=FIGURES)


def required(kind, **options):
    sequences = "event_tree E { sequence Lost = T  sequence Kept = not T }"
    subject = f"{sequences} require E.Lost" if kind.name == "probability" else "require T"
    if kind.name == "mttf":  # That of `T` is infinite.
        subject = "tree U = a or d  event d = exponential(rate = 1, time = mission)  require U"
    return analyze(f"{MODEL} {subject}.{kind.usage} <= 10", **options).requirements[0]


def test_every_figure_has_a_rule_and_every_rule_a_figure():
    assert set(RULES) == set(FIGURES)


@KINDS
def test_a_figure_has_its_words(kind):
    for phrase in (kind.title, kind.meaning):
        assert len({translate(phrase, language) for language in LANGUAGES}) == len(LANGUAGES)


@KINDS
def test_a_cut_off_decides_a_requirement_on_just_the_bounded_figures(kind):
    assert required(kind).holds
    assert required(kind, cutoff=1e-10).holds == kind.bounded


@KINDS
def test_a_figure_moves_with_an_event_as_its_traits_say(kind):
    before, after = (required(kind, overrides={"q": q}).value for q in (0.1, 0.5))
    assert (before == after) == kind.structural
    assert before <= after or not kind.monotone


def test_a_figure_that_is_added_is_known_everywhere(monkeypatch):
    rule = Rule(lambda figures, figure: 1 - figures.exact(figure.gate))
    monkeypatch.setitem(FIGURES, "success", FigureKind("success"))
    monkeypatch.setitem(RULES, "success", rule)
    monkeypatch.setitem(catalogue_section("en", "figures"), "success", {"title": "success"})
    text = f"{MODEL} require T.success >= 0.8  claim T.success = 0.846"
    old, new = fdsl.loads(text), fdsl.loads(text.replace("q = 0.1", "q = 0.5"))

    results = fdsl.analyze(old)
    assert results.passes and results.claims[0].holds
    assert results.to_dict()["trees"]["T"]["figures"] == {"success": {"value": approx(0.9 * 0.94)}}
    assert "T.success" in results.to_markdown() and "T.success" in results.to_html()
    assert fdsl.diff(old, new).requirements[0].newly_fails
    assert not fdsl.improve(new).plans[0].met


def test_a_probability_that_is_added_is_shown_beside_its_limit(monkeypatch):
    rule = Rule(lambda figures, figure: figures.exact(figure.gate) / figure.arguments[0][1])
    kind = FigureKind("each", (Parameter("among", "number", "2"),), probability=True)
    monkeypatch.setitem(FIGURES, "each", kind)
    monkeypatch.setitem(RULES, "each", rule)
    monkeypatch.setitem(catalogue_section("en", "figures"), "each", {"title": "per unit"})
    results = analyze(f"{MODEL} require T.each(among = 2) <= 0.1")
    assert results.trees["T"].figures["each(among = 2)"].value == approx(0.077)
    assert "per unit 0.0770" in results.to_markdown() and "per unit" in results.to_html()


def test_a_figure_that_is_added_does_not_hide_a_gate(monkeypatch):
    monkeypatch.setitem(FIGURES, "success", FigureKind("success"))
    text = "tree T = success or b { gate success = a }  event a = 0.1  event b = 0.2"
    assert analyze(f"{text} require T.success < 1").requirements[0].value == 0.1
