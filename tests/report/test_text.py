"""What every report says, checked in the plain text, and in each form where it might differ."""

import re
import subprocess
import sys

import pytest

from fdsl.analysis.figure_rules import RULES, Rule
from fdsl.analysis.results import Bounds
from fdsl.base.plain import width
from fdsl.base.wording import catalogue_section
from fdsl.model.figure_kinds import FIGURES, FigureKind
from fdsl.report import outputs
from fdsl.report.outputs import html_report, markdown_report
from fdsl.report.sections.voice import Voice
from tests.reference import MODELS
from tests.report.samples import AWKWARD, PROJECT, handbook_example, product_of_sums, solved

REPORTS = [outputs.full_report, markdown_report, html_report]
PAIR = "tree T = a and b or c event a = 0.1 event b = 0.2 event c = 1e-9"


def rows(report):
    return [re.split(r" {2,}", line.strip()) for line in report.splitlines()]


def test_a_requirement_that_fails_in_one_case_names_it():
    said = outputs.verdict(solved(PROJECT, trees=()))
    (failed,) = [row for row in rows(said) if row[0] == "FAIL"]
    assert failed[1] == "Cooling target"
    assert failed[3] == "Bypassed"
    assert said.endswith("FAIL: 1 of 3 requirements does not hold (in case Bypassed).\n")


def test_the_handbooks_claims_stand_beside_the_right_values():
    claims = {row[1]: row for row in rows(outputs.summary(handbook_example())) if row[1:]}
    assert claims["A.1.4"][:5] == ["differs", "A.1.4", "T11.first_term", "5.32e-9", "6.7648e-9"]
    assert claims["A.7.4"] == ["holds", "A.7.4", "T41.first_term", "1.35e-2", "0.013513"]


@pytest.mark.parametrize(
    ("value", "limit", "shown"),
    [
        ("1.0004e-6", "1e-6", ["FAIL", "1.0004e-6", "<= 1e-6", "×0.9996"]),
        ("9.9999e-7", "1e-6", ["PASS", "9.9999e-7", "<= 1e-6", "×1.00001"]),
        ("1e-2 * 1e-4", "1e-6", ["PASS", "1.00e-6", "<= 1e-6", "×1"]),
        ("0.33333334", "1 / 3", ["FAIL", "0.33333334", "<= 0.33333333", "×0.99999998"]),
    ],
)
def test_a_value_looks_equal_to_its_limit_only_if_it_is(value, limit, shown):
    said = outputs.verdict(solved(f"tree T = a event a = {value} require T <= {limit}"))
    (row,) = [row for row in rows(said) if row[0] in ("PASS", "FAIL")]
    assert [row[0], *row[2:]] == shown


@pytest.mark.parametrize("test", ["T.exact <= 0.1", "0.1 >= T.exact", "T <= 0.5 require T < 0.1"])
def test_a_top_event_stands_beside_its_tightest_limit(test):
    (row,) = [
        row
        for row in rows(outputs.summary(solved(f"{PAIR} require {test}")))
        if row[:2] == ["T", "0.0200"]
    ]
    assert row[3:5] == ["0.1", "×5.00"]


@pytest.mark.parametrize("test", ["T >= 0.001", "2 * T <= 0.1", "T.min_order <= 1"])
def test_what_is_no_upper_limit_on_a_probability_is_not_shown_as_one(test):
    heads = next(
        row for row in rows(outputs.summary(solved(f"{PAIR} require {test}"))) if row[0] == "Tree"
    )
    assert "Limit" not in heads


@pytest.mark.parametrize("tests", ["T <= 0.1 require T <= 0.5", "T <= 0.5 require T <= 0.1"])
def test_under_a_cut_off_the_lowest_limit_is_the_tightest(tests):
    said = outputs.summary(solved(f"{PAIR} require {tests}", cutoff=1e-4))
    assert next(row for row in rows(said) if row[0] == "T")[-1] == "0.1"


def test_what_a_cut_off_leaves_open_is_not_said_to_be_false():
    results = solved(f"{PAIR} require T <= 0.01 require T.min_order >= 1", cutoff=1e-4)
    assert outputs.verdict(results).endswith(
        "FAIL: 1 of 2 requirements does not hold. Under the cut-off, 1 more is not proven.\n"
    )


