"""Reading and writing Galileo files."""

import csv
import math
from pathlib import Path

import pytest
from pytest import approx

import fdsl
from tests.helpers import codes, run
from tests.reference import REFERENCE, reference

ANSWERS = REFERENCE / "dynamic" / "answers.csv"
ROWS = list(csv.DictReader(ANSWERS.read_text("utf-8").splitlines())) if ANSWERS.exists() else []
EVENTS = "A lambda=1; B lambda=2; C lambda=3; S lambda=4 dorm=0;"


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def top_of(file, time=1.0):
    found = fdsl.analyze(fdsl.load(file), {"mission_time": time}, importance=False, cut_sets=False)
    (tree,) = found.trees.values()
    return tree


def saved(text, name="tree.dft"):
    Path(name).write_text(text, "utf-8")
    return name


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(r, id=r["file"], marks=[pytest.mark.slow] * ("ftpp_s" in r["file"]))
        for r in ROWS
    ]
    or [None],
)
def test_a_public_tree_has_its_answer_also_after_each_conversion(row):
    file = reference("dynamic") / "trees" / row["file"]
    assert run("convert", file, "-o", "tree.fdsl").status == 0
    assert run("convert", "tree.fdsl", "-o", "again.dft").status == 0
    ends = [float(row["unreliability"]), float(row["unreliability_max"] or row["unreliability"])]
    for each in (file, "tree.fdsl", "again.dft"):
        tree = top_of(each, float(row["time"]))
        exact, bounds = tree.probability.exact, tree.probability.bounds
        assert (exact is None) == bool(row["unreliability_max"])
        assert ([bounds.lower, bounds.upper] if bounds else [exact] * 2) == approx(ends, rel=1e-9)
        assert not row["mttf"] or tree.mttf == approx(float(row["mttf"]), rel=1e-9)


@pytest.mark.parametrize("name", ["qvbs_ftpp.2-2-false.dft", "storm_all_gates.dft"])
def test_the_public_trees_that_have_no_meaning_are_refused(name):
    assert run("check", reference("dynamic/trees/refuse") / name).status == 2


@pytest.mark.parametrize(
    ("statements", "code", "words"),
    [
        ("T or A G; G or T B;", "cycle", "T → G"),
        ("T or A Z;", "unknown-name", "`Z`"),
        ("T or A B; A lambda=2;", "duplicate-name", "`A`"),
        ("T 2of4 A B C;", "bad-vote", "2of4"),
        ("T vot4 A B C;", "bad-vote", "4"),
        ("T or A X; X lambda=1 dorm=1.5;", "bad-number", "dorm"),
        ("T or A X; X prob=1.5;", "bad-number", "prob"),
        ("T or A X; X lambda=-1;", "bad-number", "lambda"),
        ("T or A B; D pdep=2 A B;", "bad-number", "pdep"),
        ("T or A G; G and B C; D fdep A G;", "wrong-kind", "`G`"),
        ("T fdep A B;", "unsupported", "top"),
        ("T seq A B;", "unsupported", "top"),
        ("T wsp A G H; G or B S; H or C S;", "bad-spare", "overlap"),
        ("T and G H; G wsp A S; H wsp A B;", "bad-spare", "first input"),
        ("T and G H; G wsp A S; H wsp B A;", "bad-spare", "first input"),
        ("T wsp G S; G and A X; X prob=1;", "bad-spare", "certain"),
        ("T or X; X lambda=1 repair=2;", "unsupported", "repair"),
        ("T or A; I 2insp4 A;", "unsupported", "insp"),
        ("T or A; R rdep=2 A B;", "unsupported", "rdep"),
        ("T or X; X lambda=1 repl=2;", "unsupported", "repl"),
        ("T or X; X aph=file;", "unsupported", "aph"),
        ("param x; T or A;", "unsupported", "param"),
        *[(f"T {w} A B;", "unsupported", w) for w in ("pand-excl", "pand<", "por-excl", "por<")],
        ("T or X; X lambda=1 cov=0.9;", "unsupported", "cov"),
        ("T or X; X lambda=1 res=0.5;", "unsupported", "res"),
        ("T wsp A X; X lambda=1 phases=2 dorm=0.5;", "bad-part", "stages"),
        ("T or X; X lambda=1 phases=2; D fdep A X;", "bad-part", "stages"),
        ("T or X; X lambda=1 phases=2; R seq A X;", "bad-part", "stages"),
        ("T and G H C; G wsp P S; H wsp Q S; P or A C; Q or B C;", "bad-spare", "same step"),
        ("T or G S; G wsp A S;", "bad-spare", "cannot be dormant"),
        ("T wsp A G; G wsp B S; H and G S;", "bad-spare", "cannot be dormant"),
        ("T or B\nX lambda=1; X lambda=1;", "syntax", "lambda=1"),
        ("T or A; X lambda=1 prob=0.5;", "syntax", "either"),
        ("T or A; X lambda=1 lambda=2;", "syntax", "twice"),
        ("T or A; X lambda=1 colour=2;", "syntax", "colour"),
        ("T or;", "syntax", "no inputs"),
        ("T or A; toplevel A;", "syntax", "toplevel"),
        ('T or "A;', "syntax", "never closed"),
        ("T or A; /* open", "syntax", "never closed"),
    ],
)
def test_a_refusal_names_its_cause_and_its_place(statements, code, words):
    with pytest.raises(fdsl.ModelError) as raised:
        top_of(saved(f"toplevel T;\n{statements}\n{EVENTS}\n"))
    found = [each for each in raised.value.diagnostics if each.severity == "error"]
    assert any(each.code == code and words in each.message and each.span for each in found), found


