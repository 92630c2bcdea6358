"""The lists that a review board asks for, and the warnings."""

from __future__ import annotations

from collections.abc import Sequence

from fdsl.analysis.findings import SinglePoints, all_single_points
from fdsl.analysis.results import CutSet, Results
from fdsl.model.tree_scopes import templates
from fdsl.model.types import Group, Let, Model
from fdsl.report.document import Block, Line
from fdsl.report.sections.leading_figure import frequency, is_a_frequency
from fdsl.report.sections.trees import cut_set_events
from fdsl.report.sections.verdict import tree_name
from fdsl.report.sections.voice import NAMES_IN_A_CELL, Voice, name, place


def registers(results: Results, voice: Voice) -> list[Block]:
    if not results.events:
        return []
    listed = results.registers
    blocks = [
        *voice.section("single_point_register", _single_points(results, voice)),
        *voice.section("undeveloped", _values(results.model, listed.undeveloped, voice)),
        *voice.section("unexplained", _values(results.model, listed.unexplained, voice)),
    ]
    if listed.in_no_tree:
        blocks += voice.section("in_no_tree", _values(results.model, listed.in_no_tree, voice))
    return voice.section("registers", blocks)


def _single_points(results: Results, voice: Voice) -> list[Block]:
    only_copied = templates(results.model, results.trees)

    def row(entry: tuple[SinglePoints, CutSet]) -> list[Line]:
        found, cut_set = entry
        is_rate, value = is_a_frequency(found.tree), cut_set.probability
        return [
            tree_name(found.tree.name, only_copied, voice),
            voice.case(found.case),
            cut_set_events(results.model, cut_set, voice),
            voice.number(cut_set.order),
            voice.number(None if is_rate else value),
            frequency(found.tree, value if is_rate else None, voice),
            voice.share(cut_set.share),
        ]

    entries = [(found, each) for found in all_single_points(results) for each in found.cut_sets]
    return voice.table(
        "tree only_in_case events >order >probability >frequency >share", entries, row
    )


def _values(model: Model, names: Sequence[str], voice: Voice) -> list[Block]:
    def row(key: str) -> list[Line]:
        found = model.lets.get(key) or model.groups.get(key) or model.event(key)
        if isinstance(found, Group):
            value: Line = voice.listing(map(voice.given, found.factors))
        else:
            value = (
                voice.value_of(found) if isinstance(found, Let) else voice.given(found.probability)
            )
        return [name(key), voice.label(found), value, found.because or "", place(found.span)]

    if not names:
        return [voice.paragraph("register.empty")]
    valued = [each.name for each in model.events.values() if each.written is not None]
    valued += [*model.members, *model.lets, *model.groups]
    if len(names) > NAMES_IN_A_CELL and set(names) == set(valued):
        return [voice.paragraph("register.everything", count=len(names))]
    return voice.table("name label >value because source", names, row)
