"""The plot of each kind of assessment."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from matplotlib.axes import Axes

from fdsl.assess import series
from fdsl.assess.fit import Fit
from fdsl.assess.methods.boltzmann import Boltzmann
from fdsl.assess.methods.demonstration import BinomialBound, RaisedLoadTest, SuccessRun
from fdsl.assess.methods.environment import EnvironmentCoefficient
from fdsl.assess.methods.k_factor import Tolerance
from fdsl.assess.methods.margin import Margin
from fdsl.assess.methods.up_and_down import StaircaseFit
from fdsl.assess.registry import guarded
from fdsl.base.signatures import Refusal
from fdsl.base.wording import Language
from fdsl.model.types import Assessment
from fdsl.report.assessments import curve_panels, figure_panels
from fdsl.report.assessments.words import Words
from fdsl.report.plotting import svg

Panel = Callable[[Words, Axes], None]


def plot_of(assessment: Assessment, language: Language) -> str | None:
    words = Words(language)
    title = words("plot.of", name=assessment.label or assessment.name)
    with suppress(Refusal), guarded():
        panels = [partial(panel, words) for panel in _panels(assessment)]
        return svg(*panels, key=f"assessment {assessment.name}", title=title)
    return None


def _panels(assessment: Assessment) -> Iterator[Panel]:
    names = assessment.written
    match outcome := assessment.outcome:
        case Fit():
            yield partial(curve_panels.response_curve, outcome)
            if runs := series.runs(outcome.estimate):
                yield partial(curve_panels.staircase, outcome, runs)
            elif isinstance(outcome, StaircaseFit):
                yield partial(curve_panels.tally, outcome)
        case Boltzmann():
            yield partial(curve_panels.compared, outcome, assessment.name, names.get("reference"))
        case EnvironmentCoefficient() if outcome.environments:
            both = (outcome, names.get("harsh", ""), names.get("reference", ""))
            yield partial(curve_panels.two_environments, *both)
            yield partial(curve_panels.two_tails, *both)
        case EnvironmentCoefficient():
            yield partial(figure_panels.conversion, outcome)
        case Margin():
            yield partial(figure_panels.producer_risk, outcome)
        case Tolerance():
            yield partial(figure_panels.sample_and_limit, outcome)
        case BinomialBound():
            yield partial(figure_panels.failure_bound, outcome)
        case SuccessRun():
            yield partial(figure_panels.confidence, outcome)
        case RaisedLoadTest():
            yield partial(figure_panels.trials_by_variation, outcome)
