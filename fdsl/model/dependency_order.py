"""Puts definitions after what they depend on, and finds the circles that prevent it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise

from fdsl.base.diagnostics import Diagnostic, Related, error
from fdsl.base.wording import say
from fdsl.model.types import Gate, Symbol, inputs

_MOST_CIRCLES = 20
_MOST_PLACES = 8


def dependency_order(
    roots: Iterable[str], needs: Callable[[str], Iterable[str]]
) -> tuple[list[str], list[list[str]]]:
    """Every name reached, each after those it needs; and each circle as a closed path."""
    order: dict[str, None] = {}
    circles: list[list[str]] = []
    for root in roots:
        if root in order:
            continue
        path = {root: iter(needs(root))}
        walk = [root]
        while walk:
            for needed in path[walk[-1]]:
                if needed in path:
                    if len(circles) < _MOST_CIRCLES:
                        circles.append([*walk[walk.index(needed) :], needed])
                elif needed not in order:
                    path[needed] = iter(needs(needed))
                    walk.append(needed)
                    break
            else:
                del path[walk[-1]]
                order[walk.pop()] = None
    return list(order), circles


def gate_order(
    gates: Mapping[str, Gate], roots: Iterable[str]
) -> tuple[list[str], list[list[str]]]:
    """`dependency_order` for the gates at and under `roots`."""
    return dependency_order(
        roots, lambda name: filter(gates.__contains__, inputs(gates[name].formula))
    )


def circle_error(circle: Sequence[str], symbols: Mapping[str, Symbol]) -> Diagnostic:
    steps = pairwise(circle[1 : _MOST_PLACES + 1])
    uses = [Related(symbols[a].span, say("model.place.uses", name=a, used=b)) for a, b in steps]
    name, span, path = circle[0], symbols[circle[0]].span, " → ".join(circle)
    return error("model.cycle", span, subject=name, related=uses, name=name, circle=path)
