"""Searches for the point at which a condition starts to hold."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from fdsl.assess.curve import Array
from fdsl.base.monitor import checkpoint

LARGEST_COUNT = 2**53
_DOUBLINGS = 60
_HALVINGS = 48


def first_beyond(holds: Callable[[Array], NDArray[np.bool_]], start: Array, stride: Array) -> Array:
    """For many searches at once: where `holds` turns true, going from `start` by `stride`.

    Infinite where it never does. Only truth is used, so the function behind it may overflow.
    """
    near, far = start, start + stride
    for _ in range(_DOUBLINGS):
        found = holds(far)
        if found.all():
            break
        near, far = np.where(found, near, far), np.where(found, far, 2 * far - start)
    for _ in range(_HALVINGS if found.any() else 0):
        middle = (near + far) / 2
        inside = holds(middle)
        near, far = np.where(inside, near, middle), np.where(inside, middle, far)
    return np.where(found, (near + far) / 2, np.copysign(np.inf, stride))


def least_whole(holds: Callable[[int], bool], start: int, growth: float = 2) -> int | None:
    """The least whole number from `start` at which `holds` is true, if there is one."""
    below, above = start - 1, start
    while not holds(above):
        checkpoint()
        if above >= LARGEST_COUNT:
            return None
        below, above = above, min(max(above + 1, math.floor(above * growth)), LARGEST_COUNT)
    while above - below > 1:
        middle = (below + above) // 2
        below, above = (below, middle) if holds(middle) else (middle, above)
    return above
