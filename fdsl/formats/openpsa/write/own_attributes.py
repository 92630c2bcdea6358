"""What MEF has no element for, as attributes that other tools keep and that we read back."""

from __future__ import annotations

from fdsl.model.terms import Constant
from fdsl.model.types import Derivation, Event, EventTree, Gate, Group, House, Let
from fdsl.syntax.nodes import Call, Name
from fdsl.syntax.spelling import number_as_written

Attributes = dict[str, str | None]
Defined = Gate | Event | House | Group | Let


def common(defined: Defined | EventTree, mef_name: str) -> Attributes:
    label = defined.label or ""
    return {
        "name": defined.name if defined.name != mef_name else None,
        "label": label if label != " ".join(label.split()) else None,
        "because": defined.because,
    }


def of_event(event: Event, *, with_handbook: bool) -> Attributes:
    attributes: Attributes = {"kind": event.kind if event.kind != "event" else None}
    if event.derivation and with_handbook:
        attributes |= _handbook(event, event.derivation)
    return attributes


def _handbook(event: Event, derivation: Derivation) -> Attributes:
    """The event's value is P1 times these coefficients, in this order."""
    mode, factors = derivation.mode, derivation.factors
    left_out = ["P1"] * derivation.p1_assumed
    left_out += [each.coefficient.name for each in factors if each.assumed]
    return {
        "handbook": mode.name,
        "phase": mode.phase,
        "table": str(mode.table),
        "range": f"{number_as_written(mode.low)} {number_as_written(mode.high)}",
        "P1": _end_of_range(event, derivation) or number_as_written(derivation.p1),
        **{each.coefficient.name: each.answer or number_as_written(each.value) for each in factors},
        "assumed": " ".join(left_out),
    }


def _end_of_range(event: Event, derivation: Derivation) -> str | None:
    if isinstance(event.written, Call) and isinstance(derivation.p1_term, Constant):
        for name, value, _ in event.written.arguments:
            if name and name.dotted == "P1" and isinstance(value, Name):
                return value.dotted
    return None
