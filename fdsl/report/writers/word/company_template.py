"""A company's Word file: its `{{fields}}` filled from the notes, and the report's place in it."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import NamedTuple

import docx
from docx.document import Document as WordFile
from docx.opc.exceptions import OpcError
from docx.oxml.ns import qn
from docx.parts.hdrftr import FooterPart, HeaderPart

from fdsl.base import limits, monitor, plain
from fdsl.base.diagnostics import mistake, warning
from fdsl.base.wording import LANGUAGES, say_in
from fdsl.report.document import Document
from fdsl.report.writers.office_files import Template, unzipped, zipped
from fdsl.report.writers.word.word_xml import Xml, parsed

_FIELD = re.compile(r"[{｛]{2}([^{}｛｝]+)[}｝]{2}")
_TYPES = "[Content_Types].xml"
# What zipfile, python-docx and lxml raise at a file that is damaged, encrypted or something else.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OpcError, LookupError)
_DAMAGE_INSIDE = (ValueError, SyntaxError, AttributeError)


class Places(NamedTuple):
    """The paragraphs that give way to the report and its contents. They may be the same one."""

    report: Xml
    contents: Xml | None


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

    margins = (x for x in file.part.package.iter_parts() if isinstance(x, HeaderPart | FooterPart))
    values, unknown = _values(document), list[str]()
    for root in (body, *(each.element for each in margins)):
        for paragraph in [*root.iter(qn("w:p"))]:
            if paragraph is not report and paragraph is not contents:
                unknown += _fill(paragraph, values)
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
        file.element.body.sectPr  # noqa: B018
    except (*_DAMAGE, *_DAMAGE_INSIDE) as fault:
        raise mistake("documents.bad-template.kind", file=template.name) from fault
    return file


def _names(key: str) -> set[str]:
    return {say_in(language, f"documents.field.{key}").casefold() for language in LANGUAGES}


def _mark(body: Xml, key: str, file: str) -> Xml | None:
    """The paragraph that holds this field and nothing else."""
    marks: list[Xml] = []
    for paragraph in body.iter(qn("w:p")):
        words = "".join(each.text or "" for each in _texts(paragraph)).strip()
        for found in _FIELD.finditer(words):
            if found[1].strip().casefold() in _names(key):
                if marks or found[0] != words or paragraph.getparent() is not body:
                    raise mistake("documents.bad-template.mark", file=file, mark=found[0])
                marks.append(paragraph)
    return next(iter(marks), None)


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


def _fill(paragraph: Xml, values: Mapping[str, str]) -> Iterator[str]:
    """Gives the fields that have no value. Word splits a field among runs as it pleases."""
    texts = _texts(paragraph)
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
