"""The verdict, the cut sets, the shading and a diff all follow the figure that leads a tree."""

import csv
import math
import random
from itertools import combinations

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import fdsl
from fdsl.syntax.formatter import format_text
from tests.examples import blocks
from tests.helpers import analyze, run
from tests.reference import MODELS, ROOT

# At the stated time `a` has just been tested, so the instant blames `b` and the average `a`.
SAWTOOTH = """
    let life = 1001
    tree T = a or b
    event a = periodic_test(rate = 1e-4, interval = 1000, time = life)
    event b = 1e-3
"""
AVERAGE = "require T.average(over = life) < 0.1"
MEAN_OF_A = (1000 + math.expm1(-0.1) / 1e-4 + 1 + math.expm1(-1e-4) / 1e-4) / 1001


@pytest.mark.parametrize(
    ("statement", "leading"),
    [
        ("", "average(over = life)"),
        ("require T.min_order >= 1", "average(over = life)"),
        ("claim T.frequency = 1e-4", "average(over = life)"),
        ("require T < 1", None),
        ("require T < 1  require 2 * T.peak(over = life).p95 < 1", "peak(over = life)"),
        ("require T.frequency < 1", "frequency"),
    ],
)
def test_the_required_figure_leads_and_otherwise_the_average(statement, leading):
    found = analyze(SAWTOOTH + statement).to_dict()["trees"]["T"]
    assert found.get("leading") == leading


def test_a_sawtooth_with_no_requirement_leads_with_its_average_and_peak():
    file = MODELS / "time/sawtooth_headline.xml"
    verdict = run("report", file).out.partition("Single-point")[0]
    assert "4.40e-3  8.87e-3" in verdict and "3.35e-4" not in verdict
    assert fdsl.analyze(fdsl.load(file)).trees["top"].lead.value == approx(4.40107e-3, rel=1e-6)


def test_the_figure_has_its_own_order_and_shading_and_the_instant_keeps_its_fields():
    results = analyze(SAWTOOTH + AVERAGE, gates=True)
    tree, whole = results.trees["T"], 1 - (1 - MEAN_OF_A) * 0.999
    assert [each.events for each in tree.cut_sets.listed] == [("b",), ("a",)]
    assert [each.events for each in tree.lead.cut_sets.listed] == [("a",), ("b",)]
    assert tree.lead.shares["a"] == approx(1 - 1e-3 / whole)
    assert tree.shares["a"] < 0.1
    listed = results.to_markdown().partition("Minimal cut sets\n")[2]
    assert listed.index("`a`") < listed.index("`b`")


def test_a_picture_is_shaded_by_the_required_figure(tmp_path):
    (tmp_path / "m.fdsl").write_text(SAWTOOTH + "require T.peak(over = life) < 1", "utf-8")
    assert run("draw", tmp_path / "m.fdsl", "-o", tmp_path / "m.svg").status == 0
    picture = (tmp_path / "m.svg").read_text("utf-8")
    assert "for peak" in picture and "99%" in picture and ">0.0952<" in picture


def test_a_gate_that_a_house_holds_true_is_left_unshaded():
    logic = "tree U = a and (G or c) gate G = on or d house on = true event c = 0.1 event d = 0.1"
    assert "G" not in analyze(f"{SAWTOOTH} {logic}", gates=True).trees["U"].lead.gate_shares


@pytest.mark.parametrize("figure", ["average", "frequency"])
def test_the_listed_sets_are_the_greatest_in_the_figures_own_mean(figure):
    chance, times = random.Random(5), (np.arange(6000) + 0.5) / 10
    laws = [(chance.uniform(1e-4, 1e-3), chance.choice([50, 120, 200, 590])) for _ in range(9)]
    events = "\n".join(
        f"event e{n} = periodic_test(rate = {rate}, interval = {interval}, time = life)"
        for n, (rate, interval) in enumerate(laws)
    )
    vote = ", ".join(f"e{n}" for n in range(9))
    text = f"let life = 600 tree T = atleast(3, {vote})\n{events} require T.{figure}(life) < 1"
    q = [-np.expm1(-rate * (times % interval)) for rate, interval in laws]

    def mean(members):
        last = sum(laws[n][0] * (1 - q[n]) / q[n] for n in members) if figure != "average" else 1
        return np.mean(math.prod(q[n] for n in members) * last)

    best = sorted(combinations(range(9), 3), key=mean, reverse=True)[:3]
    listed = analyze(text, top=3).trees["T"].lead.cut_sets.listed
    assert [each.events for each in listed] == [tuple(f"e{n}" for n in each) for each in best]
    assert [each.probability for each in listed] == approx([*map(mean, best)], rel=1e-4)


