"""What an event tree's diagram says, from its results."""

from __future__ import annotations

from fdsl.analysis.results import Results
from fdsl.analysis.sequence_results import EventTreeResult, PathResult
from fdsl.base import limits
from fdsl.base.diagnostics import mistake
from fdsl.base.numerals import outwards, significant
from fdsl.base.units import PER_HOUR
from fdsl.base.wording import Language, say_in, translate
from fdsl.model.event_tree_paths import fault_tree_of, rate_unit
from fdsl.report.anchors import anchor
from fdsl.report.diagram.unfolding import shown_name
from fdsl.report.drawing.event_tree_sheets import Chart, Heading, Route, Turn
from fdsl.report.drawing.text import printable


def event_tree_chart(
    results: Results, found: EventTreeResult, language: Language, digits: int, linked: bool
) -> Chart:
    """Headings are `linked` to the sections of the page."""
    if found.paths is None:
        most = {"paths": limits.DRAWN_PATHS, "barriers": limits.DRAWN_BARRIERS}
        raise mistake("event_trees.limit.drawn", name=found.name, **most)
    model, sections = results.model, results.with_sequences().trees if linked else {}
    unit = rate_unit(model, found.initiator)

    def say(key: str, **values: object) -> str:
        return say_in(language, f"event_trees.{key}", **values)

    def heading(name: str, leads_to: str | None) -> Heading:
        label = printable(translate(model.label_of(name) or "", language))
        link = anchor("tree", leads_to) if leads_to and leads_to in sections else None
        shown = shown_name(name, found.name)
        return Heading(shown, "" if label == shown else label, link)

    def column(barriers: tuple[str, ...]) -> Heading:
        trees = {fault_tree_of(model, barrier) for barrier in barriers}
        first = heading(barriers[0], trees.pop() if len(trees) == 1 else None)
        return Heading(first.label, "", first.link) if barriers[1:] and first.label else first

    def probability(path: PathResult) -> str:
        bounds = found.sequences[path.sequence].bounds
        if bounds and sum(each.sequence == path.sequence for each in found.paths or ()) == 1:
            low, high = outwards(bounds.lower, bounds.upper, digits)
            return say_in(language, "report.interval", low=low, high=high)
        return "—" if path.probability is None else significant(path.probability, digits)

    def route(path: PathResult) -> Route:
        gate, figures = found.sequences[path.sequence].gate, [probability(path)]
        if has_rate:
            rate = path.frequency and (unit or PER_HOUR).from_hours(path.frequency)
            figures.append("—" if rate is None else significant(rate, digits))
        turns = tuple(Turn(place[barrier], barrier, fails) for barrier, fails in path.steps)
        return Route(turns, heading(gate, gate), tuple(figures))

    place = {barrier: at for at, barriers in enumerate(found.columns) for barrier in barriers}
    has_rate = any(each.frequency is not None for each in found.sequences.values())
    titles = [say("column.probability")]
    if has_rate:
        titles.append(say("column.frequency") + (f" ({unit.text})" if unit else ""))
    notes = [say("conditional")]
    if impossible := sum(not each.can_occur for each in found.sequences.values()):
        notes.append(say("not_drawn", count=impossible))
    start = Heading(printable(found.name), printable(found.label or ""))
    if found.initiator:
        start = heading(found.initiator, fault_tree_of(model, found.initiator))
    return Chart(start, [*map(column, found.columns)], titles, [*map(route, found.paths)], notes)
