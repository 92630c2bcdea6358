"""The model as written and its cases, side by side."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from fdsl.analysis import findings
from fdsl.analysis.results import CaseResult, Results, TreeResult
from fdsl.report.document import UNKNOWN, Block, Column, Line, Table, is_blank
from fdsl.report.sections import requirements, verdict
from fdsl.report.sections.event_trees import sequences_side_by_side
from fdsl.report.sections.shown_figures import shown_value
from fdsl.report.sections.voice import Voice, code, name, place

CASES_ACROSS = 4  # With the model as written, as many as fit across A4.


def cases(results: Results, voice: Voice) -> list[Block]:
    def row(case: CaseResult) -> list[Line]:
        stated = results.model.cases[case.name]
        label, because = case.label or "", stated.because or ""
        overrides = verdict.assignments(case.overrides, case.model, voice)
        return [name(case.name), label, overrides, because, place(stated.span)]

    variants = [*results.cases.values()]
    blocks = voice.table("case label overrides because source+", variants, row, "definitions")
    written = CaseResult(
        voice.say("as_written"),
        None,
        {},
        results.trees,
        results.requirements,
        results.model,
        shown=results.shown,
        event_trees=results.event_trees,
    )
    for start in range(0, len(variants), CASES_ACROSS):
        blocks.append(_side_by_side([written, *variants[start : start + CASES_ACROSS]], voice))
    return voice.section("cases", blocks)


def _side_by_side(variants: Sequence[CaseResult], voice: Voice) -> Table:
    columns = [voice.column("subject"), voice.column("figure")]
    columns += [Column("variant", each.name, numeric=True) for each in variants]
    rows = [*_settings(variants, voice), *_trees(variants, voice)]
    rows += [*sequences_side_by_side(variants, voice), *_requirements(variants, voice)]
    for shown in zip(*(each.shown for each in variants), strict=True):
        values = (shown_value(each, voice) for each in shown)
        rows.append([shown[0].label or "", code(shown[0].text), *values])
    return Table(columns, rows, "comparison")


def _settings(variants: Sequence[CaseResult], voice: Voice) -> Iterator[list[Line]]:
    written = variants[0].model
    overridden = (key for case in variants for key in case.overrides)
    for key in dict.fromkeys((*overridden, *written.houses)):
        word = "house" if key in written.houses else "let" if key in written.lets else "event"
        kind = voice.say(f"kind.{word}")
        yield [name(key), kind, *(verdict.setting(each.model, key, voice) for each in variants)]


def _trees(variants: Sequence[CaseResult], voice: Voice) -> Iterator[list[Line]]:
    for written in variants[0].trees.values():
        subject: Line = voice.named(written)
        for title, read in _figures(written, voice):
            found = (each.trees.get(written.name) for each in variants)
            cells = [read(tree) if tree else UNKNOWN for tree in found]
            if not all(map(is_blank, cells)):
                yield [subject, title, *cells]
                subject = ""


def _figures(written: TreeResult, voice: Voice) -> list[tuple[str, Callable[[TreeResult], Line]]]:
    def ratio(tree: TreeResult) -> Line:
        if tree is written or (times := findings.ratio(tree, written)) is None:
            return ""
        return voice.times(times)

    def single_points(tree: TreeResult) -> Line:
        found = tree.cut_sets
        return voice.number(len(found.single_points) if found and found.complete else None)

    def on_curve(over: str, field: str) -> Callable[[TreeResult], Line]:
        return lambda tree: voice.number(getattr(tree.curves.get(over), field, None))

    def registered(text: str) -> Callable[[TreeResult], Line]:
        def read(tree: TreeResult) -> Line:
            found = tree.figures.get(text)
            return voice.quantity(voice.number(found.value), found.unit) if found else UNKNOWN

        return read

    by_column: dict[str, Callable[[TreeResult], Line]] = {
        "exact": lambda tree: voice.number(tree.probability.exact),
        "ratio": ratio,
        "bounds": lambda tree: voice.bounds(tree.probability.bounds),
        "spread": lambda t: (
            voice.interval(t.uncertainty.p05, t.uncertainty.p95) if t.uncertainty else UNKNOWN
        ),
        "cut_sets": lambda t: voice.number(t.cut_sets.count if t.cut_sets else None),
        "min_order": lambda tree: verdict.lowest_order(tree, voice),
        "single_points": single_points,
    }
    figures = {key: (voice.say(f"column.{key}"), read) for key, read in by_column.items()}
    figures |= {text: (voice.figure_title(text), registered(text)) for text in written.figures}
    for over in written.curves:
        for field in ("average", "peak"):
            title = voice.say(f"tree.{field}", over=over)
            figures[f"{field}(over = {over})"] = title, on_curve(over, field)
    first = [figures.pop(key) for key in (written.leading.text, "ratio")] if written.leading else []
    hidden = ("exact", "spread") if written.lead.rates else ()
    return [*first, *(each for key, each in figures.items() if key not in hidden)]


def _requirements(variants: Sequence[CaseResult], voice: Voice) -> Iterator[list[Line]]:
    for tested in zip(*(each.requirements for each in variants), strict=True):
        cells: list[Line] = [
            [requirements.value(each, voice), " ", requirements.status(each, voice)]
            for each in tested
        ]
        yield [tested[0].label or voice.say("column.requirement"), code(tested[0].text), *cells]
        margins = [voice.times(each.margin) for each in tested]
        if not all(map(is_blank, margins)):
            yield ["", voice.say("column.margin"), *margins]
