"""An event without a number is never taken as 0, 1 or NaN."""

import json
from pathlib import Path

import pytest

import fdsl
from fdsl.model.figure_kinds import FIGURES
from tests.helpers import run

MODEL = """
let mission = 100
tree T = pump or (mains and battery) or Known
tree Known = x and y
event pump "Pump fails"
undeveloped mains because "no data yet"
event battery = exponential(rate = lognormal(median = 1e-3, error_factor = 3), time = mission)
event x = 0.1
event y = 0.2
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(text, name="m.fdsl"):
    Path(name).write_text(text, "utf-8")
    return name


def analysed(text, **options):
    return fdsl.analyze(fdsl.load(saved(text)), **options)


@pytest.mark.parametrize("options", [{}, {"cutoff": 0.5}])
def test_a_tree_keeps_what_follows_from_its_logic(options):
    results = analysed(MODEL, **options)
    tree = results.trees["T"]
    assert set(vars(tree.probability).values()) == {None}
    assert tree.unnumbered == ("pump", "mains") and results.events["pump"].probability is None
    assert [(each.events, each.probability, each.share) for each in tree.cut_sets.listed] == [
        (("pump",), None, None),
        (("battery", "mains"), None, None),
        (("x", "y"), 0.02, None),
    ]
    assert [each.events for each in tree.cut_sets.single_points] == [("pump",)]
    assert {k: v for k, v in vars(tree.importance["pump"]).items() if v is not None} == {
        "structural": 9 / 16
    }


def test_other_trees_keep_their_figures():
    assert analysed(MODEL).trees["Known"].probability.exact == pytest.approx(0.02)
    bounds = analysed(MODEL, cutoff=1e-9).trees["Known"].probability.bounds
    assert (bounds.lower, bounds.upper) == pytest.approx((0.02, 0.02))


def test_a_short_list_has_the_lowest_orders():
    listed = analysed(MODEL, top=1).trees["T"].cut_sets.listed
    assert [each.events for each in listed] == [("pump",)]


@pytest.mark.parametrize("options", [{}, {"cutoff": 1e-9}])
@pytest.mark.parametrize(
    "kind", [k for k in FIGURES.values() if not k.structural], ids=lambda k: k.name
)
def test_no_requirement_holds_on_a_figure_that_needs_the_number(kind, options):
    tests = [f"require T.{kind.usage} {test}" for test in ("<= 1e9", ">= 0", "!= 7")]
    results = analysed(MODEL + "\n".join(tests), **options)
    assert [(each.holds, each.value) for each in results.requirements] == [(False, None)] * 3


def test_structural_requirements_are_tested_and_claims_stay_open():
    results = analysed(f"{MODEL}require T.min_order == 1 require 1 - T >= 0 claim T = 0.02")
    assert [each.holds for each in results.requirements] == [True, False]
    assert (results.claims[0].holds, results.claims[0].computed) == (None, None)


def test_a_case_that_switches_the_event_off_has_its_probability():
    text = "tree T = a or (h and b) event a = 0.1 event b house h = true case off { h = false }"
    results = analysed(text)
    assert results.trees["T"].probability.exact is None
    assert results.cases["off"].trees["T"].probability.exact == 0.1


def test_copies_and_common_cause_carry_the_lack_of_a_number():
    group = "common_cause g = beta_factor([a, b], beta = 0.1)"
    results = analysed(f"tree P = a and b {{ event a event b {group} }} tree T = copy(P)")
    assert results.trees["T"].probability.exact is None
    assert results.trees["T"].cut_sets.by_order == {1: 1, 2: 1}
    with pytest.raises(fdsl.ModelError, match="another member has one"):
        analysed(f"tree T = a and b event a = 0.1 event b {group}")


@pytest.mark.parametrize("language", ["en", "zh"])
def test_no_file_of_a_build_shows_nan(language):
    run("build", saved(f"{MODEL}require T <= 1"), "-o", "out", "--lang", language)
    texts = [file.read_text("utf-8") for file in Path("out").rglob("*.*") if file.suffix != ".html"]
    assert len(texts) > 4 and not [text for text in texts if "nan" in text.lower().split()]
    report = json.loads(Path("out/report.json").read_text("utf-8"))
    assert report["events"]["pump"]["probability"] is None and not report["passes"]
    again = analysed('import csv("out/events.csv") tree T = pump and mains')
    assert again.trees["T"].unnumbered == ("pump", "mains")


def test_a_build_may_replace_its_own_list_of_such_events():
    for text in ("tree T = a event a", "tree T = a event a = 0.1"):
        assert run("build", saved(text), "-o", "out").status == 0


def test_cutsets_leaves_the_probability_blank_and_refuses_a_cutoff():
    lines = run("cutsets", saved(MODEL), "--tree", "T").out.splitlines()
    assert sorted(lines[1:]) == ["1,,pump", "2,,mains battery", "2,0.02,x y"]
    refused = run("cutsets", "m.fdsl", "--tree", "T", "--cutoff", "1e-9")
    assert refused.status == 2 and "`pump` has none" in refused.err


def test_diff_tells_no_change_that_it_cannot_know():
    given = MODEL.replace('fails"', 'fails" = 0.5').replace("mains because", "mains = 0 because")
    files = saved(MODEL), saved(given, "new.fdsl")
    tree = json.loads(run("diff", *files, "--format", "json").out)["trees"]["T"]
    assert (tree["status"], tree["old"], tree["change"]) == ("changed", None, None)
    assert tree["new"] == pytest.approx(0.51) and tree["causes"] == []
    assert "unknown" in run("diff", *files).out
    assert not json.loads(run("diff", "m.fdsl", "m.fdsl", "--format", "json").out)["changed"]


def test_improve_ranks_and_plans_nothing_on_such_a_tree():
    ran = run("improve", saved(f"{MODEL}require T <= 0.5"), "--format", "json")
    found = json.loads(ran.out)
    assert list(found["trees"]) == ["Known"] and not found["plans"] and not found["passes"]


def test_open_psa_and_the_formatter_keep_it():
    assert run("convert", saved(MODEL), "-o", "m.xml").status == 0
    assert run("convert", "m.xml", "-o", "back.fdsl").status == 0
    assert run("fmt", "--check", "back.fdsl").status == 0
    assert fdsl.analyze(fdsl.load("back.fdsl")).trees["T"].unnumbered == ("pump", "mains")
