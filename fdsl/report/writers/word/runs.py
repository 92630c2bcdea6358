"""What stands inside a paragraph: styled text, links and pictures."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import count

from docx.document import Document as WordFile
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part

from fdsl.report.drawing.markup import escaped
from fdsl.report.writers.paper.bitmaps import bitmaps
from fdsl.report.writers.paper.elements import Drawing, Inline, Run
from fdsl.report.writers.word.word_styles import Styles
from fdsl.report.writers.word.word_xml import run, value

_EMU = 12_700  # To a point.
_MEDIA = "/word/media/report"
_EMPHASES = {"strong": "<w:b/>", "em": "<w:i/>", "s": "<w:strike/>"}
_MINUS_OF_A_POWER = re.compile(r"(?<=\de)-(?=\d[^<>]*</w:t>)")
_UNBROKEN_MINUS = '</w:t><w:noBreakHyphen/><w:t xml:space="preserve">'


class Runs:
    def __init__(self, file: WordFile, styles: Styles, drawings: Iterable[Drawing]) -> None:
        self._file, self._styles = file, styles
        self._ids = count(file.part.next_id + 10_000)  # Clear of those in the margins too.
        self._text = cache(self._styled)
        self._pictures = self._add(drawings)

    def __call__(self, content: Sequence[Inline], properties: str = "") -> str:
        """`properties` are for every run of text, and are those that come after the emphasis."""
        among_others = len(content) > 1
        return "".join(
            self._text(x, properties, among_others) if isinstance(x, Run) else self._picture(x)
            for x in content
        )

    def _styled(self, text: Run, properties: str, among_others: bool) -> str:
        style = "Hyperlink" if text.link else f"Run{text.style.title()}"
        named = "" if style in ("RunPlain", "RunNumber") else value("rStyle", self._styles[style])
        emphasis = "".join(xml for key, xml in _EMPHASES.items() if key in text.emphasis)
        written = run(text.text, named + emphasis + properties)
        if among_others or " " in text.text:  # Word would break the line within 2e-6.
            written = _MINUS_OF_A_POWER.sub(_UNBROKEN_MINUS, written)
        if not text.link:
            return written
        target = self._file.part.relate_to(text.link, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        return f'<w:hyperlink r:id="{target}">{written}</w:hyperlink>'

    def _add(self, drawings: Iterable[Drawing]) -> dict[str, str]:
        """Each drawing's id in the file. python-docx's own way takes quadratic time."""
        part = self._file.part
        taken = {each.partname.rpartition(".")[0] for each in part.package.iter_parts()}
        free = (number for number in count(1) if f"{_MEDIA}{number}" not in taken)
        widest = {each.svg: each for each in sorted(drawings, key=lambda each: each.width)}
        ids = {}
        for svg, (kind, content), number in zip(
            widest, bitmaps([*widest.values()]), free, strict=False
        ):
            ids[svg] = f"rIdReport{number}"
            name = PackURI(f"{_MEDIA}{number}.{kind}")
            picture = Part(name, f"image/{kind}", content, part.package)
            part.rels.add_relationship(RELATIONSHIP_TYPE.IMAGE, picture, ids[svg])
        return ids

    def _picture(self, drawing: Drawing) -> str:
        number = next(self._ids)
        size = f'cx="{round(drawing.width * _EMU)}" cy="{round(drawing.height * _EMU)}"'
        names = f'id="{number}" name="Picture {number}" descr="{escaped(drawing.description)}"'
        return (
            '<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">'
            f"<wp:extent {size}/><wp:docPr {names}/><a:graphic>"
            '<a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture">'
            f"<pic:pic><pic:nvPicPr><pic:cNvPr {names}/><pic:cNvPicPr/></pic:nvPicPr>"
            f'<pic:blipFill><a:blip r:embed="{self._pictures[drawing.svg]}"/>'
            "<a:stretch><a:fillRect/></a:stretch></pic:blipFill>"
            f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>'
            '<a:prstGeom prst="rect"/></pic:spPr></pic:pic>'
            "</a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
        )
