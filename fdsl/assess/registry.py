"""The registry of methods, and the guard that turns a failure of arithmetic into a refusal."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import wraps
from typing import ParamSpec, TypeVar

import numpy as np

from fdsl.assess.outcome import Outcome
from fdsl.base.signatures import Refusal, Registry

METHODS = Registry("assess.method.{}.summary")

_Arguments = ParamSpec("_Arguments")
_Outcome = TypeVar("_Outcome", bound=Outcome)


@contextmanager
def guarded() -> Iterator[None]:
    """Let numpy overflow quietly to infinity, and refuse where arithmetic fails outright."""
    try:
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            yield
    except (ArithmeticError, RuntimeWarning, np.linalg.LinAlgError) as failure:
        raise Refusal.of("assess.refused.out-of-range", None) from failure


def without_nan(outcome: _Outcome) -> _Outcome:
    if any(map(math.isnan, outcome.figures().values())):
        raise FloatingPointError("a figure is undefined")
    return outcome


def method(function: Callable[_Arguments, _Outcome]) -> Callable[_Arguments, _Outcome]:
    """Register a method. It then gives numbers or raises `Refusal`, whatever its arguments."""

    @wraps(function)
    def safely(*by_position: _Arguments.args, **by_name: _Arguments.kwargs) -> _Outcome:
        with guarded():
            return without_nan(function(*by_position, **by_name))

    return METHODS.register(safely)


def other_distribution(outcome: Outcome) -> Outcome | None:
    """What the outcome would be with logistic for normal or the reverse, if that can be said."""
    with suppress(Refusal), guarded():
        other = outcome.with_other_distribution()
        return other and without_nan(other)
    return None
