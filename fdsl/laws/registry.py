"""The registry of laws, and what a law returns."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from fdsl.base.signatures import Registry, Signature

_SUMMARY = "laws.summary.{}"
_UNWRITTEN = Registry(_SUMMARY)


class _Laws(Registry):
    """It lists the laws that a model may name. Those that only the compiler makes are found too."""

    def __missing__(self, name: str) -> Signature:
        return _UNWRITTEN[name]


LAWS = _Laws(_SUMMARY)
law = LAWS.register
unwritten_law = _UNWRITTEN.register


class Intensities(NamedTuple):
    """How often a component fails and is restored, per unit of time.

    Where it is restored `at_once` by a test, those restorations are not in `restoring`.
    """

    failing: float
    restoring: float = 0.0
    at_once: bool = False


class Unavailability(NamedTuple):
    """The chances of being failed and of working, each with its own digits.

    The curve over time is smooth wherever `piece` stays the same. Only a frequency calls
    `intensities`, and a law without them has none that is known.
    """

    failed: float
    working: float
    piece: float = 0
    intensities: Callable[[], Intensities] | None = None


class Distribution(NamedTuple):
    """`quantile` maps an array of levels in (0, 1) to an array of values."""

    mean: float
    quantile: Callable[[Any], Any]
