"""The cover, margins and running heads of a Word file that has no company's template."""

from __future__ import annotations

import docx
from docx.document import Document as WordFile
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import nsdecls
from docx.shared import Mm

from fdsl.base.plain import for_xml
from fdsl.base.wording import say_in
from fdsl.report.document import Cover, Document, RunningHeads
from fdsl.report.writers.word.company_template import Places
from fdsl.report.writers.word.word_styles import house_styles
from fdsl.report.writers.word.word_xml import field, paragraph, parsed, run, value

_NEEDED = (RELATIONSHIP_TYPE.STYLES, RELATIONSHIP_TYPE.SETTINGS, RELATIONSHIP_TYPE.FONT_TABLE)
_AS_WORD_2013 = (
    '<w:compat><w:compatSetting w:name="compatibilityMode"'
    ' w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>'
)
# What a machine without these fonts should use in their place.
_FONTS = {
    "Arial": ("Liberation Sans", "swiss", "variable"),
    "Consolas": ("DejaVu Sans Mono", "modern", "fixed"),
    "Microsoft YaHei": ("Noto Sans CJK SC", "swiss", "variable"),
}


def made(document: Document) -> tuple[WordFile, Places]:
    file = _blank()
    [section] = file.sections
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = Mm(19)
    section.top_margin = section.bottom_margin = Mm(22)
    section.header_distance = section.footer_distance = Mm(11)
    section.different_first_page_header_footer = True

    heads = document.running_heads or RunningHeads("", "", "")
    top_left, top_right, bottom_left = (run(for_xml(each)) for each in heads)
    words = say_in(document.language, "page.page_of", page="\0", pages="\0").split("\0")
    before, between, after = map(run, words)
    count = before + field("PAGE", run("1")) + between + field("NUMPAGES", run("1")) + after
    margins = {
        section.header: _margin("Header", top_left, top_right, rule="bottom"),
        section.footer: _margin("Footer", bottom_left, count, rule="top"),
        section.first_page_footer: paragraph("Footer", bottom_left),
    }
    for margin, xml in margins.items():
        margin._element[:] = parsed(xml)

    cover = _cover(document.cover or Cover("", document.title, {}))
    *front, mark = parsed(cover + "<w:p/>")
    file.element.body[:0] = [*front, mark]
    return file, Places(report=mark, contents=mark)


def _blank() -> WordFile:
    """python-docx's own empty file, less its styles, theme and thumbnail."""
    file = docx.Document()
    package = file.part.package
    for key, related in [*file.part.rels.items()]:
        if related.reltype not in _NEEDED:
            del file.part.rels[key]
    for key, related in [*package.rels.items()]:
        if related.reltype != RELATIONSHIP_TYPE.OFFICE_DOCUMENT:
            del package.rels[key]
    file.styles.element[:] = house_styles()
    file.settings.element[:] = parsed(_AS_WORD_2013)
    fonts = "".join(
        f'<w:font w:name="{name}">{"".join(map(value, ("altName", "family", "pitch"), traits))}'
        "</w:font>"
        for name, traits in _FONTS.items()
    )
    table = file.part.part_related_by(RELATIONSHIP_TYPE.FONT_TABLE)
    table._blob = f"<w:fonts {nsdecls('w')}>{fonts}</w:fonts>".encode()
    return file


def _cover(cover: Cover) -> str:
    details = (
        run(for_xml(title), value("rStyle", "RunAside")) + "<w:r><w:tab/></w:r>" + run(for_xml(x))
        for title, x in cover.identity.values()
    )
    return (
        paragraph("Subtitle", run(cover.kind))
        + paragraph("Title", run(for_xml(cover.name)))
        + "".join(paragraph("CoverDetail", each) for each in details)
    )


def _margin(style: str, left: str, right: str, rule: str) -> str:
    """A table follows the width of the page when that is turned, as a tab stop would not."""
    cells = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{share}" w:type="pct"/></w:tcPr>'
        f"{paragraph(style, content, value('jc', side))}</w:tc>"
        for content, share, side in ((left, 3500, "left"), (right, 1500, "right"))
    )
    padding = "".join(
        f'<w:{side} w:w="{twips}" w:type="dxa"/>'
        for side, twips in (("top", 60), ("left", 0), ("bottom", 60), ("right", 0))
    )
    return (
        '<w:tbl><w:tblPr><w:tblW w:w="5000" w:type="pct"/>'
        f'<w:tblBorders><w:{rule} w:val="single" w:sz="4" w:color="D9DEE4"/></w:tblBorders>'
        f"<w:tblCellMar>{padding}</w:tblCellMar></w:tblPr>"
        '<w:tblGrid><w:gridCol w:w="6826"/><w:gridCol w:w="2926"/></w:tblGrid>'
        f"<w:tr>{cells}</w:tr></w:tbl>{paragraph('AfterTable', '')}"
    )