def test_bounds_are_rounded_outwards_but_not_across_the_limit():
    voice = Voice("en", 3)
    assert voice.bounds(Bounds(1.2389e-4, 1.2391e-4)).text == "1.23e-4 to 1.24e-4"
    assert voice.bounds(Bounds(5e-7, 9.996e-7), unlike=1e-6).text == "5.00e-7 to 9.996e-7"


@pytest.mark.parametrize(
    ("share", "shown"),
    [(0, "0%"), (1e-9, "<0.1%"), (0.1234, "12.3%"), (0.99999, ">99.9%"), (1 - 1e-16, "100%")],
)
def test_a_share_reads_as_none_or_all_only_when_it_is(share, shown):
    assert Voice("en", 3).share(share).text == shown


@pytest.mark.parametrize("report", [outputs.summary, outputs.verdict, *REPORTS])
def test_every_report_states_its_overrides_and_houses(report):
    results = solved(PROJECT, case="Half", samples=0)
    said = re.sub("<[^>]*>|`", "", report(results))
    assert "mission = 4380" in said
    assert "Cooling.bypass = false" in said
    assert "This case alone" in said


@pytest.mark.parametrize("report", [outputs.summary, *REPORTS])
def test_negation_is_declared(report):
    assert "drop negated events" in report(solved(PAIR.replace("and b", "and not b")))
    assert "drop negated events" not in report(solved(PAIR))


@pytest.mark.parametrize("report", REPORTS)
def test_digits_and_language(report):
    assert "6.7648e-9" in report(handbook_example(), digits=5)
    said = report(solved(PAIR), language="zh")
    assert all(term in said for term in ("顶事件", "底事件", "最小割集", "首项近似", "重要度"))


def test_a_list_cut_short_says_what_the_rest_sums_to():
    said = outputs.full_report(solved(product_of_sums(2, 3), top=1))
    assert "cut short: it has the 1 most probable of 9" in said
    assert ["2.70e-5", "Sum of the other 8"] in rows(said)


def test_a_remainder_lost_in_rounding_is_given_as_a_bound():
    said = outputs.full_report(solved("tree T = a or b event a = 0.1 event b = 1e-30", top=1))
    assert ["< 1.00e-12", "Sum of the other 1"] in rows(said)


def test_a_single_point_failure_is_reported_however_short_the_list():
    assert ["T", "1", "<0.1%", "c"] in rows(outputs.full_report(solved(PAIR, top=1)))


def test_single_points_are_never_said_to_be_absent_when_they_were_not_sought():
    assert "Not looked for" in outputs.summary(solved(PAIR, cut_sets=False))
    assert "may be missing" in outputs.summary(solved(PAIR, cutoff=1e-4))


def test_the_registers_list_undeveloped_events_and_values_with_no_reason():
    said = outputs.full_report(solved(PROJECT))
    undeveloped, unexplained = said.split("Undeveloped events")[1].split("Values with no reason")
    assert "Cooling.valve" in undeveloped
    names = [row[0] for row in rows(unexplained.split("Claims")[0])]
    assert {"mission", "Cooling.s3", "Cooling.BothPumps"} <= set(names)
    assert not {"demand", "mains"} & set(names)


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize(
    ("model", "options"),
    [
        ("", {}),
        ("let a = 1 require a <= 2 claim a = 1.0", {}),
        ("tree T = true require T <= 0.5", {}),
        ("tree T = false require T.min_order >= 2 require T <= 0 claim T = 1e-3", {}),
        ("tree T = not a event a = 0", {}),
        ("tree T = n normal n", {}),
        ("tree T = a and b event a = 1e-200 event b = 1e-200 require T <= 1e-320", {}),
        ("tree T = a event a = 0 * uniform(low = 0, high = 1)", {}),
        (
            "let t = 0 tree T = a event a = exponential(rate = 1, time = t)"
            " require T.peak(over = t) < 1",
            {},
        ),
        (PAIR, {"top": 0, "gates": False}),
        (PROJECT, {"importance": False, "cut_sets": False, "samples": 1}),
        (PROJECT, {"cut_sets": False, "samples": 0, "trees": ("Damage",)}),
        (f"{PAIR} require T <= 0.02 claim T = 0.02", {"cutoff": 1e-4}),
        (PROJECT, {"cutoff": 0.5, "samples": 10}),
    ],
    ids=lambda each: str(each)[:30],
)
def test_whatever_is_unknown_or_absent_is_left_out(model, options, language):
    for report in (outputs.summary, outputs.verdict, *REPORTS):
        said = report(solved(model, **options), language=language).split("</style>")[-1]
        assert not re.search(r"\b(None|nan|inf|undefined)\b(?![ .])", said.split("<script")[0])


