"""What the report must say, so that a reader draws no wrong conclusion from its silence."""

import re

import pytest

import fdsl
from fdsl.base.numerals import significant
from fdsl.report.outputs import html_report
from tests.report.diagram.trees import drawn
from tests.report.samples import PROJECT, handbook_example, product_of_sums, solved


def words(results, language="en"):
    page = html_report(results, language=language)
    return " ".join(
        re.sub(r"<[^>]*>", " ", page[page.index("<main>") : page.index("</main>")]).split()
    )


def test_a_transfer_to_another_sheet_is_shaded_by_its_share():
    """B41 has 9.21e-3 of 0.0134, but x6's 6e-5 stays without it, as it is under D41 too."""
    page = html_report(handbook_example("T41"))
    transfer = r'<g class="node transfer share4"[^>]* data-name="T41.B41"[^>]*><title>[^<]* 68%'
    assert re.search(transfer, page)


def test_the_share_of_a_gate_is_what_goes_when_it_alone_is_impossible():
    gates = "gate Own = a and b gate Shared = c and d gate Negated = not e"
    events = " ".join(f"event {each} = 0.5" for each in "abcde")
    tree = solved(f"tree T = Own or Shared or c and Negated {gates} {events}").trees["T"]
    top = 1 - 0.75 * (1 - 0.5 * 0.75)
    left = {"Own": 0.5 * 0.75, "Shared": 1 - 0.75**2, "Negated": 1 - 0.75**2}
    assert tree.gate_shares == pytest.approx({key: 1 - each / top for key, each in left.items()})


def test_the_legend_warns_of_a_transfer_whose_share_is_not_known():
    text = product_of_sums(1, 150).replace("e-3", "e-6").replace("e0_0 = 1e-6", "e0_0 = 0.5")
    sheets = ["".join(each.itertext()) for each in drawn(text)]
    assert any("An unshaded transfer may have a large share" in each for each in sheets)


def test_an_overridden_model_is_never_said_to_be_as_written():
    assert "as written" in words(solved(PROJECT))
    results = fdsl.analyze(fdsl.loads(PROJECT), {"mission": 100}, gates=True)
    assert "as written" not in words(results).lower()
    assert "Top events, as overridden" in words(results)


@pytest.mark.parametrize(
    ("limit", "remark"),
    [("0.5", ", above the range drawn"), ("1e-9", ", below the range drawn"), ("6e-3", "<")],
)
def test_a_histogram_keeps_a_limit_that_no_sample_reaches(limit, remark):
    text = f"tree T = a event a = uniform(low = 4e-3, high = 5e-3) require T <= {limit}"
    assert re.search(rf">Limit {limit} \([^)]*\){remark}", html_report(solved(text)))


def test_the_chinese_report_has_no_english_logic():
    text = """tree T = atleast(2, a, b, not c) and xor(a, on) and (b or c) or false
        event a = .1 event b = .1 event c = .1 house on = true case Off { on = false }"""
    said = words(solved(text), "zh")
    assert re.findall(r"\b(?:true|false|and|or|not|atleast|xor)\b", said) == []
    assert "基本事件" in said
    assert not significant(float("nan")).isalpha()


def test_the_verdict_counts_the_claims_that_hold():
    verdict = words(handbook_example()).partition("Contents")[0]
    assert "Claims that hold: 1 of 9." in verdict


def test_each_case_has_its_margin():
    text = "let p = 0.1 tree T = a event a = p case Worse { p = 0.8 } require T <= 0.4"
    assert "Margin ×4 ×0.500" in words(solved(text))


def test_a_common_cause_has_its_members_labels_wherever_it_is_listed():
    page = html_report(solved(PROJECT))
    tables = re.findall(r'<table [^>]*aria-label="([^"]*)">(.*?)</table>', page, re.DOTALL)
    listing = {title: body for title, body in tables if "[p1,p2]" in body.replace("<wbr>", "")}
    assert len(listing) >= 5
    label = "Pump 1 fails; Pump 2 fails (from a common cause)"
    assert [title for title, body in listing.items() if label not in body] == []


def test_a_list_that_is_cut_short_links_to_the_rest():
    page = html_report(solved(product_of_sums(1, 20)))
    (target,) = re.findall(r'<a href="#([^"]*)"> and 8 more</a>', page)
    assert f'<section id="{target}" class="part-single_point_register">' in page


def test_a_large_tree_has_the_shares_of_its_gates_too():
    """`G0` and `Both` have an event in common, and the last ten pairs hardly matter."""
    chances = [0.3] * 35 + [1e-4] * 10
    gates = [f"gate G{n} = a{n} and b{n} event a{n} = {p}" for n, p in enumerate(chances)]
    events = [f"event b{n} = 0.02" for n in range(45)]
    top = " or ".join(f"G{n}" for n in range(45))
    text = "\n".join(
        [f"tree T = {top} or Both gate Both = a0 and c event c = 0.5", *gates, *events]
    )
    shares = solved(text).trees["T"].gate_shares

    def probability(first=1 - 0.98 * 0.5, pairs=34):
        return 1 - (1 - 0.3 * first) * (1 - 0.3 * 0.02) ** pairs * (1 - 2e-6) ** 10

    assert shares["G1"] == pytest.approx(1 - probability(pairs=33) / probability())
    assert shares["G0"] == pytest.approx(1 - probability(first=0.5) / probability())
    assert shares["Both"] == pytest.approx(1 - probability(first=0.02) / probability())
    assert (len(shares), shares["G44"]) == (46, 0)
