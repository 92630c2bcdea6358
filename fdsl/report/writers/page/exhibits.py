"""What the templates need for the parts that only the page has."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from markupsafe import Markup

from fdsl import handbook
from fdsl.analysis.results import Results
from fdsl.analysis.structure_functions import tree_formulas
from fdsl.base.wording import say_in
from fdsl.model.terms import Constant, Figure
from fdsl.model.types import Event
from fdsl.report import diagram
from fdsl.report.document import Line, Piece, Tone
from fdsl.report.logic_formulas import Printer
from fdsl.report.sections import definitions, requirements, trees, verdict
from fdsl.report.sections.voice import PAGE_ROWS, Voice, place
from fdsl.report.writers.notes import note_html
from fdsl.report.writers.page import charts, scales

CHARTED_EVENTS = 12
PAGE_EQUATIONS = 500
PAGE_TERMS = 60


class Tile(NamedTuple):
    """A count at the head of the verdict, and the section that has the details."""

    key: str
    figure: str
    tone: Tone
    section: str


class Bar(NamedTuple):
    """One event in the importance chart. The lengths run from 0 to 1."""

    event: Piece
    measure: str
    share: Piece
    share_length: float
    raw: Piece
    raw_length: float


class Plotted(NamedTuple):
    """A chart, and the figure that stands beside each of its marks in the key."""

    svg: Markup
    keys: list[tuple[str, Line]]


class Exhibits:
    place = staticmethod(place)
    p1_strip = staticmethod(scales.p1_strip)
    phases = staticmethod(handbook.phases)

    def __init__(self, results: Results, voice: Voice) -> None:
        self.results = results
        self.voice = voice
        self.scale = scales.TopEventScale(results)
        self.tree_numbers = {tree: number for number, tree in enumerate(results.trees, start=1)}
        self._sheets: dict[str, list[diagram.Sheet]] = {}

    def say(self, key: str, /, **values: object) -> str:
        return say_in(self.voice.language, f"page.{key}", **values)

    def tiles(self) -> Iterator[Tile]:
        results = self.results
        if stated := len(results.requirements):
            tested = requirements.checks(results)
            failed = len({each.position for each in tested if not each.result.holds})
            tone: Tone = "fail" if failed else "pass"
            yield Tile(
                "requirements", f"{stated - failed} / {stated}", tone, "verdict-requirements"
            )
        if any(tree.cut_sets for tree in results.trees.values()):
            yield self._single_points()
        if self.derived:
            flagged = {*results.registers.assumed, *results.registers.outside_handbook}
            yield _count("assumptions", len(flagged), "verdict-assumptions")
        if results.claims:
            tile = _count("claims", sum(each.holds is False for each in results.claims), "claims")
            yield _at_least(tile) if any(each.holds is None for each in results.claims) else tile
        if results.diagnostics:
            yield _count("warnings", len(results.diagnostics), "warnings")

    def _single_points(self) -> Tile:
        """A failure counts once, however many trees and cases it brings about."""
        events = self.results.events
        failures = {
            tuple(key for key in cut_set.events if events[key].is_failure)
            for found in verdict.counted_single_points(self.results)
            for cut_set in found.cut_sets
        }
        tile = _count("single_points", len(failures), "verdict-single_points")
        return tile if self.results.cutoff is None else _at_least(tile)

    def note(self, markdown: str) -> Markup:
        return Markup(note_html(markdown, under_level=3))

    def sheets(self, tree: str) -> list[diagram.Sheet]:
        if tree not in self._sheets:
            language, digits = self.voice.language, self.voice.digits
            prefix = f"t{self.tree_numbers[tree]}"
            self._sheets[tree] = diagram.sheets(
                self.results, tree, language=language, digits=digits, id_prefix=prefix
            )
        return self._sheets[tree]

    def importance_bars(self, tree: str) -> list[Bar]:
        """The failures with the greatest share; without cut sets, the most critical."""
        found, events = self.results.trees[tree].importance or {}, self.results.events
        failures = [key for key in trees.ranked(found) if events[key].is_failure]
        charted = {key: found[key] for key in failures[:CHARTED_EVENTS]}
        known = all(each.fussell_vesely is not None for each in charted.values())
        measure = "fussell_vesely" if known else "criticality"
        shares = {key: getattr(each, measure) for key, each in charted.items()}
        rises = {
            key: math.log10(min(max(each.raw or 1, 1), 1e300)) for key, each in charted.items()
        }
        widest, highest = (
            max(map(_size, shares.values()), default=0),
            max(rises.values(), default=0),
        )
        return [
            Bar(
                self.voice.named(events[key]),
                measure,
                self.voice.share(shares[key])._replace(style="number"),
                _size(shares[key]) / widest,
                self.voice.number(each.raw),
                rises[key] / (highest or 1),
            )
            for key, each in charted.items()
            if widest
        ]

    def formulas(self, tree: str) -> list[tuple[str, list[str]]]:
        model = self.results.model
        found = tree_formulas(model, self.results.trees[tree], PAGE_EQUATIONS, PAGE_TERMS)
        return Printer(model, found, self.voice.language).mathml()

    def _limit(
        self, tree: str, fields: tuple[str, ...], over: str | None = None
    ) -> verdict.Limit | None:
        """Of the limits on these figures of the tree, the one with the least margin."""
        limits = verdict.upper_limits(self.results)
        on_it = (each for each in limits if _is_figure(each.figure, tree, fields, over))
        return min(on_it, key=verdict.tightness, default=None)

    def histogram(self, tree: str) -> Plotted:
        found = self.results.trees[tree]
        assert found.uncertainty
        limit = self._limit(tree, ("exact", "mean", "p05", "p50", "p95"))
        titles = self.say("chart.probability"), self.say("chart.samples")
        at = limit.value if limit else None
        chart = charts.histogram(found.uncertainty, found.probability.exact, at, titles)
        return self._keyed(chart, limit)

    def curve(self, tree: str, over: str) -> Plotted:
        limit = self._limit(tree, ("peak", "average"), over)
        titles = self.results.model.lets[over].label or over, self.say("chart.probability")
        at = limit.value if limit else None
        return self._keyed(charts.curve(self.results.trees[tree].curves[over], at, titles), limit)

    def _keyed(self, chart: charts.Chart, limit: verdict.Limit | None) -> Plotted:
        """A curve may rightly cross a limit on its average, so a limit names its figure."""

        def figure(mark: str, value: float) -> Line:
            if limit is None or mark != "limit":
                return self.voice.beside(value, dict(chart.keys).get("limit"))
            limited = self.say("chart.limit_on", figure=self.say(f"mark.{limit.figure.field}"))
            return [self.voice.given(value), " ", Piece(limited, "aside")]

        return Plotted(chart.svg, [(mark, figure(mark, value)) for mark, value in chart.keys])

    @cached_property
    def derived(self) -> list[Event]:
        shown = definitions.shown_events(self.results, self.voice)[:PAGE_ROWS]
        return [event for event in shown if event.derivation]

    def computed_from(self, event: Event) -> Line:
        """A handbook event's source text, if its P1 or a coefficient is more than a number."""
        assert event.derivation
        terms = (event.derivation.p1_term, *(each.term for each in event.derivation.factors))
        if all(isinstance(term, Constant) for term in terms):
            return ""
        return definitions.as_written(self.results.model, event, self.voice)


def _count(key: str, count: int, section: str) -> Tile:
    return Tile(key, str(count), "caution" if count else "pass", section)


def _at_least(tile: Tile) -> Tile:
    return tile._replace(figure=f"≥ {tile.figure}", tone="caution")


def _size(share: float | None) -> float:
    return max(share or 0, 0)


def _is_figure(figure: Figure, tree: str, fields: tuple[str, ...], over: str | None) -> bool:
    return figure.gate == tree and figure.field in fields and figure.over == over
