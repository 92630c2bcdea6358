"""Pieces of WordprocessingML. They are made as text, as python-docx is slow on long tables."""

from __future__ import annotations

import re
from typing import Any

from docx.document import Document as WordFile
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from fdsl.report.drawing.markup import escaped

Xml = Any
"""An element of lxml, which has no type annotations."""

PLACE_OF_THE_REPORT = "<?fdsl report?>"
TWIPS = 20
"""To a point."""

_PREFIXES = ("w", "m", "r", "wp", "a", "pic")
# The settings that come after `updateFields`, as Word wants them in order.
_LATER_SETTINGS = (
    "w:hdrShapeDefaults w:footnotePr w:endnotePr w:compat w:docVars w:rsids m:mathPr"
    " w:attachedSchema w:themeFontLang w:clrSchemeMapping w:shapeDefaults w:decimalSymbol"
    " w:listSeparator"
)


def parsed(xml: str) -> list[Xml]:
    return [*parse_xml(f"<w:body {nsdecls(*_PREFIXES)}>{xml}</w:body>")]


def with_report(saved: bytes, report: str) -> bytes:
    """The report goes in as text, since lxml takes quadratic time to move a long table."""

    def declared(root: re.Match[str]) -> str:
        missing = (each for each in _PREFIXES if f"xmlns:{each}=" not in root[0])
        return f"{root[0]} {nsdecls(*missing)}"

    around = re.sub(r"<[\w:]*document\b[^>]*", declared, saved.decode(), count=1)
    return around.replace(PLACE_OF_THE_REPORT, report, 1).encode()


def value(tag: str, given: object) -> str:
    return f'<w:{tag} w:val="{escaped(str(given))}"/>'


def paragraph(style: str, content: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def run(text: str, properties: str = "") -> str:
    lines = (f'<w:t xml:space="preserve">{escaped(each)}</w:t>' for each in text.split("\n"))
    styled = f"<w:rPr>{properties}</w:rPr>" if properties else ""
    return f"<w:r>{styled}{'<w:br/>'.join(lines)}</w:r>"


def field_start(instruction: str) -> str:
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return _field_mark("begin") + code + _field_mark("separate")


def _field_mark(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


FIELD_END = _field_mark("end")


def field(instruction: str, shown: str) -> str:
    """`shown` stands there until the reader's program works the field out."""
    return field_start(instruction) + shown + FIELD_END


def for_word_alone(runs: str) -> str:
    """Runs that are empty to a program that does not have the extensions of Word 2013."""
    opening = (
        '<w:r><mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility'
        '/2006" xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
        '<mc:Choice Requires="w15">'
    )
    closing = "</mc:Choice><mc:Fallback/></mc:AlternateContent></w:r>"
    return runs.replace("<w:r>", opening).replace("</w:r>", closing)


def update_fields_on_opening(file: WordFile) -> None:
    """Only the program that lays out the pages can number them in the contents."""
    settings = file.settings.element
    for old in settings.xpath("w:updateFields"):
        settings.remove(old)
    [setting] = parsed(value("updateFields", "true"))
    settings.insert_element_before(setting, *_LATER_SETTINGS.split())
