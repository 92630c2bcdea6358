"""What a report says of gates and dependencies that heed order."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from fdsl.analysis.results import CutSets, DynamicPart, OrderConstraint, Results, TreeResult
from fdsl.base.wording import say_in
from fdsl.model.types import Dependency, Event, Model
from fdsl.report.document import Block, Line, Paragraph
from fdsl.report.sections.voice import Voice, name, place


def _say(voice: Voice, key: str, /, **values: object) -> str:
    return say_in(voice.language, f"dynamic.{key}", **values)


def constraint_text(kind: str, names: Sequence[str], voice: Voice) -> str:
    """For the kinds of `OrderConstraint`, and those of a dependency."""
    first, *rest = names
    if kind == "claims":
        return _say(voice, "constraint.claims", gate=first, spare=rest[0], other=rest[1])
    if kind == "exclusive":
        return _say(voice, "constraint.exclusive", names=names)
    if kind == "triggers":
        return _say(voice, "constraint.triggers", first=first, rest=rest)
    if len(rest) == 1:
        return _say(voice, "constraint.pand", first=first, rest=rest)
    if kind == "por":
        return _say(voice, "constraint.por", first=first, rest=rest)
    return _say(voice, "constraint.sequence", order=" → ".join(names))


def constraints_text(found: Sequence[OrderConstraint], voice: Voice) -> str:
    texts = (constraint_text(each.kind, each.names, voice) for each in found)
    return _say(voice, "constraint.between").join(texts)


def mean_life(model: Model, tree: TreeResult, voice: Voice) -> Iterator[tuple[str, Line]]:
    if tree.mttf_over is None:
        return
    shown = voice.bounds(tree.mttf_bounds) if tree.mttf_bounds else voice.number(tree.mttf)
    timed = voice.quantity(shown, model.lets[tree.mttf_over].unit)
    yield (
        _say(voice, "report.mttf"),
        _say(voice, "report.infinite") if tree.mttf == math.inf else timed,
    )


def dynamic_parts(tree: TreeResult, voice: Voice) -> list[Block]:
    def row(part: DynamicPart) -> list[Line]:
        how = _say(voice, "report.chain", states=part.states or 0)
        method = how if part.states else _say(voice, "report.integrals")
        return [part.name, voice.some(part.events, name), method]

    if tree.dynamic is None:
        return []
    undefined = tree.dynamic.undefined
    reasons = dict.fromkeys(each for each in undefined.values() if each != undefined["mcub"])
    blocks = voice.table("part events solved_by", tree.dynamic.parts, row)
    blocks.append(Paragraph(_say(voice, "report.static_only")))
    for reason in reasons:
        words = voice.message(_say(voice, "report.not_given", reason=reason))
        blocks.append(Paragraph(words, "caution"))
    return voice.section("dynamic_parts", blocks)


def about_ordered_sets(found: CutSets, shown: int, voice: Voice) -> Iterator[Block]:
    yield Paragraph(_say(voice, "report.about_sets"))
    if not found.complete:
        yield Paragraph(_say(voice, "report.incomplete", shown=shown), "caution")


def elasticities(model: Model, tree: TreeResult, voice: Voice) -> list[Block]:
    found = tree.dynamic.elasticities if tree.dynamic else {}

    def row(event: str) -> list[Line]:
        return [name(event), voice.label(model.events[event]), voice.signed(found[event])]

    table = voice.table("event label >elasticity", found, row)
    return [Paragraph(_say(voice, "report.elasticities")), *table] if table else []


def order_factors(results: Results, voice: Voice) -> list[Block]:
    def row(event: Event) -> list[Line]:
        stated: list[Line] = [voice.label(event), voice.given(event.probability)]
        return [name(event.name), *stated, event.because or "", place(event.span)]

    events = [results.events[each] for each in results.order_factors]
    table = voice.table("name assumption >order_factor because source+", events, row, "verdict")
    return [Paragraph(_say(voice, "report.about_factors")), *table] if table else []


def dependency_meaning(model: Model, dependency: Dependency, voice: Voice) -> str:
    meaning = constraint_text(dependency.kind, dependency.members, voice)
    if dependency.chance is None:
        return meaning
    value = voice.given(model.events[dependency.chance].probability).text
    return _say(voice, "report.with_chance", meaning=meaning, value=value)
