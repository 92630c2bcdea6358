"""`event_tree`: each sequence becomes the AND of the initiating event and its own formula."""

from __future__ import annotations

from dataclasses import replace

from fdsl.model.terms import Constant
from fdsl.model.types import Event, Model, Operation


def start_sequences(model: Model) -> Model:
    if not model.event_trees:
        return model
    gates = dict(model.gates)
    events = dict(model.events)
    for tree in model.event_trees.values():
        if tree.initiator is None:
            continue
        if (start := events.get(tree.initiator)) and start.probability is None:
            # With no number it counts as having happened, which is what a normal event does.
            events[start.name] = Event(*start[:5], "normal", Constant(1.0))
        for gate in map(model.gates.__getitem__, tree.sequences.values()):
            started = Operation("and", (tree.initiator, gate.formula), gate.span)
            gates[gate.name] = gate._replace(formula=started)
    return replace(model, gates=gates, events=events)
