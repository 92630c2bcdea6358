"""A tree's diagram, from its results. `unfolding` makes the nodes, which `drawing` lays out."""

from __future__ import annotations

from collections.abc import Sequence

from fdsl.analysis.results import Results
from fdsl.base.wording import Language, say_in
from fdsl.report.diagram.unfolding import unfold
from fdsl.report.document import Sheet
from fdsl.report.drawing.dotfile import dot_of
from fdsl.report.drawing.painting import painted
from fdsl.report.drawing.pictures import pdf_of, png_of, svg_of
from fdsl.report.drawing.text import printable


def sheets(
    results: Results, tree: str, *, language: Language = "en", digits: int = 3, id_prefix: str = ""
) -> list[Sheet]:
    """A picture travels alone, so its title says when its figures are not the model's own."""
    case = [say_in(language, "diagram.case", name=results.case)] if results.case else []
    leading = results.trees[tree].leading if tree in results.trees else None
    shaded = [say_in(language, "diagram.shaded_by", figure=leading.text)] if leading else []
    title = " · ".join(
        [results.model.name, tree, *shaded, *case, *results.model.settings(language)]
    )
    return painted(unfold(results, tree, language, digits), printable(title), language, id_prefix)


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
    return dot_of(unfold(results, tree, language, digits), tree, language)
