"""The plots of assessments, and the points that they draw."""

import re
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

from fdsl.assess import fit_panels, margin, sensitivity
from fdsl.base.wording import LANGUAGES
from fdsl.report import charts
from fdsl.report.document import Chart
from tests.assess.records import GROUPED
from tests.helpers import analyze
from tests.report.assessments.samples import EVERY_KIND, SHOTS, assessment, blocks, every_kind

pytestmark = pytest.mark.filterwarnings("error")


def plot(assessed, language):
    found = blocks(assessed, Chart, language)
    return charts.svg(found[0].plot, language) if found else None


@cache
def plots(language):
    return {each.name: plot(each, language) for each in every_kind()}


def texts(svg):
    return "".join(ElementTree.fromstring(svg).itertext())


@pytest.mark.parametrize(
    ("name", "english", "chinese"),
    [
        ("Fitted", "90% one-sided bounds", "实测响应率"),
        ("Stated", "If normal", "若为正态分布"),
        ("Staircase", "Shot, in the order of the record", "试验序号"),
        ("Tally", "No response", "不响应"),
        ("RunDown", "95% one-sided bounds", "响应概率"),
        ("Beside", "Curve of Drawn", "曲线：Drawn"),
        ("Margin", "Risk allowed, 0.1", "生产方风险"),
        ("Two", "Harsh: Stated", "基准环境：Fitted"),
        ("Given", "k = 9", "目标 R = 0.99"),
        ("Sample", "Lower limit, -9", "测量值"),
        ("Raised", "Coefficient of variation", "变异系数"),
        ("Counted", "1 of 30 failed", "置信度"),
        ("Run", "This test (230, 0.900)", "试验数"),
    ],
)
def test_each_kind_has_its_plot_with_text_kept_as_text(name, english, chinese):
    assert english in texts(plots("en")[name])
    assert chinese in texts(plots("zh")[name])


@pytest.mark.parametrize("language", LANGUAGES)
def test_plots_share_a_page_without_touching_it_or_each_other(language):
    page = "".join(plots(language).values())
    ids = re.findall(r' id="([^"]+)"', page)
    assert len(ids) == len(set(ids))
    assert set(re.findall(r'(?:href="#|url\(#)([^")]+)', page)) == set(ids)
    assert not re.search("<style|<metadata|nan", page)


def test_a_check_and_a_text_report_compute_no_plot(monkeypatch):
    monkeypatch.setattr("fdsl.assess.outcome.Outcome.plot", lambda *_: pytest.fail("plotted"))
    assert "Fitted" in analyze(EVERY_KIND).to_markdown()


def test_a_users_text_stays_text():
    name = '$\\x$ <b id="a">&'
    drawn = assessment(f'{SHOTS} assess `{name}` "<i>\\"" = boltzmann(d)')
    svg = plot(drawn._replace(name=f"{name}\x07"), "en")
    assert f"Curve of {name}" in texts(svg)
    assert ElementTree.fromstring(svg).get("aria-label") == 'Plot of <i>"'


def test_numbers_beyond_any_axis_get_no_plot():
    assert (
        plot(assessment("assess A = sensitivity(mu = 900, sigma = 9, scale = log)"), "en") is None
    )


def test_an_endless_bound_is_still_plotted():
    few = "data d = counts(stimulus = [1, 2, 3, 4], response = [0, 1, 0, 1])"
    asked = "reliability = 0.99, confidence = 0.95, bound = profile"
    fit = f"{few} assess S = sensitivity(d, {asked})"
    assert "Observed rates" in texts(plot(assessment(fit), "en"))
    risk = assessment(f"{fit} assess M = margin(S, rated = 9, {asked})")
    assert "Stimulus" in texts(plot(risk, "en"))


@pytest.mark.parametrize("bound", ["standard", "wald", "profile"])
def test_the_band_ends_on_the_bounds_that_the_table_gives(bound):
    low, high = (sensitivity(GROUPED, at=at, confidence=0.9, bound=bound) for at in (1.0, 6.0))
    (band,) = fit_panels.band(low, np.array([1.0, 6.0]))
    assert [band.lower[0], band.lower[-1]] == approx(
        [low.probability_lower, high.probability_lower]
    )
    assert [band.upper[0], band.upper[-1]] == approx(
        [low.probability_upper, high.probability_upper]
    )


def test_the_risk_curve_passes_through_the_producers_risk():
    outcome = margin(sensitivity(GROUPED), rated=7.5, reliability=0.999, confidence=0.9)
    own, other, *_ = outcome.plot("M", {}).panels[0].series
    at_rating = [np.exp(np.interp(outcome.margin, x, np.log(y))) for x, y, *_ in (own, other)]
    assert at_rating[0] == approx(outcome.producer_risk, rel=0.01)
    assert at_rating[1] > at_rating[0]
