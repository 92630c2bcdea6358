"""Warnings of a requirement that may hold for the wrong reason."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from fdsl.analysis.figures import Figures
from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.model import terms
from fdsl.model.figure_kinds import DEFAULT_FIGURE
from fdsl.model.running_clock import following


def impossible_gate(figures: Figures, side: terms.Term) -> Iterator[Diagnostic]:
    """A case may well switch a hazard off, but the model as written should not."""
    as_written = not figures.model.overrides and figures.options.cutoff is None
    if not (as_written and isinstance(side, terms.Figure) and side.kind is DEFAULT_FIGURE):
        return
    if not figures.solver.can_occur(side.gate):
        yield warning("analysis.cannot-occur", side.span, subject=side.gate, name=side.gate)


def single_instants(figures: Figures, read: list[terms.Figure]) -> Iterator[Diagnostic]:
    """A periodic test is seen at one instant, unless the figure follows its own time."""
    for figure in read:
        clocks = [] if figure.kind.structural else figures.clocks(figure.gate)
        key, time = "instant", next((name for names in clocks for name in names), "mission")
        key = "frequency" if figure.field == "frequency" else key
        if figure.over is not None:
            running = following(figures.model, figure.over, chain(*clocks)).keys()
            clocks = [names for names in clocks if running.isdisjoint(names)]
            key, time = "stopped_clock", figure.over
        if clocks:
            gate, key = figure.gate, f"analysis.one-instant.{key}"
            yield warning(key, figure.span, subject=gate, name=gate, time=time)
