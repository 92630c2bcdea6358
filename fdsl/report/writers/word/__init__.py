"""A Document as a Word file, on our own template or on a company's."""

from __future__ import annotations

import io

from fdsl.base import plain
from fdsl.base.wording import say_in
from fdsl.report.document import Document
from fdsl.report.writers.office_files import NO_DATE, Template, unzipped, zipped
from fdsl.report.writers.paper.layout import laid_out
from fdsl.report.writers.word import company_template, house_template
from fdsl.report.writers.word.page_setup import PageSetup
from fdsl.report.writers.word.paragraphs import Body
from fdsl.report.writers.word.word_styles import Styles
from fdsl.report.writers.word.word_xml import (
    PLACE_OF_THE_REPORT,
    parsed,
    update_fields_on_opening,
    with_report,
)
from fdsl.version import VERSION


def as_word(document: Document, template: Template | None = None) -> bytes:
    if template:
        file, places = company_template.filled(template, document)
    else:
        file, places = house_template.made(document)
    setup = PageSetup(places.report)
    elements = laid_out(document, setup.room)
    body = Body(file, Styles(file), setup, elements)
    report = body.report()
    if places.contents is not None:
        title = say_in(document.language, "page.contents")
        is_unmarked = places.contents is places.report
        leads_report = is_unmarked or places.contents.getnext() is places.report
        contents = body.contents(title, starts_page=is_unmarked, may_end_page=leads_report)
        for each in parsed(contents):
            places.contents.addprevious(each)
    places.report.addprevious(*parsed(PLACE_OF_THE_REPORT))
    places.clear()
    update_fields_on_opening(file)

    properties = file.core_properties
    properties.title = plain.clipped(plain.for_xml(document.title), 250)
    properties.last_modified_by = f"fdsl {VERSION}"
    properties.language = say_in(document.language, "page.tag")
    properties.created = properties.modified = NO_DATE
    saved = io.BytesIO()
    file.save(saved)
    parts, main = unzipped(saved.getvalue()), file.part.partname.membername
    return zipped(parts | {main: with_report(parts[main], report)})
