"""What the page says, read with no browser."""

import math
import re

import lxml.html
import pytest

import fdsl
from fdsl.base.limits import PAGE_CUT_SETS
from fdsl.report.outputs import html_report
from fdsl.version import VERSION
from tests.reference import MODELS, reference
from tests.report.samples import AWKWARD, PROJECT, SCRIPT, handbook_example, product_of_sums, solved


def page_of(results, **options):
    return lxml.html.fromstring(html_report(results, **options))


def words(element):
    return " ".join(" ".join(element.itertext()).split())


def section(page, key):
    return words(page.get_element_by_id(key))


def test_the_parts_stand_in_their_order():
    page = page_of(solved(PROJECT))
    assert page.xpath("//main/section/@id") == [
        *("verdict", "notes", "cases", "tree-Cooling", "tree-Damage", "events", "registers"),
        *("claims", "warnings", "methods", "sources", "signatures"),
    ]
    parts = [key.split("-")[-1] for key in page.xpath("//*[@id='tree-Cooling']/section/@id")]
    assert parts == [
        *("diagram", "cut_sets", "importance", "groups", "categories", "dependences"),
        *("formulas", "uncertainty", "curves"),
    ]


def test_it_opens_on_the_verdict():
    verdict = section(page_of(solved(PROJECT)), "verdict")
    assert "FAIL: 1 of 3 requirements does not hold (in case Bypassed)." in verdict
    assert "Cooling.bypass = false" in verdict
    assert re.search(r"Cooling Bypassed 1 [\d.]+% Cooling.valve", verdict)
    assert "Cooling.leak Seal spring breaks assumed b5 = 4" in verdict


@pytest.mark.parametrize("name", ["handbook_example", "two_locks", "trip_system", "shutoff_valve"])
def test_every_link_lands_and_every_id_is_its_own(name):
    results = fdsl.analyze(fdsl.load(MODELS / f"{name}.fdsl"), gates=True, samples=200)
    page = page_of(results, language="zh")
    ids = page.xpath("//@id")
    assert len(ids) == len(set(ids))
    assert {link[1:] for link in page.xpath("//a/@href") if link[0] == "#"} <= set(ids)
    assert page.xpath("//@src") == []
    assert not re.search(r"\b(nan|None|undefined)\b", words(page.find("body/main")))
    assert all(
        digest in section(page, "sources") for digest in results.model.sources.hashes().values()
    )
    assert VERSION in section(page, "sources")


def test_the_first_term_can_be_redone_from_a_list_that_was_cut_short():
    page = page_of(solved(product_of_sums(3, 7), top=300), digits=6)
    listing = page.get_element_by_id("tree-T-cut_sets")
    assert f"cut short: it has the {PAGE_CUT_SETS} most probable of 343" in words(listing)
    products = listing.xpath(".//td[contains(@class, 'product')]")
    listed = sum(math.prod(map(float, words(each).split("×"))) for each in products)
    stated, rest, whole = (float(words(row[1])) for row in listing.find_class("totals")[0])
    assert stated == pytest.approx(listed, rel=1e-5)
    assert listed + rest == pytest.approx(0.028**3, rel=1e-5)
    assert whole == pytest.approx(0.028**3, rel=1e-5)


def test_a_handbook_event_can_be_traced_in_the_handbooks_own_words():
    card = section(page_of(handbook_example("T11"), language="zh"), "derivation-T11.x3")
    for part in ("表 2，第 5.1.2 条", "1e-6 ～ 9e-6", "b1 装配状态下是否受力 受力 × 2", "= 1.2e-5"):
        assert part in card


def test_a_p1_that_comes_from_a_let_leads_to_it():
    text = "let base = 3e-5 tree T = x event x = human.misassembly(phase = functioning, P1 = base)"
    assert "base = 3e-5" in section(page_of(solved(text)), "derivation-x")


def test_a_chinese_page_has_no_english_but_the_users():
    text = 'tree 顶 "顶事件" = 甲 and 乙 event 甲 = 0.1 event 乙 = 0.2 require 顶 <= 0.1'
    english = set(
        re.findall("[A-Za-z]{3,}", words(page_of(solved(text), language="zh").find("body/main")))
    )
    assert english <= {
        *("text", "fdsl", "and", "SHA", "report", "json"),
        *("Birnbaum", "Fussell", "Vesely", "RAW", "RRW"),
    } | set(re.findall("[a-f]{3,}", " ".join(solved(text).model.sources.hashes().values())))


