"""Plots as SVG."""

import math
import re
from typing import get_args
from xml.etree import ElementTree

import pytest
from pytest import approx

from fdsl.base.plots import Axis, Band, Bar, Bars, Line, Marks, Panel, Plot, Rules
from fdsl.base.wording import bilingual
from fdsl.report import charts
from fdsl.report.charts import strips
from fdsl.report.charts.axes import Scale, tick_labels
from fdsl.report.charts.series import MOST_MARKS
from fdsl.report.document import Mark, MarkKind, Strip
from tests.report.diagram.geometry import having, parse, said, text_rect

UNIT = Axis("", low=0, high=1)
EVERY_KIND = (
    Line((0, 1), (0, 1), "line", shape="circle"),
    Marks((0.2, 0.4), (0.2, 0.4), "marks", weights=(1, 9)),
    Band((0, 1), (0, 0.5), (0.5, 1), "band"),
    Bars([Bar(0, 0.1, 0, 0.5)], "bars"),
    Rules("x", (0.5,), "rules", dashes="dotted"),
)


def svg(*series, x=UNIT, y=UNIT, language="en"):
    return charts.svg(Plot("Title", [Panel(x, y, series)]), language)


def places(drawn):
    """The points of the first line."""
    outline = next(drawn.find("*/svg").iter("path")).get("d")
    return [(float(x), float(y)) for x, y in re.findall(r"([-\d.]+),([-\d.]+)", outline)]


@pytest.mark.parametrize(
    ("low", "high", "logarithmic", "labels"),
    [
        (-0.04, 1.04, False, "0 0.2 0.4 0.6 0.8 1.0"),
        (0, 0.021, False, "0 0.005 0.010 0.015 0.020"),
        (0, 8760, False, "0 2000 4000 6000 8000"),
        (0, 3.2e-6, False, "0 1e-6 2e-6 3e-6"),
        (0.99991, 0.99996, False, "0.99991 0.99992 0.99993 0.99994 0.99995 0.99996"),
        (3, 7.5, True, "3 4 5 6 7"),
        (0.8, 60, True, "1 2 5 10 20 50"),
        (5e-5, 2, True, "1e-4 1e-3 0.01 0.1 1"),
        (1e-16, 2, True, "1e-15 1e-12 1e-9 1e-6 1e-3 1"),
        (1e-23, 2, True, "1e-20 1e-15 1e-10 1e-5 1"),
    ],
)
def test_ticks_are_round_and_written_alike(low, high, logarithmic, labels):
    ticks = Scale(low, high, 0, 100, logarithmic).ticks(6)
    assert " ".join(tick_labels(ticks, logarithmic)) == labels


def test_counts_have_whole_ticks():
    drawn = svg(x=Axis("", low=0, high=3, ticks="counts"), y=Axis("", ticks="none"))
    assert said(parse(drawn), "tick") == ["0", "1", "2", "3"]


@pytest.mark.parametrize(("logarithmic", "values"), [(False, (0, 50, 100)), (True, (1, 10, 100))])
def test_a_point_stands_over_the_tick_of_its_value(logarithmic, values):
    x = Axis("", logarithmic, values[0], values[-1])
    drawn = parse(svg(Line(values, (0, 0.5, 1)), x=x, y=UNIT._replace(ticks="none")))
    ticks = {each.text: float(each.get("x")) for each in having(drawn, "tick")}
    first, middle, last = (across for across, _ in places(drawn))
    assert (first, last) == (ticks[str(values[0])], ticks["100"])
    assert middle == approx((first + last) / 2, abs=0.1)


def test_a_plot_stands_alone_and_leaves_a_page_alone():
    drawn = svg(*EVERY_KIND)
    assert ElementTree.fromstring(drawn).tag == "{http://www.w3.org/2000/svg}svg"
    assert not re.search(r" id=|<style|href|url\(|var\(", drawn)
    assert said(parse(drawn), "label") == ["line", "marks", "band", "bars", "rules"]


def test_phrases_are_translated_and_a_users_text_stays_text():
    x = Axis(bilingual("Time", "时间"))
    drawn = parse(svg(Line((0, 1), (0, 1), '<b id="a">&\x07'), x=x, language="zh"))
    assert said(drawn, "title")[0] == "时间"
    assert said(drawn, "label") == ['<b id="a">&\ufffd']


@pytest.mark.parametrize("label", ["Mean", "W" * 20, "a long entry " * 30, "冷却水泵" * 60])
def test_no_text_leaves_the_picture_or_touches_another(label):
    x = Axis(label, low=123456.001, high=123456.009)
    lines = [Line((0, 1), (0, 1), label)] * 7
    drawn = parse(svg(*lines, x=x, y=Axis("", low=0.123456001, high=0.123456002)))
    boxes = [text_rect(each, 12) for each in drawn.iter("text") if not each.get("transform")]
    for index, (left, top, right, bottom) in enumerate(boxes):
        assert 0 <= left < right <= int(drawn.get("width"))
        assert 0 <= top < bottom <= int(drawn.get("height"))
        for other in boxes[:index]:
            assert right <= other[0] or other[2] <= left or bottom <= other[1] or other[3] <= top


def test_of_what_is_off_the_axes_only_a_rule_stays_in_the_legend():
    drawn = svg(Rules("x", (2,), "rule"), Marks((0.5,), (-1,), "mark"), Rules("y", (1,), "edge"))
    assert said(parse(drawn), "label") == ["edge", "rule, above the range drawn"]


def test_thinning_loses_no_peak():
    count = 50_000
    x, y = [n / count for n in range(count)], [float(n == 31_337) for n in range(count)]
    points = places(parse(svg(Line(x, y))))
    assert len(points) < 2500
    assert len({up for _, up in points}) == 2
    assert svg(Marks(x, [each * 997 % 1 for each in x])).count("M") < MOST_MARKS + 50


@pytest.mark.parametrize("logarithmic", [False, True])
@pytest.mark.parametrize(
    "values",
    [
        (),
        (0,),
        (3, 3),
        (5e-324, 1e-320),
        (-1.7e308, 1.7e308),
        (1, math.inf, math.nan),
        (1e-299, 1e299),
    ],
)
def test_any_numbers_give_a_picture(values, logarithmic):
    axis = Axis("", logarithmic)
    series = Line(values, values), Marks(values, values), Band(values, values, values)
    bars = Bars([Bar(each, each, 0, each) for each in values])
    drawn = svg(*series, bars, Rules("y", values), x=axis, y=axis)
    assert having(parse(drawn), "tick")
    assert not re.search("nan|inf", drawn)


@pytest.mark.parametrize("kind", get_args(MarkKind))
def test_a_strip_carries_its_own_colours(kind):
    drawn = ElementTree.fromstring(strips.svg(Strip(1e-6, 1, [Mark(kind, 1e-4, 1e-2)])))
    assert drawn.tag == "{http://www.w3.org/2000/svg}svg"
    assert [(each.get("stroke") or each.get("fill"))[0] for each in drawn] == ["#", "#"]
