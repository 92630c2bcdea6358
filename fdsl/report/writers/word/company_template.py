"""A company's Word file: its `{{fields}}` filled from the notes, and the report's place in it."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Container, Iterator, Mapping
from contextlib import suppress
from itertools import accumulate
from typing import NamedTuple

import docx
from docx.document import Document as WordFile
from docx.opc.constants import CONTENT_TYPE
from docx.opc.exceptions import OpcError
from docx.opc.oxml import serialize_part_xml
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.oxml.simpletypes import ST_SignedTwipsMeasure
from docx.parts.hdrftr import FooterPart, HeaderPart

from fdsl.base import limits, monitor, plain
from fdsl.base.diagnostics import mistake, warning
from fdsl.base.wording import LANGUAGES, say_in
from fdsl.report.document import Document
from fdsl.report.writers.office_files import Template, unzipped, zipped
from fdsl.report.writers.word.word_xml import Xml, parsed

_FIELD = re.compile(r"[{｛]{2}([^{}｛｝]+)[}｝]{2}")
_MORE_THAN_WORDS = (
    ".//w:sectPr | .//w:br | .//w:drawing | .//w:pict | .//w:fldChar"
    " | .//w:bookmarkStart | .//w:bookmarkEnd"
)
_PAGE_LENGTHS = ".//w:pgSz/@w:w | .//w:pgSz/@w:h | .//w:pgMar/@w:*"
_WORD_ART = "{urn:schemas-microsoft-com:vml}textpath"
_NOTES = (CONTENT_TYPE.WML_FOOTNOTES, CONTENT_TYPE.WML_ENDNOTES)
_TYPES = "[Content_Types].xml"
# What zipfile, python-docx and lxml raise at a file that is damaged, encrypted or something else.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OpcError, LookupError)
_DAMAGE_INSIDE = (ValueError, SyntaxError, AttributeError, OverflowError)


class Places(NamedTuple):
    """The paragraphs that give way to the report and its contents. They may be the same one."""

    report: Xml
    contents: Xml | None

    def clear(self) -> None:
        """A mark stays, empty, if it holds more than words, or if a table is before it."""
        for mark in {each for each in self if each is not None}:
            for words in _texts(mark):
                words.getparent().remove(words)
            if not mark.xpath(f"{_MORE_THAN_WORDS} | preceding-sibling::*[1][self::w:tbl]"):
                mark.getparent().remove(mark)


def filled(template: Template, document: Document) -> tuple[WordFile, Places]:
    file = _opened(template)
    body = file.element.body
    body.get_or_add_sectPr()
    report, contents = (_mark(body, key, template.name) for key in ("report", "contents"))
    if report is None:
        [report] = parsed("<w:p/>")
        body.sectPr.addprevious(report)
    codes = body.xpath(".//w:instrText/text() | .//w:fldSimple/@w:instr")
    if contents is None and not any(re.match(r"\s*TOC\b(?!.*\\c)", each) for each in codes):
        contents = report

    values = _values(document)
    unknown = [*_fill_all(body, values, (report, contents))]
    for part in file.part.package.iter_parts():
        if isinstance(part, HeaderPart | FooterPart):
            unknown += _fill_all(part.element, values)
        elif part.content_type in _NOTES:
            with suppress(SyntaxError):
                notes = parse_xml(part.blob)
                unknown += _fill_all(notes, values)
                part._blob = serialize_part_xml(notes)
    for field in dict.fromkeys(unknown):
        monitor.warn(warning("documents.unfilled-field", file=template.name, field=field))
    return file, Places(report, contents)


def _opened(template: Template) -> WordFile:
    try:
        with zipfile.ZipFile(io.BytesIO(template.content)) as archive:
            if sum(each.file_size for each in archive.infolist()) > limits.TEMPLATE_BYTES:
                megabytes = limits.TEMPLATE_BYTES >> 20
                raise mistake("documents.bad-template.large", file=template.name, most=megabytes)
        parts = unzipped(template.content)
        # A .dotx differs from a .docx in this word alone.
        parts[_TYPES] = parts[_TYPES].replace(b".template.main+", b".document.main+")
        file = docx.Document(io.BytesIO(zipped(parts)))
        for length in file.element.body.xpath(_PAGE_LENGTHS):
            _make_whole(length)
    except (*_DAMAGE, *_DAMAGE_INSIDE) as fault:
        raise mistake("documents.bad-template.kind", file=template.name) from fault
    return file


def _make_whole(length: Xml) -> None:
    """Some programs save fractions of a twip, which python-docx cannot read."""
    length.getparent().set(length.attrname, str(ST_SignedTwipsMeasure.from_xml(length).twips))


def _names(key: str) -> set[str]:
    return {say_in(language, f"documents.field.{key}").casefold() for language in LANGUAGES}


def _mark(body: Xml, key: str, file: str) -> Xml | None:
    """The paragraph that holds this field and nothing else."""
    marks: list[Xml] = []
    for paragraph in [*body.iter(qn("w:p"))]:
        words = "".join(each.text or "" for each in _texts(paragraph)).strip()
        for found in _FIELD.finditer(words):
            if found[1].strip().casefold() in _names(key):
                _leave_content_controls(paragraph)
                if marks or found[0] != words or paragraph.getparent() is not body:
                    raise mistake("documents.bad-template.mark", file=file, mark=found[0])
                _move_page_break_out(paragraph)
                marks.append(paragraph)
    return next(iter(marks), None)


def _leave_content_controls(paragraph: Xml) -> None:
    """Each gives way to what it holds. It might allow only plain text, or be locked."""
    while (content := paragraph.getparent()).tag == qn("w:sdtContent"):
        control = content.getparent()
        for each in [*content]:
            control.addprevious(each)
        control.getparent().remove(control)


def _move_page_break_out(mark: Xml) -> None:
    """One that leads up to the mark must stand before what takes the mark's place."""
    breaks = mark.xpath("w:pPr/w:pageBreakBefore[not(@w:val = '0' or @w:val = 'false')]")
    breaks += mark.xpath("(.//w:t)[1]/preceding::w:br[@w:type = 'page']")
    if own := [each for each in breaks if mark in each.iterancestors()]:
        for each in own:
            each.getparent().remove(each)
        mark.addprevious(*parsed('<w:p><w:r><w:br w:type="page"/></w:r></w:p>'))


