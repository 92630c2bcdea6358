"""Flat arrays of numbers, which plain and compiled loops can both read."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Callable, MutableSequence
from contextlib import suppress
from types import FunctionType
from typing import Literal, TypeAlias

from fdsl.base.monitor import checkpoint, reserve

Ints: TypeAlias = MutableSequence[int]
"""Of 32 bits."""
Longs: TypeAlias = MutableSequence[int]
"""Of 64 bits."""
Bytes: TypeAlias = MutableSequence[int]
Floats: TypeAlias = MutableSequence[float]

_HUGE_PAGE = 2**21
_PLAIN_SLICE, _COMPILED_SLICE = 2**12, 2**18


def ints(count: int, value: int = 0) -> array[int]:
    reserve(4 * count)
    return array("i", (value,)) * count


def floats(count: int, value: float = 0.0) -> array[float]:
    reserve(8 * count)
    return array("d", (value,)) * count


def pages(kind: Literal["i", "q"], count: int) -> MutableSequence[int]:
    """Zeros straight from the system, in huge pages where it has them: a hash table's reads
    fall anywhere, and with small pages most of their time goes on finding the page."""
    size = count * array(kind).itemsize
    if size < _HUGE_PAGE:
        return memoryview(bytearray(size)).cast(kind)  # type: ignore[return-value]
    import mmap

    reserve(size)
    try:
        if sys.platform == "linux":
            memory = mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE)
            with suppress(OSError):
                memory.madvise(mmap.MADV_HUGEPAGE)
        else:
            memory = mmap.mmap(-1, size)
    except OSError as fault:
        raise MemoryError from fault
    return memoryview(memory).cast(kind)  # type: ignore[return-value]


def sweep(
    loop: Callable[..., object], start: int, stop: int, *arguments: object, down: bool = False
) -> None:
    """Call `loop(from, to, *arguments)` over a range in slices, minding the limits between."""
    step = _PLAIN_SLICE if isinstance(loop, FunctionType) else _COMPILED_SLICE
    starts = range(start, stop, step)
    for begin in reversed(starts) if down else starts:
        loop(begin, min(begin + step, stop), *arguments)
        checkpoint()
