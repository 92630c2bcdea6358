"""Searches, many at once: for where a condition starts to hold, for a root, and for a summit."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fdsl.assess.curve import Array
from fdsl.base.monitor import checkpoint

LARGEST_COUNT = 2**53
_DOUBLINGS = 60
_HALVINGS = 48
_MOST_STEPS = 300
_LAST_STEP = 1e-10
_NUDGE = 1e-4
_STRIDES = np.array([0, 2, 1, 1 / 2, 1 / 8, 1 / 64, 1 / 1024])


def first_beyond(
    holds: Callable[[Array], NDArray[np.bool_]],
    start: Array,
    stride: Array,
    halvings: int = _HALVINGS,
) -> Array:
    """For many searches at once: where `holds` turns true, going from `start` by `stride`.

    Infinite where it never does. Only truth is used, so the function behind it may overflow.
    """
    near, far = start, start + stride
    for _ in range(_DOUBLINGS):
        found = holds(far)
        if found.all():
            break
        near, far = np.where(found, near, far), np.where(found, far, 2 * far - start)
    for _ in range(halvings if found.any() else 0):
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


def falling_root(
    function: Callable[[Array], tuple[Array, Array]], start: Array, low: Any, high: Any
) -> Array:
    """Where a function, which gives its derivative too, falls through 0; or else the nearer end.

    Newton's step is taken while it stays in the bracket and shrinks. Otherwise the bracket is
    halved, from no farther off than a reach that doubles. The last call is at the point returned.
    """
    x, done = start, np.zeros(start.shape, dtype=bool)
    reach, last = np.ones_like(start), np.full_like(start, np.inf)
    for _ in range(_MOST_STEPS):
        checkpoint()
        value, derivative = function(x)
        low, high = np.where(value > 0, x, low), np.where(value > 0, high, x)
        step = np.where(derivative < 0, -value / derivative, np.nan)
        done |= np.fmin(abs(step), high - low) <= _LAST_STEP * np.maximum(1, abs(x) / 1000)
        if done.all():
            return x
        sound = (low < x + step) & (x + step < high) & (abs(step) <= np.minimum(reach, last / 2))
        step = np.where(sound, step, np.clip((low + high) / 2 - x, -reach, reach))
        reach, last = np.where(sound, reach, 2 * reach), abs(step)
        x = np.where(done, x, x + step)
    raise FloatingPointError("no root is within reach")


def summits(
    height: Callable[[Array], Array], starts: Array, least_gain: float
) -> tuple[Array, Array]:
    """The local maximum above each start, and its height, for a surface that need not be concave.

    The last axis holds the coordinates, each on a scale of about 1. `height` gets one more axis
    in front. The steps are Newton's, by differences, with every curvature turned downwards.
    """
    size = starts.shape[-1]
    axes, (first, second) = np.eye(size), np.triu_indices(size, 1)
    stencil = _NUDGE * np.vstack([np.zeros(size), axes, -axes, axes[first] + axes[second]])
    in_front = (slice(None), *[None] * (starts.ndim - 1))
    points = starts
    for _ in range(_MOST_STEPS):
        checkpoint()
        around = np.moveaxis(height(points + stencil[in_front]), 0, -1)
        here, ahead, behind, across = np.split(around, [1, 1 + size, 1 + 2 * size], axis=-1)
        bend = (ahead + behind - 2 * here)[..., None] * axes
        bend[..., second, first] = across - ahead[..., first] - ahead[..., second] + here
        curvatures, directions = np.linalg.eigh(bend / _NUDGE**2)
        slopes = np.einsum("...i,...ij->...j", (ahead - behind) / (2 * _NUDGE), directions)
        moves = slopes / np.maximum(abs(curvatures), abs(slopes) / 2 + 1e-9)
        step = np.einsum("...ij,...j->...i", directions, moves)
        heights = height(points + _STRIDES[in_front][..., None] * step)
        points = points + _STRIDES[heights.argmax(axis=0)][..., None] * step
        if np.all(heights.max(axis=0) - heights[0] <= least_gain):
            break
    return points, heights.max(axis=0)
