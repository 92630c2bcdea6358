"""The registry of laws, and what a law returns."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from fdsl.base.signatures import Registry

LAWS = Registry("laws.summary.{}")
law = LAWS.register


class Unavailability(NamedTuple):
    """The chances of being failed and of working, each with its own digits.

    The curve over time is smooth wherever `piece` stays the same.
    """

    failed: float
    working: float
    piece: float = 0


class Distribution(NamedTuple):
    """`quantile` maps an array of levels in (0, 1) to an array of values."""

    mean: float
    quantile: Callable[[Any], Any]
