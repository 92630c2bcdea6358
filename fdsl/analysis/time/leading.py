"""Which figure leads a tree: the one that its verdict, cut sets and diagram speak of."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from fdsl.base.diagnostics import ModelError
from fdsl.model.figure_kinds import DEFAULT_FIGURE
from fdsl.model.terms import Figure

if TYPE_CHECKING:
    from fdsl.analysis.figures import Figures
    from fdsl.analysis.time.measures import Measure

# Beyond this, a figure over time is not sure to be quick, and must be asked for.
_MOST_EVENTS_UNASKED = 200


def leading_figure(figures: Figures, tree: str) -> Figure:
    """The first figure over time that is required of the tree; else `exact`, if any other is.

    Where none is required, a tree with an initiator leads with its frequency, and one with periodic
    tests with its average. A statistic leads as its figure, and a count of cut sets never does.
    """
    required = [each for each in figures.required.get(tree, ()) if not each.kind.structural]
    for figure in required:
        if figure.kind.timed:
            return figure.unsampled
    exact = Figure(tree, DEFAULT_FIGURE.name, (), figures.model.definitions[tree].span)
    if required and not figures.has_initiator(tree):
        return exact
    return unasked_figure(figures, tree) or exact


def leading_measure(figures: Figures, tree: str) -> Measure | None:
    """None where `exact` leads, or where the figure cannot be had."""
    figure = leading_figure(figures, tree)
    if figure.kind.timed and figures.solver.has_numbers(tree):
        # A statement that uses the figure reports its mistake. Otherwise there is none.
        with suppress(ModelError):
            used = {each.unsampled.text for each in figures.used.get(tree, ())}
            return figures.timed.measure(figure, asked=figure.text in used)
    return None


def unasked_figure(figures: Figures, tree: str) -> Figure | None:
    """The figure over time that a tree calls for of itself, if there is one."""
    model, events = figures.model, figures.solver.events_under(tree)
    claimed = (each.over for each in figures.used.get(tree, ()) if each.field == "average")
    clocks = {name for names in figures.clocks(tree) for name in names}
    if len(clocks) > 1:
        clocks = {next((each for each in claimed if each in clocks), None) or ""} - {""}
    over = tuple(("over", name) for name in clocks)
    span = model.definitions[tree].span
    if figures.has_initiator(tree):
        return Figure(tree, "frequency", over, span)
    return (
        Figure(tree, "average", over, span)
        if over and len(events) <= _MOST_EVENTS_UNASKED
        else None
    )
