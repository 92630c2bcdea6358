"""The figure over time that leads a tree, wherever a report shows it."""

from __future__ import annotations

from collections.abc import Iterator

from fdsl.analysis.results import FigureResult, TreeResult
from fdsl.base.units import in_hourly_unit
from fdsl.model.types import Model
from fdsl.report.document import Block, Line, Piece, Table
from fdsl.report.sections.voice import Voice, hourly


def is_a_frequency(tree: TreeResult) -> bool:
    return tree.leading is not None and tree.leading.field == "frequency"


def frequency(tree: TreeResult, value: float | None, voice: Voice) -> Line:
    """One of a tree that its frequency leads, with its unit."""
    return hourly(voice.number(value), tree.lead.unit)


def as_frequencies(cut_sets: Table, tree: TreeResult, voice: Voice) -> Table:
    """The column keeps its key, by which the writers place the totals under it."""
    title = voice.say("column.frequency")
    title += f" ({in_hourly_unit('1', tree.lead.unit)})" if tree.lead.unit else ""
    columns = [c._replace(title=title) if c.key == "probability" else c for c in cut_sets.columns]
    return cut_sets._replace(columns=columns)


def band(figure: FigureResult, voice: Voice) -> str:
    if figure.sil is None:
        return ""
    return voice.say("lead.sil", level=figure.sil) if figure.sil else voice.say("lead.no_sil")


def peak_beside(tree: TreeResult) -> float | None:
    """An average hides the sawtooth, so its peak goes with it."""
    if tree.leading is None or tree.leading.field != "average":
        return None
    return tree.curves[tree.leading.over or ""].peak


def facts(model: Model, tree: TreeResult, voice: Voice) -> Iterator[tuple[str, Line]]:
    """The curves, and the figures that have no field of their own."""

    def shown(value: float | None, figure: FigureResult | None) -> Line:
        number = voice.quantity(voice.number(value), figure.unit if figure else None)
        level = band(figure, voice) if figure else ""
        return [number, " ", Piece(level, "aside")] if level else number

    rows: dict[str, tuple[str, Line]] = {}
    for over, curve in tree.curves.items():
        text = f"average(over = {over})"
        rows[text] = (
            voice.say("tree.average", over=over),
            shown(curve.average, tree.figures.get(text)),
        )
        time = in_hourly_unit(voice.given(curve.peak_at).text, model.lets[over].unit)
        when = Piece(voice.say("tree.peak_at", time=time), "aside")
        peak: Line = [voice.number(curve.peak), " ", when]
        rows[f"peak(over = {over})"] = voice.say("tree.peak", over=over), peak
    for text, figure in tree.figures.items():
        if text != f"mttf(over = {tree.mttf_over})":
            rows.setdefault(text, (voice.figure_title(text), shown(figure.value, figure)))
        if spread := figure.uncertainty:
            title = voice.say("lead.spread", figure=voice.figure_title(text))
            how = Piece(
                voice.say("tree.sampled", samples=spread.samples, seed=spread.seed), "aside"
            )
            rows[title] = title, [voice.interval(spread.p05, spread.p95), " ", how]
    if tree.leading:
        yield rows.pop(tree.leading.text)
    yield from rows.values()


def note(tree: TreeResult, blocks: list[Block], voice: Voice) -> list[Block]:
    """The blocks, after a line that says which figure they are of."""
    if tree.leading is None or not blocks:
        return blocks
    return [voice.paragraph("lead.of_figure", figure=f"{tree.name}.{tree.leading.text}"), *blocks]