def test_columns_line_up_with_chinese_names():
    model = "tree 顶事件 = 甲 tree Top = 甲 event 甲 = 0.25"
    lines = [
        line
        for line in outputs.summary(solved(model), language="zh").splitlines()
        if "0.250" in line
    ]
    assert len(lines) == 2
    assert len(set(map(width, lines))) == 1


@pytest.mark.parametrize("report", [outputs.summary, outputs.verdict, outputs.full_report])
def test_no_control_character_reaches_the_terminal(report):
    assert report(solved(AWKWARD)).replace("\n", "").isprintable()


def test_text_imports_no_library():
    script = """
import sys, fdsl
from fdsl.report.outputs import full_report
full_report(fdsl.analyze(fdsl.loads("tree T = a event a = 2 * 0.1")))
print(*{"rich", "jinja2", "numpy", "markdown_it"} & set(sys.modules))"""
    assert subprocess.check_output([sys.executable, "-c", script]).split() == []


def test_a_count_past_any_float_is_printed():
    results = solved(f"{product_of_sums(650, 3)} require T.cut_set_count > 1", top=1, gates=False)
    assert f"of {3**650 / 10**310:.2f}e310 cut sets" in outputs.full_report(results)


def test_a_long_test_record_keeps_every_shot_in_its_order():
    stimuli, responses = [*range(1, 36)], [int(n % 3 == 0 or n > 25) for n in range(1, 36)]
    record = f"counts(stimulus = {stimuli}, trials = {[1] * 35}, responses = {responses})"
    said = outputs.full_report(solved(f"data d = {record} assess S = sensitivity(d)"))
    cells = [
        int(n)
        for row in rows(said.split("Test data")[1].split("Version")[0])
        for n in row
        if n.isdigit()
    ]
    shots = sorted(zip(*[iter(cells)] * 4, strict=True))
    assert shots == [(n, n, 1, responses[n - 1]) for n in stimuli]


@pytest.mark.parametrize(
    "field", ["first_term", "mcub", "low", "high", "mean", "p05", "p50", "p95"]
)
def test_a_limit_on_another_figure_comes_with_that_figure(field):
    p1 = "uniform(low = 1e-5, high = 3e-5)"
    model = f"tree T = a event a = human.misassembly(phase = functioning, P1 = {p1})"
    results = solved(f"{model} require T.{field} <= 0.5", samples=100)
    assert re.search(
        rf"0\.5 \(.+ {results.requirements[0].value:.2e}\)".replace("e-0", "e-"),
        outputs.summary(results),
    )


def test_a_figure_added_to_the_registry_is_listed_with_its_tree_and_in_each_case(monkeypatch):
    rule = Rule(lambda figures, figure: 1 - figures.exact(figure.gate))
    monkeypatch.setitem(FIGURES, "spared", FigureKind("spared"))
    monkeypatch.setitem(RULES, "spared", rule)
    monkeypatch.setitem(catalogue_section("en", "figures"), "spared", {"title": "no failure"})
    model = "let q = 0.125 tree T = a event a = q case Worn { q = 0.25 } require T.spared > 0"
    said = rows(outputs.full_report(solved(model)))
    assert ["No failure", "0.875"] in said
    assert ["No failure", "0.875", "0.750"] in said


def test_the_report_command_loads_nothing_that_draws():
    command = ["-X", "importtime", "-m", "fdsl", "report", MODELS / "trip_system.fdsl"]
    done = subprocess.run([sys.executable, *command], capture_output=True, check=False)
    loaded = {line.rpartition(b"|")[2].strip().decode() for line in done.stderr.splitlines()}
    assert "fdsl.report.writers.text" in loaded
    assert not loaded & {"fdsl.base.plots", "fdsl.report.charts", "fdsl.report.drawing"}