def test_many_cases_leave_the_verdict_short_but_hide_no_failure():
    cases = " ".join(f"case C{n} {{ p = {n}e-3 }}" for n in range(1, 31))
    page = page_of(solved(f"let p = 1e-4 tree T = a event a = p require T <= 28e-3 {cases}"))
    shown = page.xpath("//*[@id='verdict-requirements']//td[@class='case']")
    assert [*map(words, shown)] == ["As written", "C28", "C29", "C30"]
    assert all(f"C{n} " in section(page, "cases") for n in range(1, 31))


def test_a_narrow_peak_survives_the_thinning_of_a_curve():
    law = "periodic_test(rate = 1e-3, interval = 2, first_test = 2, time = t)"
    page = page_of(solved(f"let t = 4000 tree T = a event a = {law} require T.peak(over = t) <= 1"))
    drawn = page.xpath("//*[@class='panel']/svg/path/@d")
    points = [each.split(",") for each in drawn[0].removeprefix("M").split()]
    peak = float(re.findall(r" ([\d.]+)H", drawn[1])[0])
    assert len(points) < 2400
    assert len({int(float(x)) for x, y in points if float(y) == peak}) > 550


def test_a_chart_draws_the_limit_with_the_least_margin_and_names_its_figure():
    # The saw-tooth peaks near 1e-3, and its average is half that.
    law = "periodic_test(rate = 1e-4, interval = 10, time = t)"
    limits = "require T.average(over = t) <= 8e-4 require T.peak(over = t) <= 9e-4"
    page = page_of(solved(f"let t = 40 tree T = a event a = {law} {limits}"))
    assert "Limit 9e-4 (applies to: Peak)" in section(page, "tree-T-curves")


def test_a_claim_that_a_cut_off_leaves_open_is_not_counted_as_wrong():
    claims = "claim T.first_term = 0.02 claim T = 0.5"
    page = page_of(solved(f"tree T = a and b event a = 0.1 event b = 0.2 {claims}", cutoff=1e-4))
    assert "≥ 1 Claims that do not hold" in section(page, "verdict")


def test_users_text_stays_text():
    html = html_report(solved(AWKWARD))
    page = lxml.html.fromstring(html)
    assert [each.tag for each in page.iter("script", "style", "img")] == [
        "style",
        "script",
        "script",
    ]
    assert page.xpath("//@*[starts-with(name(), 'on')]") == []
    assert all(link[0] == "#" for link in page.xpath("//a/@href"))
    assert SCRIPT in section(page, "verdict")
    assert "{{ 7 * 7 }} {0}" in section(page, "events")
    assert not set(html) & {"\x1b", "\u202e"}


def test_an_assessment_has_its_inputs_formula_result_and_plot():
    text = 'assess R "Strokes" = binomial(trials = 22, confidence = 0.9) because "Bench test"'
    found = page_of(solved(f"{text} tree T = a event a = 1 - R.reliability"))
    shown = found.get_element_by_id("assessment-R")
    for part in ("trials 22", "Bench test", f"{0.1 ** (1 / 22):.4f}"):
        assert part in words(shown)
    assert shown.xpath(".//math")
    assert shown.find_class("plot")
    assert "#assessment-R" in found.get_element_by_id("name-a").xpath(".//a/@href")


def test_an_industrial_tree_gives_a_page_that_can_be_mailed():
    model = fdsl.load(reference("aralia/trees/jbd9601.xml"))
    html = html_report(fdsl.analyze(model, gates=True, top=10_000))
    assert len(html.encode()) < 5_000_000
    assert "most probable of 14007 cut sets" in html


def test_the_top_events_scale_has_ticks_enough_to_be_read():
    page = page_of(solved("tree A = a tree B = b event a = 2e-9 event b = 0.02"))
    assert page.xpath("//th[@class='scale']//text/text()") == ["1e-7", "1e-4", "0.1"]
