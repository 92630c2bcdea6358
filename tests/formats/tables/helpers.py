"""Tables made in memory, and read as a model would read them."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from fdsl.base.diagnostics import Diagnostic, ModelError, Span
from fdsl.base.sources import Sources
from fdsl.formats.tables.data_files import read_data
from fdsl.syntax.nodes import Number
from fdsl.syntax.parser import parse_value


def workbook(*rows, **other_sheets):
    book = openpyxl.Workbook()
    book.active.title = "Lot"
    for row in rows:
        book.active.append(row)
    for title, lines in other_sheets.items():
        sheet = book.create_sheet(title)
        for row in lines:
            sheet.append(row)
    return book


def as_bytes(table):
    if isinstance(table, openpyxl.Workbook):
        saved = io.BytesIO()
        table.save(saved)
        return saved.getvalue()
    return table.encode() if isinstance(table, str) else table


def with_part(book, part, change):
    """The workbook's bytes, with the XML of one part changed."""
    changed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(as_bytes(book))) as old,
        zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            if name != part:
                new.writestr(name, old.read(name))
        new.writestr(part, change(old.read(part).decode() if part in old.namelist() else ""))
    return changed.getvalue()


def call_on(table, arguments=""):
    """The call that names a table, and the sources that hold it."""
    content = as_bytes(table)
    kind = "xlsx" if content.startswith(b"PK") else "csv"
    call = parse_value(f'{kind}("t.{kind}", {arguments})', Span("model.fdsl"))
    return call, Sources(Path(), lambda path: content)


def plain_number(expression):
    if not isinstance(expression, Number):
        raise ModelError(Diagnostic("error", "unknown-name", "not a number", expression.span))
    return expression.value


def record(table, arguments=""):
    return read_data(*call_on(table, arguments), plain_number)


def levels(table, arguments=""):
    return [row[:3] for row in record(table, arguments).rows]


def refusals(table, arguments=""):
    with pytest.raises(ModelError) as caught:
        record(table, arguments)
    return caught.value.diagnostics


def refusal(table, arguments=""):
    [found] = refusals(table, arguments)
    return str(found)