def test_a_longer_test_interval_is_a_rise_though_the_instant_falls():
    old = SAWTOOTH.replace("interval = 1000", "interval = 600") + AVERAGE
    found = fdsl.diff(fdsl.loads(old), fdsl.loads(SAWTOOTH + AVERAGE))
    change = found.trees["T"]
    assert change.change < 0 < change.figure.change
    assert change.figure.events["a"].new == approx(MEAN_OF_A)
    assert found.to_dict()["trees"]["T"]["figure"]["text"] == "average(over = life)"
    assert "+85." in found.to_markdown()  # From 0.0265 to 0.0493.


@pytest.mark.parametrize(
    "figure",
    ["average(life)", "peak(life)", "frequency", "frequency(life)", "per_mission(10, life)"],
)
def test_the_causes_add_up_to_the_change_of_the_figure(figure):
    old = f"""
        let life = 1000
        tree T = xor(a, b) and c
        event a = periodic_test(rate = 1e-3, interval = 300, time = life, repair_time = 5)
        event b = repairable(rate = 2e-3, repair_time = 20, time = life)
        event c = 0.1
        event d = exponential(rate = 1e-5, time = life)
        require T.{figure} < 1
    """
    new = old.replace("300", "450").replace("and c", "and c or d").replace("1000", "1200")
    change = fdsl.diff(fdsl.loads(old), fdsl.loads(new)).trees["T"].figure
    values = [analyze(text).requirements[0].value for text in (old, new)]
    assert [change.old, change.new] == values
    assert sum(each.effect for each in change.causes) == approx(values[1] - values[0], rel=1e-7)
    assert "c" not in {each.subject for each in change.causes}


def test_a_change_that_no_instant_shows_is_found_also_in_a_case():
    old = "tree T = a  event a = initiator(rate = k * 1e-3)  let k = 1  case Busy { k = 5 }"
    found = fdsl.diff(fdsl.loads(old), fdsl.loads(old.replace("1e-3", "2e-3")))
    assert found.trees["T"].figure.change == approx(1e-3)
    assert found.cases["Busy"]["T"].figure.change == approx(5e-3)


def test_a_diff_gives_a_cut_set_with_an_initiator_its_frequency():
    events = """event leak = initiator(rate = 2e-3/h)  event valve = 0.1  event fan = 0.3
        house bypassed = false  case Repair { bypassed = true }"""
    old = fdsl.loads(f"tree T = leak and valve and fan  {events}")
    new = fdsl.loads(f"tree T = leak and (valve or fan or bypassed)  {events}")
    found = fdsl.diff(old, new)
    figure = found.to_dict()["trees"]["T"]["figure"]
    assert [each["probability"] for each in figure["gained"]] == approx([6e-4, 2e-4])
    assert [each["probability"] for each in figure["lost"]] == approx([6e-5])
    [point] = found.cases["Repair"]["T"].figure.cut_sets.new_single_points
    assert (point.events, point.probability) == (("leak",), approx(2e-3))
    text = found.to_markdown()
    assert "6.00e-4/h" in text
    assert "Probability" not in text


@pytest.mark.parametrize("old", ["tree T = leak and v0", "tree Other = leak"])
def test_a_diff_lists_the_most_frequent_of_many_new_cut_sets(old):
    valves = {f"v{at}": (at * 17 % 41 + 1) / 1000 for at in range(41)}
    events = "event leak = initiator(rate = 1) " + " ".join(
        f"event {name} = {value}" for name, value in valves.items()
    )
    new = f"tree T = leak and ({' or '.join(valves)})"
    found = fdsl.diff(*(fdsl.loads(f"{tree}  {events}") for tree in (old, new)))
    gained = found.trees["T"].figure.cut_sets.gained
    assert [each.probability for each in gained] == approx(sorted(valves.values())[:-21:-1])


