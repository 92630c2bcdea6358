"""The decorator that makes a function an assessment method."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from fdsl.assess.methods import LOADED
from fdsl.assess.outcome import Outcome, guarded

_Arguments = ParamSpec("_Arguments")
_Outcome = TypeVar("_Outcome", bound=Outcome)


def method(function: Callable[_Arguments, _Outcome]) -> Callable[_Arguments, _Outcome]:
    """Register a method. It then gives numbers or raises `Refusal`, whatever its arguments."""

    @wraps(function)
    def safely(*by_position: _Arguments.args, **by_name: _Arguments.kwargs) -> _Outcome:
        with guarded():
            return function(*by_position, **by_name).without_nan()

    return LOADED.register(safely)