def test_names_comments_and_synonyms():
    text = """// A note
    toplevel "top-1"; /* another
    note */ "top-1" pand<= "a'" mission_time D;
    D fdep "and" mission_time; "and" lambda = 0;
    "a'" lambda=1.0E0 dorm=0 phases=1 repl=1 interval=3; mission_time lambda=.2e1;"""
    assert run("convert", saved(text), "-o", "tree.fdsl").status == 0
    for file in ("tree.dft", "tree.fdsl"):
        found = fdsl.analyze(fdsl.load(file)).trees["top-1"]
        assert found.probability.exact == approx(1 - math.exp(-2) - 2 / 3 * (1 - math.exp(-3)))


def test_an_event_may_be_the_top():
    tree = top_of(saved("toplevel A; A lambda=2; B lambda=1; D fdep B A;"))
    assert (tree.name, tree.probability.exact, tree.mttf) == (
        "A",
        approx(1 - math.exp(-3)),
        approx(1 / 3),
    )


def test_only_dorm_decides_how_a_spare_ages():
    model = fdsl.load(saved("toplevel T; T csp A B; A lambda=1; B lambda=1;"))
    assert codes(model.diagnostics) == ["spare-keyword"]
    assert top_of("tree.dft").mttf == approx(1.5)


def test_a_model_of_our_own_keeps_its_answer_as_galileo():
    text = """let mission = 2 h
    house Open = false
    tree T "Top" = `main line` and (spare(a, b) or Open) or inhibit(a2, cold)
    event `main line` = 0.3
    condition cold = 0.5
    event a = exponential(rate = 1/h, time = mission)
    event a2 = erlang(rate = 1/h, stages = 2, time = mission)
    event b = exponential(rate = 1/h, time = mission, dormancy = 0)"""
    done = run("convert", saved(text, "tree.fdsl"), "-o", "tree.dft")
    assert done.err.count("[not-converted]") == 2
    two_stages = 1 - 3 * math.exp(-2)
    expected = 1 - (1 - 0.3 * two_stages) * (1 - 0.5 * two_stages)
    assert run("convert", "tree.dft", "-o", "again.fdsl").status == 0
    for file in ("tree.dft", "again.fdsl"):
        assert fdsl.analyze(fdsl.load(file)).trees["T"].probability.exact == approx(expected)


def test_a_top_that_another_gate_uses_is_still_written():
    text = f"toplevel T; T and A B; U or T C; D fdep S A A; {EVENTS}"
    assert run("convert", saved(text), "-o", "tree.fdsl").status == 0
    assert run("convert", "tree.fdsl", "-o", "again.dft").status == 0
    assert top_of("again.dft").probability.exact == approx(math.expm1(-5) * math.expm1(-2))


@pytest.mark.parametrize(
    ("text", "output", "words"),
    [
        ("tree T = pand(a, b)", "x.xml", "no form for `pand`"),
        ("tree T = pand(a, b, order_factor = 1)", "x.xml", "no form for `pand`"),
        ("tree T = a or b\ndependency D = exclusive([a, b])", "x.xml", "`exclusive`"),
        ("tree T = spare(a, b)", "x.csv", "spare"),
        ("tree T = a and b\ndependency D = triggers(a, [b])", "x.csv", "dependency `D`"),
        ("tree T = pand(a, b, order_factor = 1)", "x.dft", "order_factor"),
        (
            "tree T = spare(a, b)\ncommon_cause G = beta_factor([a, b], beta = 0.1, split = rate)",
            "x.dft",
            "`G[a,b]`",
        ),
        ("tree T = a and not b", "x.dft", "no form for the gate"),
        ("tree T = a\ntree U = b", "x.dft", "one top event"),
        ("tree T = a or b or c\nevent c = exponential(rate = 1, time = 2)", "x.dft", "one time"),
        ("tree T = a or b or c\nevent c = weibull(scale = 1, shape = 2, time = 1)", "x.dft", "`c`"),
    ],
)
def test_an_export_that_would_change_a_figure_is_refused(text, output, words):
    events = "".join(f"\nevent {name} = exponential(rate = 1, time = 1)" for name in "ab")
    done = run("convert", saved(text + events, "tree.fdsl"), "-o", output)
    assert done.status == 2 and words in done.err
