"""Each event tree's diagram, sequences and barriers, and then each sequence as a tree."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from fdsl.analysis.results import CaseResult, Results
from fdsl.analysis.sequence_results import EventTreeResult, SequenceResult
from fdsl.base import limits
from fdsl.base.plain import clipped
from fdsl.model import printer
from fdsl.model.event_tree_paths import barrier_formulas, fault_tree_of, own_formula, rate_unit
from fdsl.model.types import Model, inputs, rewritten
from fdsl.report.document import UNKNOWN, Block, Diagram, Line, Paragraph, Section, is_blank
from fdsl.report.sections.trees import tree_section
from fdsl.report.sections.voice import Voice, code, name

_LONGEST_FORMULA = 400


def event_tree_sections(results: Results, voice: Voice) -> Iterator[Section]:
    as_trees = results.with_sequences()
    for found in results.event_trees.values():
        yield Section(
            "event_tree", found.label or "", [*_blocks(results, found, voice)], found.name
        )
        for each in found.sequences.values():
            if each.analysis and each.gate not in results.trees:
                yield tree_section(as_trees, each.analysis, voice)


def sequences_in_brief(results: Results, voice: Voice) -> list[Block]:
    blocks: list[Block] = []
    for found in results.event_trees.values():
        blocks += _table(results.model, found, voice, in_brief=True)
        if count := sum(not each.can_occur for each in found.sequences.values()):
            words = voice.say("event_trees.impossible_in", count=count)
            blocks.append(Paragraph([name(found.name), words]))
    return voice.section("sequences", blocks)


def _blocks(results: Results, found: EventTreeResult, voice: Voice) -> Iterator[Block]:
    model, tree = results.model, results.model.event_trees[found.name]
    if tree.because:
        yield Paragraph(tree.because)
    if tree.initiator:
        start = name(tree.initiator, model.label_of(tree.initiator))
        yield Paragraph([voice.say("event_trees.starts_with"), start])
    if voice.page and not voice.whole:
        yield Section("diagram", voice.say("title.event_tree"), [_diagram(results, found, voice)])
    sequences = [voice.paragraph("event_trees.conditional"), *_table(model, found, voice)]
    if impossible := [each.name for each in found.sequences.values() if not each.can_occur]:
        words = voice.say("event_trees.impossible", count=len(impossible))
        sequences.append(Paragraph([words, *voice.some(impossible, code)]))
    yield from voice.section("sequences", sequences)
    yield from voice.section("barriers", _barriers(model, found, voice))


def _diagram(results: Results, found: EventTreeResult, voice: Voice) -> Block:
    if found.paths is None:
        most = {"paths": limits.DRAWN_PATHS, "barriers": limits.DRAWN_BARRIERS}
        key = "too_large" if results.complete else "unfinished"
        return voice.paragraph(f"event_trees.{key}", **most)._replace(tone="caution")
    from fdsl.report import diagram

    prefix = f"e{[*results.event_trees].index(found.name) + 1}"
    sheets = diagram.event_tree(results, found.name, voice.language, voice.digits, prefix)
    return Diagram(found.name, sheets, of_event_tree=True)


def _table(
    model: Model, found: EventTreeResult, voice: Voice, in_brief: bool = False
) -> list[Block]:
    tree = model.event_trees[found.name]

    def logic(sequence: str) -> Line:
        formula = rewritten(
            own_formula(model, tree, sequence),
            lambda part: part.removeprefix(f"{tree.name}.") if isinstance(part, str) else part,
        )
        return code(clipped(printer.text(formula), _LONGEST_FORMULA))

    def row(each: SequenceResult) -> list[Line]:
        analysis = each.analysis
        over_time = analysis and analysis.leading and analysis.leading.over
        return [
            name(each.gate),
            each.label or "",
            "" if in_brief else logic(each.name),
            voice.number(each.probability),
            voice.bounds(each.bounds),
            _frequency(model, found.initiator, each.frequency, voice),
            _frequency(model, found.initiator, analysis.lead.value, voice)
            if analysis and over_time and each.frequency is not None
            else "",
            voice.number(analysis.cut_sets.count) if analysis and analysis.cut_sets else "",
        ]

    columns = "sequence label logic >conditional >bounds >frequency >mean_frequency >cut_sets"
    possible = [each for each in found.sequences.values() if each.can_occur]
    return voice.table(columns, possible, row, "verdict" if in_brief else "plain")


def _frequency(model: Model, initiator: str | None, value: float | None, voice: Voice) -> Line:
    return voice.quantity(voice.number(value), rate_unit(model, initiator))


def _barriers(model: Model, found: EventTreeResult, voice: Voice) -> list[Block]:
    formulas = barrier_formulas(model, model.event_trees[found.name]).values()

    def row(barrier: str) -> list[Line]:
        tree = fault_tree_of(model, barrier)
        return [name(barrier), model.label_of(barrier) or "", name(tree) if tree else ""]

    barriers = dict.fromkeys(barrier for each in formulas for barrier in inputs(each))
    return voice.table("barrier label fault_tree", barriers, row)


def sequences_side_by_side(variants: Sequence[CaseResult], voice: Voice) -> Iterator[list[Line]]:
    """Rows for the table of cases. The first variant is the model as written."""
    for tree in variants[0].event_trees.values():
        for written in tree.sequences.values():
            found = [each.event_trees[tree.name].sequences.get(written.name) for each in variants]
            if not any(each and each.can_occur for each in found):
                continue
            subject: Line = name(written.gate, written.label)
            for key, show in _figures(variants[0].model, tree.initiator, voice).items():
                cells = [show(each) if each else UNKNOWN for each in found]
                if not all(map(is_blank, cells)):
                    yield [subject, voice.say(f"column.{key}"), *cells]
                    subject = ""


def _figures(
    model: Model, initiator: str | None, voice: Voice
) -> dict[str, Callable[[SequenceResult], Line]]:
    return {
        "conditional": lambda each: voice.number(each.probability),
        "bounds": lambda each: voice.bounds(each.bounds),
        "frequency": lambda each: _frequency(model, initiator, each.frequency, voice),
    }
