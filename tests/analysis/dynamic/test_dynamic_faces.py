"""A dynamic tree in each command."""

from pathlib import Path

import pytest
from pytest import approx

import fdsl
from tests.analysis.dynamic.test_dynamic_figures import model, pand
from tests.helpers import run

TEXT = model(
    """tree T = pand(a, b) or spare(c, d) or por(e, f) or pand(g, h, order_factor = 1 / 2)
dependency D = triggers(e, [c], probability = 0.5)
dependency O = in_order([e, f])
event g = 0.1
event h = 0.2""",
    **dict.fromkeys("abcef", 0.1),
    d="0.1, dormancy = 0",
)


@pytest.fixture(autouse=True)
def with_the_model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.fdsl").write_text(TEXT + "\n")


def test_json_gives_null_with_the_reason():
    tree = run("report", "m.fdsl", "--format", "json").json["trees"]["T"]
    assert tree["probability"]["first_term"] is None
    assert "independent events" in tree["dynamic"]["undefined"]["first_term"]
    sets = {tuple(each["events"]): each.get("constraints") for each in tree["cut_sets"]["listed"]}
    assert sets["a", "b"] == [{"kind": "pand", "names": ["a", "b"]}]


@pytest.mark.parametrize(("language", "words"), [("en", "a before b"), ("zh", "a 先于 b")])
@pytest.mark.parametrize("output", ["r.html", "r.md"])
def test_a_report_words_the_constraints(language, words, output):
    assert run("report", "m.fdsl", "-o", output, "--lang", language).status == 0
    assert words in Path(output).read_text("utf-8")


def test_the_diagram_has_the_symbols_and_a_spares_probability_in_the_system():
    assert run("draw", "m.fdsl", "-o", "t.svg").status == 0
    drawn = Path("t.svg").read_text("utf-8")
    assert all(words in drawn for words in ("Priority AND: from", "Priority OR", "Spare"))
    found = fdsl.analyze(fdsl.load("m.fdsl"), gates=True)
    assert found.gates["d"] < found.events["d"].probability / 10


@pytest.mark.parametrize("arguments", [("formula",), ("cutsets", "--paths")])
def test_what_needs_a_boolean_function_is_refused(arguments):
    done = run(*arguments, "m.fdsl")
    assert done.status == 2 and "`T` is dynamic" in done.err


def test_a_sequence_with_a_dynamic_barrier_has_a_frequency_and_no_warning():
    text = "event_tree E = s {\n sequence Bad = T\n sequence Good = not T\n}\n"
    text += "event s = initiator(rate = 0.5)\ntree T = pand(a, b)"
    found = fdsl.analyze(fdsl.loads(model(text, a=1, b=2)))
    assert found.event_trees["E"].sequences["Bad"].frequency == approx(0.5 * pand(1, 2))
    assert not found.diagnostics


def test_formatting_keeps_the_meaning():
    before = fdsl.analyze(fdsl.load("m.fdsl")).trees["T"].probability
    assert run("fmt", "m.fdsl").status == 0
    assert fdsl.analyze(fdsl.load("m.fdsl")).trees["T"].probability == before


def test_swapping_the_inputs_of_a_pand_is_a_change():
    old, new = (fdsl.loads(model(f"tree T = pand({x})", a=1, b=2)) for x in ("a, b", "b, a"))
    found = fdsl.diff(old, new)
    assert found.trees["T"].change == approx(pand(2, 1) - pand(1, 2))
    assert [each.name for each in found.definitions] == ["T"]
    assert not fdsl.diff(old, old).trees


@pytest.mark.parametrize("form", ["text", "json"])
def test_a_changed_dependency_is_shown(form):
    Path("new.fdsl").write_text(TEXT.replace("[e, f]", "[f, e]"))
    assert "in_order([f, e])" in run("diff", "m.fdsl", "new.fdsl", "--format", form).out


def test_python_draws_what_it_has_analysed():
    found = fdsl.analyze(fdsl.load("m.fdsl"))
    assert "PDEP" in found.trees["T"].to_svg()
    assert "a before b" in found.to_html()
