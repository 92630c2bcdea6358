"""A tree that is only copied is no top event, so its single points are not the system's."""

import lxml.html
import pytest

from fdsl.report import outputs
from fdsl.report.outputs import html_report
from tests.report.samples import solved

REDUNDANT = """
tree Channel = Inner or cpu { gate Inner = sensor  event sensor = 0.1  event cpu = 0.2 }
tree Trip = A and B or bus { gate A = copy(Channel)  gate B = copy(Channel) }
event bus = 1e-3
"""


def counted(model, **options):
    page = lxml.html.fromstring(html_report(solved(model, **options)))
    return int(page.xpath("//*[@class='tiles']//a[@href='#verdict-single_points']/b/text()")[0])


def test_a_redundant_channels_events_are_not_single_points():
    assert counted(REDUNDANT) == 1
    summary = outputs.summary(solved(REDUNDANT))
    assert "Channel (template)" in summary
    assert "Channel.cpu" not in summary
    assert "not counted: Channel" in summary


def test_the_register_keeps_a_templates_single_points_and_marks_them():
    report = outputs.full_report(solved(REDUNDANT))
    register = report.split("Every single-point failure")[1].split("Undeveloped")[0]
    assert [line.split()[:2] for line in register.splitlines() if "Channel." in line] == [
        ["Channel", "(template)"]
    ] * 2


@pytest.mark.parametrize(
    "use",
    [
        "require Channel <= 0.5",
        "require 0.5 >= 2 * Channel.Inner.exact",
        "claim Channel = 0.28",
        "tree Other = Channel and bus",
        "tree Other = Channel.cpu and bus",
        "common_cause G = beta_factor([Channel.cpu, Trip.A.cpu], beta = 0)",
    ],
)
def test_any_other_use_makes_it_a_top_event(use):
    assert counted(REDUNDANT + use) >= 3
    assert "template" not in outputs.summary(solved(REDUNDANT + use)).lower()


def test_it_is_a_top_event_where_no_tree_in_the_report_has_a_copy():
    assert counted(REDUNDANT, trees=("Channel",)) == 2
    assert counted("tree T = a { event a = 0.1 } gate Spare = copy(T)") == 1


def test_a_template_may_copy_another_and_hold_a_group():
    model = """
    tree Part = a or b { event a = 0.1  event b = 0.1
                         common_cause G = beta_factor([a, b], beta = 0.1) }
    tree Channel = P { gate P = copy(Part) }
    tree Trip = A and B { gate A = copy(Channel)  gate B = copy(Channel) }
    """
    assert counted(model) == 0


def test_a_tree_that_is_a_copy_is_a_top_event():
    assert counted("tree Design = a { event a = 0.1 } tree Built = copy(Design)") == 1
