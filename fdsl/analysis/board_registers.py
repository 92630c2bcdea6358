"""What a review board asks to see listed of a model."""

from __future__ import annotations

from fdsl.analysis.results import Registers
from fdsl.model.tree_scopes import events_in_no_tree
from fdsl.model.types import Event, Group, Let, Model


def registers(model: Model) -> Registers:
    events = [e for e in (*model.events.values(), *model.members.values()) if e.written is not None]
    derived = [(event.name, event.derivation) for event in events if event.derivation]
    valued: list[Let | Event | Group] = [*model.lets.values(), *events, *model.groups.values()]
    return Registers(
        undeveloped=tuple(event.name for event in events if event.kind == "undeveloped"),
        unexplained=tuple(each.name for each in valued if not (each.because or "").strip()),
        assumed=tuple(
            name for name, d in derived if d.p1_assumed or any(f.assumed for f in d.factors)
        ),
        outside_handbook=tuple(
            name
            for name, d in derived
            if not d.mode.covers(d.p1) or any(f.answer is None for f in d.factors)
        ),
        in_no_tree=events_in_no_tree(model),
    )
