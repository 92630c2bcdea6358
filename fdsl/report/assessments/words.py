"""The wording that an assessment's table and its plot share."""

from __future__ import annotations

from typing import NamedTuple

from fdsl.assess.estimate import Bound
from fdsl.assess.fit import Fit
from fdsl.assess.methods.boltzmann import Boltzmann
from fdsl.assess.methods.environment import EnvironmentCoefficient
from fdsl.assess.methods.margin import Margin
from fdsl.assess.outcome import Outcome
from fdsl.assess.record import Record
from fdsl.base.numerals import shortest
from fdsl.base.wording import Language, say_in


class Words(NamedTuple):
    language: Language

    def __call__(self, key: str, /, **values: object) -> str:
        return say_in(self.language, f"assess.{key}", **values)

    def stimulus(self, unit: str | None) -> str:
        return self("word.stimulus_in", unit=unit) if unit else self("word.stimulus")

    def bound(self, bound: Bound, key: str) -> str:
        kind = self(f"bound.{bound.name}")
        return self(key, kind=kind, percent=shortest(100 * bound.confidence))

    def shape(self, outcome: Outcome) -> str:
        """The distribution that an outcome assumes."""
        if isinstance(outcome, EnvironmentCoefficient) and outcome.environments:
            curve = outcome.environments.harsh.curve
        elif isinstance(outcome, Margin):
            curve = outcome.estimate.curve
        else:
            assert isinstance(outcome, Fit | Boltzmann)
            curve = outcome.curve
        return self(f"shape.{curve.shape.name}")


def unit_of(source: Outcome | Record | None) -> str | None:
    """The unit of the stimulus, where the test data names one."""
    match source:
        case Record():
            return source.unit
        case Fit() | Margin():
            return unit_of(source.estimate.record)
        case Boltzmann():
            return unit_of(source.source)
        case EnvironmentCoefficient() if source.environments:
            return unit_of(source.environments.harsh.record)
    return None
