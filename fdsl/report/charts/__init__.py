"""Any plot as an SVG that stands alone: it needs no style sheet, and has no ids.

Text stays text, so that it is drawn in a font that has the user's script.
"""

from __future__ import annotations

from fdsl.base.plots import Plot
from fdsl.base.wording import Language, translate
from fdsl.report.charts.panels import WIDTH, panel_svg
from fdsl.report.drawing import markup


def svg(plot: Plot, language: Language) -> str:
    parts, height = [], 0
    for panel in plot.panels:
        drawn, taken = panel_svg(panel, language)
        parts.append(f'<g class="panel" transform="translate(0 {height})">{drawn}</g>')
        height += taken
    title = markup.escaped(translate(plot.title, language))
    attributes = f'class="plot" lang="{language}" role="img" aria-label="{title}"'
    return markup.canvas(WIDTH, height, attributes, "".join(parts))
