"""The decorator that makes a function an assessment method."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import ParamSpec, TypeVar

from fdsl.assess.methods import LOADED
from fdsl.assess.outcome import Outcome, guarded, warning

_Arguments = ParamSpec("_Arguments")
_Outcome = TypeVar("_Outcome", bound=Outcome)


def method(function: Callable[_Arguments, _Outcome]) -> Callable[_Arguments, _Outcome]:
    """Register a method. It then gives numbers or raises `Refusal`, whatever its arguments."""

    @wraps(function)
    def safely(*by_position: _Arguments.args, **by_name: _Arguments.kwargs) -> _Outcome:
        with guarded():
            outcome = function(*by_position, **by_name).without_nan()
        return _minding_confidence(outcome, by_name.get("confidence"))

    return LOADED.register(safely)


def _minding_confidence(outcome: _Outcome, confidence: object) -> _Outcome:
    """0.1 is most likely the risk, typed for 90%, and it makes every bound look better."""
    if not isinstance(confidence, float) or confidence >= 0.5:
        return outcome
    caution = warning("assess.low-confidence", value=confidence)
    others = (each for each in outcome.cautions if each.code != caution.code)
    return replace(outcome, cautions=(caution, *others))
