"""An assessment of every kind that a report draws differently."""

from functools import cache

import fdsl
from fdsl.report.document import Chart
from fdsl.report.sections.assessments import assessment_section
from fdsl.report.sections.voice import Voice
from tests.reference import MODELS

SHOTS = """data d = counts(
  stimulus = [1, 2, 3, 4, 5], trials = [20, 20, 20, 20, 20], responses = [0, 4, 9, 17, 20]
)"""
EVERY_KIND = f"""
{SHOTS}
data ladder = counts(stimulus = [2, 3, 2, 3, 4, 3, 2, 1], response = [0, 1, 0, 0, 1, 1, 1, 0])
assess Fitted = sensitivity(d, scale = log, reliability = 0.99, confidence = 0.9, at = 4)
assess Stated = sensitivity(mu = 3.5, sigma = 0.7, distribution = logistic, bias = 1.1)
assess Staircase = up_and_down(ladder, reliability = 0.99, confidence = 0.9)
assess Tally = up_and_down(d)
assess RunDown = run_down(d)
assess Drawn = boltzmann(d)
assess Beside = boltzmann(Staircase, reference = Drawn)
assess Margin = margin(
  Fitted, rated = 12, reliability = 0.99, confidence = 0.9, failures = 1, risk = 0.1, at_margin = 1
)
assess Two = environment_coefficient(Stated, Fitted, at = 6, over = [4, 5, 6])
assess Given = environment_coefficient(coefficient = 9, reliability = 0.99, confidence = 0.9)
assess Sample = k_factor(values = [3, 4, 6], lower = -9, confidence = 0.9, target = 0.99)
assess Raised = max_entropy(reliability = 0.999, confidence = 0.9, factor = 2, variation = 0.2)
assess Counted = binomial(trials = 30, failures = 1, confidence = 0.9)
assess Run = success_run(reliability = 0.99, confidence = 0.9)
data controlled = counts(stimulus = [0, 2, 4, 6], trials = [50, 50, 50, 50],
  responses = [4, 8, 21, 45])
assess Background = sensitivity(controlled, background = true, heterogeneity = true,
  reliability = 0.9)
assess Both = k_factor(values = [3, 4, 6], lower = -9, upper = 20, confidence = 0.9, target = 0.99)
data seals = csv("{MODELS.as_posix()}/data/pump_seals.csv")
assess Life = life(seals, at = 2000, reliability = 0.9, confidence = 0.9)
assess Rate = rate(failures = 2, exposure = 1e5, confidence = 0.9, at = 100)
assess Plan = acceptance(good = 0.01, bad = 0.1, producer_risk = 0.1, consumer_risk = 0.1, lot = 90)
"""


@cache
def every_kind():
    return tuple(fdsl.loads(EVERY_KIND).assessments.values())


def assessment(text):
    """The last assessment of a model."""
    return list(fdsl.loads(text).assessments.values())[-1]


def blocks(assessed, kind, language="en"):
    """The blocks of one kind in an assessment's section of the page."""
    section = assessment_section(assessed, Voice(language, 3, page=kind is Chart))
    return [each for each in section.blocks if isinstance(each, kind)]
