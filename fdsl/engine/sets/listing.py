"""Lists a family's sets a batch at a time, in flat memory."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import inf
from typing import NamedTuple

from fdsl.base.monitor import checkpoint
from fdsl.engine.bdd.diagram import Diagram
from fdsl.engine.native.buffers import Floats, Ints, floats, ints
from fdsl.engine.native.loops import row_loops
from fdsl.engine.native.loops import set_loops as loops

_ROOM = 2**15
_PLAIN_EFFORT, _COMPILED_EFFORT = 2**11, 2**20
_BYTES_BESIDE_LABELS = 40


class Batch(NamedTuple):
    """Sets as the walk leaves them. The arrays are used again for the next batch."""

    size: int
    found: Ints
    used: int
    probabilities: Floats


class Label(NamedTuple):
    """The bytes for a variable that opens a field, and for one later in it."""

    opening: bytes
    later: bytes
    needs_quotes: bool


def batches(
    diagram: Diagram,
    root: int,
    p: Sequence[float],
    uncounted: frozenset[int],
    max_order: int | None,
    cutoff: float | None,
) -> Iterator[Batch]:
    least, best = _bounds(diagram, p, uncounted)
    filters = inf if max_order is None else float(min(max_order, 2**31)), _threshold(cutoff)
    depth = len(diagram.inputs) + 2
    state, steps, odds = ints(2), ints(loops.STEP * depth), floats(2 * depth, 1.0)
    steps[loops.VALUE], steps[loops.WAITING] = root, -1
    family = *diagram.arrays, diagram.first, least, best
    chosen = ints(diagram.first)
    found, probabilities = ints(_ROOM + diagram.first), floats(_ROOM)
    work = 0
    while state[loops.DEPTH] >= 0:
        # How long a filtered walk will be is not known, so it turns compiled as it goes on.
        walk = diagram.runner.pick(loops.walk, work)
        effort = _PLAIN_EFFORT if walk is loops.walk else _COMPILED_EFFORT
        size = walk(
            *family, *filters, state, steps, odds, chosen, effort, _ROOM, found, probabilities
        )
        work += 8 * effort
        checkpoint()
        if size:
            yield Batch(size, found, state[loops.USED], probabilities)


def rows(diagram: Diagram, sets: Iterator[Batch], labels: Sequence[Label]) -> Iterator[bytes]:
    by_value = [Label(b"", b"", False)] * 2 + [labels[index] for index in diagram.variables]
    pieces = [piece for label in by_value for piece in (label.opening, label.later)]
    starts = array("i", accumulate(map(len, pieces), initial=0))
    quoted = bytearray(label.needs_quotes for label in by_value)
    tables = array("d", [float(f"1e-{i}") for i in range(300)]), bytearray().join(pieces)
    longest = max(map(len, pieces)) + 1
    text = bytearray()
    for batch in sets:
        most = min(batch.used * longest, batch.size * (starts[-1] + len(by_value)))
        most += batch.size * _BYTES_BESIDE_LABELS
        if most > len(text):
            text = bytearray(most)
        write = diagram.runner.pick(row_loops.write_rows, batch.used)
        end = write(batch.size, batch.found, batch.probabilities, *tables, starts, quoted, text)
        yield bytes(memoryview(text)[:end])


def _bounds(
    diagram: Diagram, p: Sequence[float], uncounted: frozenset[int]
) -> tuple[Floats, Floats]:
    """For each value, the least order and the greatest probability among its sets."""
    least, best = floats(len(diagram)), diagram.values(p, 0, 1)
    least[0] = inf
    for value, index in enumerate(diagram.variables, 2):
        least[value] = index not in uncounted
    diagram.sweep(loops.find_least, least)
    diagram.sweep(loops.find_likeliest, best)
    return least, best


def _threshold(cutoff: float | None) -> float:
    """The least probability that is no less than `cutoff` when both are rounded to 12 digits."""
    if cutoff is None or not 0 < cutoff < inf:
        return cutoff or 0.0
    mantissa, exponent = f"{cutoff:.11e}".split("e")
    digits = int(mantissa.replace(".", ""))
    halfway = 100 * digits - (5 if digits == 10**11 else 50)
    return float(f"{halfway}e{int(exponent) - 13}")
