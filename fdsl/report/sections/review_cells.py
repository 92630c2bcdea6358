"""The cells that `diff` and `improve` share."""

from __future__ import annotations

from fdsl.analysis.diff.results import relative_change
from fdsl.analysis.results import CutSet, RequirementResult
from fdsl.model.types import Model
from fdsl.report.document import UNKNOWN, Block, Facts, Line, Piece, joined
from fdsl.report.sections import requirements
from fdsl.report.sections.event_names import event_label
from fdsl.report.sections.verdict import assignments
from fdsl.report.sections.voice import Voice, name


def cut_set_cells(cut_set: CutSet, voice: Voice) -> list[Line]:
    """Its order, its probability and its events."""
    events = joined(map(name, cut_set.events), " · ") or voice.say("cut_sets.empty_set")
    return [str(cut_set.order), voice.number(cut_set.probability), events]


def event_labels(cut_set: CutSet, model: Model, voice: Voice) -> str:
    events = (model.events[each] for each in cut_set.events if each in model.events)
    labels = (event_label(model, each, voice) for each in events)
    return voice.say("separator").join(filter(None, labels))


def outcome(
    result: RequirementResult | None, other: RequirementResult | None, voice: Voice
) -> Line:
    """`PASS 6.76e-9 <= 1e-6`, with the digits that tell it from the limit and the `other`."""
    if result is None:
        return UNKNOWN
    rival = other.value if other else None
    values = requirements.value(result, voice), voice.beside(result.value, rival)
    value = max(values, key=lambda each: len(each.text))
    return [requirements.status(result, voice), " ", value, " ", requirements.limit(result, voice)]


def relative(change: float, old: float, new: float, voice: Voice) -> Line:
    match relative_change(change, old, new):
        case "percent", size:
            return Piece(f"{voice.signed(size).text}%", "number")
        case measure, size:
            return Piece(("×" if measure == "multiplied" else "÷") + voice.figure(size), "number")
    return ""


def settings(model: Model, case: str | None, voice: Voice) -> list[Block]:
    pairs: list[tuple[str, Line]] = [(voice.say("settings.case"), name(case))] if case else []
    if model.overrides:
        pairs.append((voice.say("settings.overrides"), assignments(model.overrides, model, voice)))
    return [Facts(pairs)] if pairs else []
