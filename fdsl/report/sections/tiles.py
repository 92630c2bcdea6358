"""The counts at the head of the verdict."""

from __future__ import annotations

from collections.abc import Iterator

from fdsl.analysis.findings import checks, single_failures
from fdsl.analysis.results import Results
from fdsl.report.document import Block, Tile, Tiles
from fdsl.report.sections.definitions import derived_events
from fdsl.report.sections.voice import Voice


def tiles(results: Results, voice: Voice) -> list[Block]:
    found = [*_tiles(results, voice)] if voice.page else []
    return [Tiles(found)] if found else []


def _tiles(results: Results, voice: Voice) -> Iterator[Tile]:
    def tally(count: int, *section: str, at_least: bool = False) -> Tile:
        title, figure = voice.on_page(f"tile.{section[-1]}"), f"≥ {count}" if at_least else count
        return Tile(title, str(figure), "caution" if count or at_least else "pass", section)

    if stated := len(results.requirements):
        failed = len({each.position for each in checks(results) if not each.result.holds})
        title, met = voice.on_page("tile.requirements"), f"{stated - failed} / {stated}"
        yield Tile(title, met, "pass" if results.passes else "fail", ("verdict", "requirements"))
    if any(tree.cut_sets for tree in results.trees.values()):
        count = len(single_failures(results))
        may_be_more = results.cutoff is not None or not results.complete
        yield tally(count, "verdict", "single_points", at_least=may_be_more)
    if derived_events(results, voice):
        flagged = {*results.registers.assumed, *results.registers.outside_handbook}
        yield tally(len(flagged), "verdict", "assumptions")
    if held := [each.holds for each in results.claims]:
        yield tally(held.count(False), "claims", at_least=None in held)
    if results.diagnostics:
        yield tally(len(results.diagnostics), "warnings")
