"""Warnings for a requirement or an override that looks like a check, but checks nothing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.model.terms import Constant, Figure, Reference
from fdsl.model.types import Let, Model


def idle_overrides(model: Model) -> Iterator[Diagnostic]:
    """A case that sets `q` where the events use `q1` passes just as the model does."""
    overridden = [name for name in model.overrides if name in model.lets]
    if not overridden:
        return
    uses = Counter(name for _, name in model.references)
    uses.subtract(name for case in model.cases.values() for name in case.overrides)
    for name in overridden:
        if uses[name] <= 0:
            yield warning("values.idle-override", model.lets[name].span, subject=name, name=name)


def loose_limits(model: Model) -> Iterator[Diagnostic]:
    """`T < 1e6` has lost its minus, and `T < 5` its per cent sign."""
    for each in model.requirements:
        low, high = (each.left, each.right) if "<" in each.comparison else (each.right, each.left)
        is_order = each.comparison not in ("==", "!=")
        is_chance = isinstance(low, Figure) and low.kind.probability and low.field != "first_term"
        if is_order and is_chance:
            limit = model.lets.get(high.name) if isinstance(high, Reference) else high
            if isinstance(limit, Constant | Let) and limit.value > 1:
                yield warning("values.loose-limit", each.span, limit=limit.value)
