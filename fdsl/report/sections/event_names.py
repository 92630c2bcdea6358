"""An event's name and label wherever it is listed. A common cause is told by its members'."""

from __future__ import annotations

from fdsl.model.types import Event, Model
from fdsl.report.document import Piece
from fdsl.report.sections.voice import Voice, name


def event_label(model: Model, event: Event, voice: Voice) -> str:
    return _of_members(model, event, voice) or voice.label(event)


def named_event(model: Model, full_name: str, voice: Voice) -> Piece:
    event = model.events[full_name]
    label = _of_members(model, event, voice)
    return name(full_name, label) if label else voice.named(event)


def _of_members(model: Model, event: Event, voice: Voice) -> str:
    """Nothing for any other event, or where no member has a label."""
    if event.kind != "common_cause" or not event.group:
        return ""
    members = [model.members[each] for each in model.groups[event.group].events[event.name]]
    if not any(each.label for each in members):
        return ""
    labels = voice.say("separator").join(each.label or each.name for each in members)
    return voice.say("failing.alone" if len(members) == 1 else "failing.together", members=labels)
