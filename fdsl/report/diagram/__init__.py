"""A tree's diagram, from its results. `unfolding` makes the nodes, which `drawing` lays out."""

from __future__ import annotations

from collections.abc import Sequence

from fdsl.analysis.results import Results
from fdsl.base.diagnostics import mistake
from fdsl.base.wording import Language, say_in
from fdsl.report.diagram.event_tree_chart import event_tree_chart
from fdsl.report.diagram.unfolding import unfold
from fdsl.report.document import Sheet
from fdsl.report.drawing.dotfile import dot_of
from fdsl.report.drawing.event_tree_sheets import event_tree_sheets
from fdsl.report.drawing.painting import painted
from fdsl.report.drawing.pictures import pdf_of, png_of, svg_of
from fdsl.report.drawing.text import printable


def sheets(
    results: Results, tree: str, *, language: Language = "en", digits: int = 3, id_prefix: str = ""
) -> list[Sheet]:
    if tree in results.event_trees and tree not in results.trees:
        return event_tree(results, tree, language, digits, id_prefix)
    title = _title(results, tree, language)
    return painted(unfold(results, tree, language, digits), title, language, id_prefix)


def event_tree(
    results: Results, name: str, language: Language, digits: int, id_prefix: str = ""
) -> list[Sheet]:
    """With an `id_prefix` they are part of the page, and link to its sections."""
    chart = event_tree_chart(results, results.event_trees[name], language, digits, bool(id_prefix))
    return event_tree_sheets(chart, _title(results, name, language), language, id_prefix)


def _title(results: Results, tree: str, language: Language) -> str:
    """A picture travels alone, so its title says when its figures are not the model's own."""
    case = [say_in(language, "diagram.case", name=results.case)] if results.case else []
    leading = results.trees[tree].leading if tree in results.trees else None
    shaded = [say_in(language, "diagram.shaded_by", figure=leading.text)] if leading else []
    title = " · ".join(
        [results.model.name, tree, *shaded, *case, *results.model.settings(language)]
    )
    return printable(title)


def svg(results: Results, tree: str, *, language: Language = "en", digits: int = 3) -> str:
    return svg_of(sheets(results, tree, language=language, digits=digits), tree, language)


def png(results: Results, tree: str, *, language: Language = "en", digits: int = 3) -> bytes:
    return png_of(sheets(results, tree, language=language, digits=digits), tree, language)


def pdf(
    results: Results, trees: str | Sequence[str], *, language: Language = "en", digits: int = 3
) -> bytes:
    names = [trees] if isinstance(trees, str) else trees
    drawn = {name: sheets(results, name, language=language, digits=digits) for name in names}
    return pdf_of(drawn, results.model.name)


def dot(results: Results, tree: str, *, language: Language = "en", digits: int = 3) -> str:
    if tree in results.event_trees and tree not in results.trees:
        raise mistake("event_trees.usage.dot", name=tree)
    return dot_of(unfold(results, tree, language, digits), tree, language)