@pytest.mark.parametrize(
    ("figure", "value", "band"),
    [("average", 0.1, 0), ("average", 0.01, 1), ("average", 9e-3, 2), ("frequency", 5e-8, 3)],
)
def test_a_required_level_shows_the_band_that_is_reached(figure, value, band):
    law = value if figure == "average" else f"initiator(rate = {value})"
    results = analyze(f"let t = 1 tree T = a event a = {law} require T.{figure}(t) < sil(2)")
    assert (results.trees["T"].lead.sil, results.passes) == (band, band >= 2)
    assert (f"SIL {band}" if band else "below SIL 1") in results.to_markdown()


def test_no_band_is_shown_unasked():
    assert "SIL" not in analyze(SAWTOOTH + AVERAGE).to_markdown()


def test_each_sample_holds_its_draws_for_all_time():
    rate = "uniform(low = 1e-4, high = 1e-3)"
    wanted = ["average(life).mean", "peak(life).p95", "frequency.p05", "per_mission(50, life).p50"]
    results = analyze(f"""
        let life = 300  tree T = a
        event a = periodic_test(rate = {rate}, interval = 100, time = life)
        {" ".join(f"require T.{each} < 1" for each in wanted)}
    """)
    p05, p50, p95 = stats.uniform(1e-4, 9e-4).ppf([0.05, 0.5, 0.95])
    mean = integrate.quad(lambda r: 1 + math.expm1(-100 * r) / (100 * r), 1e-4, 1e-3)[0] / 9e-4
    missions = -(math.expm1(-50 * p50) + math.expm1(-100 * p50)) / 2
    expected = [mean, -math.expm1(-100 * p95), p05 * math.exp(-100 * p05), missions]
    assert [each.value for each in results.requirements] == approx(expected, rel=1e-3)
    assert "5% to 95%" in results.to_html()


def test_a_statistic_is_formatted_with_its_figure():
    text = "require T.average(over = life).p95 < 1\n"
    assert format_text(text.replace(" = ", "=").replace(").", ") . "), "m.fdsl") == text


@pytest.mark.parametrize("name", ["protection_loop.fdsl", "per_flight.fdsl"])
def test_the_manual_shows_the_examples_that_ship(name):
    shown = dict(blocks(ROOT / "docs/time.md"))[f"fdsl {name}"]
    assert shown == (MODELS / "time" / name).read_text("utf-8")


def test_the_csv_files_give_the_leading_figure_beside_the_instant(tmp_path):
    (model := tmp_path / "m.fdsl").write_text(SAWTOOTH + AVERAGE)
    for top in (2, 1):  # The second build must know the files of the first as its own.
        assert run("build", model, "-o", tmp_path / "out", "--top", top).status == 0
    sets, events = (
        [*csv.DictReader((tmp_path / f"out/T.{each}.csv").read_text("utf-8-sig").splitlines())]
        for each in ("cutsets", "importance")
    )
    assert [(x["events"], float(x["probability"])) for x in sets] == [
        ("b", 1e-3),
        ("a", approx(-math.expm1(-1e-4))),
    ]
    assert sets[0]["figure_share"] == "" and sets[1]["figure"] == "average(over = life)"
    assert float(sets[1]["figure_share"]) == approx(MEAN_OF_A / (MEAN_OF_A + 1e-3))
    assert [float(x["figure_birnbaum"]) for x in events] == approx([1 - MEAN_OF_A, 0.999])


@pytest.mark.parametrize(("statement", "is_told"), [(AVERAGE, True), ("require T < 1", False)])
def test_cutsets_says_when_another_figure_leads(tmp_path, statement, is_told):
    (model := tmp_path / "m.fdsl").write_text(SAWTOOTH + statement)
    ran = run("cutsets", model)
    assert ran.out.startswith("order,probability,events\n")
    assert ("`T.average(over = life)`" in ran.err) == is_told
