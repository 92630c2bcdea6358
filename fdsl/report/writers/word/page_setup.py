"""The size of the pages that the report stands on, and the turning of some of them."""

from __future__ import annotations

from copy import deepcopy

from docx.enum.section import WD_ORIENTATION
from docx.shared import Mm

from fdsl.report.writers.paper.elements import Room
from fdsl.report.writers.word.word_xml import TWIPS, Xml

_USUAL_MARGIN = Mm(25)
_USUAL_GAP = 720
_LEAST_ROOM = 100


class PageSetup:
    """That of the template's section that holds the `mark`."""

    def __init__(self, mark: Xml) -> None:
        following = "w:pPr/w:sectPr | following-sibling::*//w:sectPr | following-sibling::w:sectPr"
        self._section = section = mark.xpath(following)[0]
        section.page_width = section.page_width or Mm(210)
        section.page_height = section.page_height or Mm(297)
        margins = (getattr(section, f"{x}_margin") for x in ("left", "right", "top", "bottom"))
        left, right, top, bottom = (abs((_USUAL_MARGIN if x is None else x).pt) for x in margins)
        across = left + right + (section.gutter.pt if section.gutter else 0)
        width, height = section.page_width.pt, section.page_height.pt
        self.room = self._room(width - across, height - top - bottom)
        self.turned_room = self._room(height - across, width - top - bottom)

    def _room(self, width: float, height: float) -> Room:
        """That of one column."""
        [count] = self._section.xpath("w:cols/@w:num[. > 1]") or [1]
        [twips] = self._section.xpath("w:cols/@w:space[. >= 0]") or [_USUAL_GAP]
        gap = float(twips) / TWIPS
        return Room(max((width + gap) / float(count) - gap, _LEAST_ROOM), max(height, _LEAST_ROOM))

    def section_end(self, turned: bool) -> str:
        """What ends a run of pages. Only the first has a title page, or restarts the numbers."""
        ended = deepcopy(self._section)
        if turned:
            ended.page_width, ended.page_height = ended.page_height, ended.page_width
            is_wide = ended.page_width > ended.page_height
            ended.orientation = WD_ORIENTATION.LANDSCAPE if is_wide else WD_ORIENTATION.PORTRAIT
        for first_only in self._section.xpath("w:titlePg | w:type"):
            self._section.remove(first_only)
        for start in self._section.xpath("w:pgNumType/@w:start"):
            del start.getparent().attrib[start.attrname]
        return str(ended.xml)