def _values(document: Document) -> dict[str, str]:
    values = dict.fromkeys(_names("title"), document.title)
    if cover := document.cover:
        values |= dict.fromkeys(_names("model"), cover.name)
        for key, (_, words) in cover.identity.items():
            values |= {say_in(each, f"page.{key}").casefold(): words for each in LANGUAGES}
        values |= {title.strip().casefold(): words for title, words in cover.notes.items()}
    return values


def _texts(paragraph: Xml) -> list[Xml]:
    """Its own, and not those of a text box that is anchored in it."""
    texts = paragraph.iter(qn("w:t"))
    return [each for each in texts if next(each.iterancestors(qn("w:p"))) is paragraph]


def _fill_all(root: Xml, values: Mapping[str, str], marks: Container[Xml] = ()) -> Iterator[str]:
    """Gives the fields that have no value."""
    for paragraph in [*root.iter(qn("w:p"))]:
        if paragraph not in marks:
            yield from _fill(_texts(paragraph), values)
    for art in root.iter(_WORD_ART):
        if words := art.get("string"):
            [text] = parsed("<w:t/>")
            text.text = words
            yield from _fill([text], values)
            art.set("string", text.text)


def _fill(texts: list[Xml], values: Mapping[str, str]) -> Iterator[str]:
    """Word splits a field among runs as it pleases."""
    pieces = [each.text or "" for each in texts]
    starts = [*accumulate(map(len, pieces), initial=0)]
    for found in reversed([*_FIELD.finditer("".join(pieces))]):
        words = values.get(found[1].strip().casefold())
        if words is None:
            yield found[1].strip()
            continue
        for text, start, end in zip(texts, starts, starts[1:], strict=False):
            if start < found.end() and found.start() < end:
                old = text.text or ""
                new = plain.for_xml(words) if start <= found.start() else ""
                text.text = old[: max(found.start() - start, 0)] + new + old[found.end() - start :]
                text.set(qn("xml:space"), "preserve")
                _unbind(text)


def _unbind(text: Xml) -> None:
    """Word would put a content control's linked property, or its prompt, back in its place."""
    for control in text.iterancestors(qn("w:sdt")):
        for name in ("dataBinding", "showingPlcHdr"):
            for each in control.findall(f"{qn('w:sdtPr')}/{{*}}{name}"):
                each.getparent().remove(each)
