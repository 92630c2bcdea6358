"""Fault-tree diagrams.

`nodes` unfolds the logic, `boxes` wraps its text, `paging` splits it into sheets by the room that
`rows` says it takes, `placing` has Graphviz lay each sheet out, and `painting` writes the SVG.
"""

from fdsl.report.document import Sheet
from fdsl.report.drawing.dotfile import dot
from fdsl.report.drawing.painting import sheets
from fdsl.report.drawing.pictures import pdf, png, svg, svg_of

__all__ = ["Sheet", "dot", "pdf", "png", "sheets", "svg", "svg_of"]
