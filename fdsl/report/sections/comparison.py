"""A comparison as blocks, in the order in which a reviewer should meet its findings."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial

from fdsl.analysis.diff.results import (
    CaseChange,
    Cause,
    Comparison,
    FigureChange,
    RequirementChange,
    Shift,
    ShownChange,
    TreeChange,
)
from fdsl.analysis.results import CutSet
from fdsl.base.diagnostics import Diagnostic
from fdsl.base.wording import say_in
from fdsl.report.document import (
    UNKNOWN,
    Block,
    Document,
    Line,
    Paragraph,
    Piece,
    Section,
    joined,
    pieces,
)
from fdsl.report.sections.changed_definitions import definition_sections, shown
from fdsl.report.sections.changed_sequences import changed_sequences
from fdsl.report.sections.review_cells import (
    cut_set_cells,
    event_labels,
    outcome,
    relative,
    settings,
)
from fdsl.report.sections.shown_figures import shown_value
from fdsl.report.sections.voice import Voice, code, hourly, name, place

_CAUSES = 10
_CUT_SETS = 5

_Point = tuple[str, str | None, CutSet, FigureChange | None]
"""A single point, with its tree, its case and the figure that its value is of."""


def comparison(found: Comparison, voice: Voice, most: int | None = None) -> Document:
    """`most` limits the rows of each table, and the trees shown in detail."""
    voice = voice.about(found.old, found.new)
    title = voice.say("diff.title", old=found.names[0], new=found.names[1])
    return Document(title, voice.language, _Content(found, voice, most).blocks(), excerpt=True)


class _Content:
    def __init__(self, found: Comparison, voice: Voice, most: int | None) -> None:
        self.found, self.voice, self.most = found, voice, most

    def blocks(self) -> list[Block]:
        found, voice = self.found, self.voice
        varied = settings(found.new, found.case, voice)
        if not found.changed:
            return [*varied, voice.paragraph("diff.nothing"), *self._verdict()]
        return [
            *varied,
            *self._single_points(),
            *self._requirements(),
            *self._shown(),
            *self._top_events(),
            *changed_sequences(found.sequences, voice),
            *self._trees(),
            *definition_sections(found.definitions, voice, self.most),
            *self._warnings(),
        ]

    def _single_points(self) -> list[Block]:
        found, voice = self.found, self.voice
        points: list[_Point] = [
            (tree.name, None, each, tree.figure)
            for tree in sorted(found.trees.values(), key=lambda tree: tree.status == "added")
            for each in (tree.figure or tree).cut_sets.new_single_points
        ]
        points += [
            (tree, case, each, change.figure)
            for case, trees in found.cases.items()
            for tree, change in trees.items()
            for each in (change.figure.cut_sets if change.figure else change).new_single_points
        ]

        def row(point: _Point) -> list[Line]:
            tree, case, cut_set, figure = point
            _, value, events = self._cut_set_cells(cut_set, figure)
            values: list[Line] = ["", value] if figure and figure.is_a_frequency else [value, ""]
            labels = event_labels(cut_set, found.new, voice)
            return [name(tree), voice.case(case), *values, events, labels]

        columns = "tree only_in_case >probability >frequency events label"
        table = voice.first_rows(columns, points, row, self.most)
        return voice.section("new_single_points", table)

    def _requirements(self) -> list[Block]:
        found, voice = self.found, self.voice
        in_cases = any(each.case for each in found.requirements)

        def row(change: RequirementChange) -> list[Line]:
            return [
                voice.listing(self._findings(change)),
                change.latest.label or code(change.latest.text),
                voice.case(change.case, in_cases),
                *self._outcomes(change),
            ]

        columns = "finding requirement case before after"
        table = voice.first_rows(columns, found.requirements, row, self.most)
        return voice.section("requirements", [*table, *self._verdict()])

    def _outcomes(self, change: RequirementChange) -> Iterator[Line]:
        """Where the figures alone would not show the edit, the text follows them."""
        for result, other in ((change.old, change.new), (change.new, change.old)):
            cell = pieces(outcome(result, other, self.voice))
            if result and change.edit == "changed":
                cell += [" ", code(f"({result.text})")]
            elif result and change.edit == "reworded":
                cell += [f" {each}" for each in (result.label, result.because) if each]
            yield cell

    def _findings(self, change: RequirementChange) -> Iterator[Line]:
        say = self.voice.say
        if change.newly_fails:
            yield Piece(say("diff.finding.fails"), "fail")
        elif change.flipped:
            yield say("diff.finding.holds")
        if change.edit in ("loosened", "removed"):
            yield Piece(say(f"diff.finding.{change.edit}"), "caution")
        elif change.edit:
            yield say(f"diff.finding.{change.edit}")
        elif change.old is None or change.new is None:
            yield say("diff.finding.case_removed" if change.old else "diff.finding.case_added")
        elif not change.flipped:
            yield say("diff.finding.moved")

    def _verdict(self) -> list[Block]:
        found = self.found
        if not found.new.requirements:
            return []
        if found.passes:
            return [Paragraph(self.voice.say("diff.passes"), "pass")]
        anew = any(each.newly_fails for each in found.requirements)
        return [Paragraph(self.voice.say("diff.fails" if anew else "diff.still_fails"), "fail")]

    def _shown(self) -> list[Block]:
        voice, in_cases = self.voice, any(each.case for each in self.found.shown)

        def row(change: ShownChange) -> list[Line]:
            latest, sides = change.latest, (change.old, change.new)
            old, new = (each.value if each else None for each in sides)
            values = [
                shown_value(each, voice, other) if each else UNKNOWN
                for each, other in zip(sides, (new, old), strict=True)
            ]
            moved = "" if old is None or new is None else relative(new - old, old, new, voice)
            case = voice.case(change.case, in_cases)
            return [latest.label or "", code(latest.text), case, *values, moved]

        columns = "label figure case >before >after >relative"
        return voice.section("shown", voice.first_rows(columns, self.found.shown, row, self.most))

    def _top_events(self) -> list[Block]:
        found, voice = self.found, self.voice
        rows: list[list[Line]] = []
        for tree in {**found.new.trees, **found.old.trees}:
            if change := found.trees.get(tree):
                counts = change.cut_sets.added, change.cut_sets.removed
                sets = f"+{counts[0]:,} −{counts[1]:,}" if any(counts) else ""
                figures = self._figures(change)
                case = voice.case(None, bool(found.cases))
                rows.append([name(tree), case, *figures, sets, change.label or ""])
            for case, trees in found.cases.items():
                if moved := trees.get(tree):
                    rows.append([name(tree), name(case), *self._figures(moved), "", ""])
        columns = "tree case figure >before >after >change >relative >cut_sets label"
        table = voice.first_rows(columns, rows, list, self.most)
        return voice.section("top_events", table or [voice.paragraph("diff.same_results")])

    def _figures(self, moved: TreeChange | CaseChange) -> list[Line]:
        voice, lead = self.voice, moved.figure or moved
        old, new = lead.old, lead.new
        title = voice.figure_title(moved.figure.text) if moved.figure else ""
        unit = moved.figure.unit if moved.figure else None
        values = voice.beside(old, new), voice.beside(new, old)
        sides: list[Line] = [title, *(hourly(each, unit) for each in values)]
        if isinstance(moved, TreeChange) and moved.status != "changed":
            return [*sides, voice.say(f"diff.finding.{moved.status}"), ""]
        if old is None or new is None or lead.change is None:
            return [*sides, say_in(voice.language, "unnumbered.unknown"), ""]
        change = hourly(voice.signed(lead.change), unit)
        return [*sides, change, relative(lead.change, old, new, voice)]

    def _trees(self) -> Iterator[Block]:
        in_both = [each for each in self.found.trees.values() if each.status == "changed"]
        for tree in in_both[: self.most]:
            if blocks := [*self._causes(tree), *self._cut_sets(tree)]:
                yield Section("tree", self.voice.say("title.causes"), blocks, tree.name)

    def _causes(self, tree: TreeChange) -> list[Block]:
        voice, lead = self.voice, tree.figure or tree
        rest, shifts = lead.causes[_CAUSES:], (tree.figure or self.found).events

        def effect(size: float) -> Piece:
            return hourly(voice.signed(size), tree.figure.unit if tree.figure else None)

        rows: list[list[Line]] = [
            [name(each.subject), effect(each.effect), self._what(each, shifts), self._label(each)]
            for each in lead.causes[:_CAUSES]
        ]
        if rest:
            others = effect(tree.effect_beyond(_CAUSES))
            rows.append([voice.say("diff.others", count=len(rest)), others, "", ""])
        if len(rows) > 1 and lead.change is not None:
            rows.append([voice.say("diff.total"), effect(lead.change), "", ""])
        return voice.table("cause >effect what label", rows, list)

    def _what(self, cause: Cause, shifts: Mapping[str, Shift]) -> Line:
        found, voice = self.found, self.voice
        if cause.kind == "event":
            shift = shifts[cause.subject]
            sides = shown(shift.old, shift.new, voice), shown(shift.new, shift.old, voice)
            return joined(sides, " → ")
        if cause.kind == "dynamic":
            return voice.say("diff.dynamic")
        if cause.kind == "house":
            states = (model.houses[cause.subject].state for model in (found.old, found.new))
            return joined(map(voice.setting, states), " → ")
        parts: list[Line] = [
            [voice.say(f"diff.{key}"), *voice.some(names, name)]
            for key, names in (("gains", cause.added), ("loses", cause.removed))
            if names
        ]
        return joined(parts, voice.say("separator")) or voice.say("diff.logic")

    def _label(self, cause: Cause) -> str:
        for model in (self.found.new, self.found.old):
            for table in (model.events, model.gates, model.houses, model.groups):
                if cause.subject in table:
                    return self.voice.label(table[cause.subject])
        return ""

    def _cut_sets(self, tree: TreeChange) -> Iterator[Block]:
        voice, sets = self.voice, (tree.figure or tree).cut_sets
        closed, row = sets.closed_single_points, partial(self._cut_set_cells, figure=tree.figure)
        value = "frequency" if tree.figure and tree.figure.is_a_frequency else "probability"
        for column, listed, count in (
            ("gained", sets.gained, sets.added),
            ("lost", sets.lost, sets.removed),
            ("closed", closed, len(closed)),
        ):
            columns = f">order >{value} {column}"
            yield from voice.first_rows(columns, listed, row, _CUT_SETS, count)

    def _cut_set_cells(self, cut_set: CutSet, figure: FigureChange | None) -> list[Line]:
        voice, unit = self.voice, figure.unit if figure and figure.is_a_frequency else None
        order, _, events = cut_set_cells(cut_set, voice)
        return [order, voice.quantity(voice.number(cut_set.probability), unit), events]

    def _warnings(self) -> list[Block]:
        voice = self.voice

        def row(warning: Diagnostic) -> list[Line]:
            return [code(warning.code), place(warning.span), voice.message(warning.message)]

        table = voice.first_rows("code source warning_text", self.found.warnings, row, self.most)
        return voice.section("new_warnings", table)
