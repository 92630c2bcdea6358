"""From `csv(…)` or `xlsx(…)` to the one header row that it means."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from fdsl.base.diagnostics import ModelError, Span, error, mistake, nearest
from fdsl.base.wording import say
from fdsl.formats.tables.cells import Sheet, quoted
from fdsl.formats.tables.delimited import readings
from fdsl.formats.tables.encodings import decode_table
from fdsl.formats.tables.headers import Header, Layout, best_header, folded, promise, split_unit
from fdsl.formats.tables.workbook import Workbook
from fdsl.syntax.arguments import text_of
from fdsl.syntax.nodes import Expression

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MOST_LISTED = 12


class Request(NamedTuple):
    """A file, where the model names it, and the arguments that follow the name."""

    file: str
    at: Span
    arguments: Mapping[str, Expression]

    def text(self, argument: str) -> str | None:
        value = self.arguments.get(argument)
        return None if value is None else text_of(value, argument)

    def mistake(self, key: str, argument: str, /, **details: Any) -> ModelError:
        """The catalogue's error `key`, at an argument."""
        return mistake(key, self.arguments[argument].span, **details)


def find_header(content: bytes, request: Request, layout: Layout) -> Header:
    named = {role: text for role in layout.roles if (text := request.text(role)) is not None}
    is_workbook = content.startswith(_WORKBOOK_STARTS)
    fitting: list[Header] = []
    others: list[Header] = []
    faults = []
    for sheet in (_sheets if is_workbook else _splits)(content, request):
        faults += [sheet.fault] if sheet.fault else []
        header = best_header(sheet, layout, named)
        if header and not _breaks_up_headings(header, others):
            (others if header.lacking(layout) else fitting).append(header)
        if fitting and not is_workbook:
            break
    if len(fitting) > 1:
        names = [header.sheet.name or "" for header in fitting]
        key = f"tables.ambiguous-table.sheets_of_{layout.name}"
        raise mistake(key, request.at, file=request.file, sheets=listed(names), first=names[0])
    if not fitting and not others:
        empty = error("tables.bad-table.empty", request.at, file=request.file)
        raise ModelError(faults[:1] or empty)
    header = fitting[0] if fitting else max(others, key=promise)
    if header.sheet.fault:
        raise ModelError(header.sheet.fault)
    _check_named_columns(header, request, named)
    _check_needed_columns(header, layout)
    return header


def _breaks_up_headings(header: Header, others: list[Header]) -> bool:
    """Split at its spaces, `Stimulus,Count of trials,Count of responses` would seem to fit."""
    return header.sheet.separator == " " and any(
        other.candidates and other.line.line == header.line.line and any(other.line.values[1:])
        for other in others
    )


def listed(texts: Iterable[str]) -> list[str]:
    shown = [quoted(text) for text in texts if text]
    return shown[:_MOST_LISTED] + ["…"] * (len(shown) > _MOST_LISTED)


def _splits(content: bytes, request: Request) -> Iterator[Sheet]:
    if content and "sheet" in request.arguments:
        raise request.mistake("tables.bad-argument.no_sheets", "sheet", file=request.file)
    encoding = request.text("encoding")
    try:
        text = decode_table(content, request.file, encoding)
    except (LookupError, ValueError):
        raise request.mistake("tables.bad-argument.encoding", "encoding", name=encoding) from None
    return readings(text, request.file)


def _sheets(content: bytes, request: Request) -> Iterator[Sheet]:
    workbook = Workbook(content, request.file, request.at)
    wanted = request.text("sheet")
    if wanted is None:
        return map(workbook.sheet, workbook.visible)
    names = [name for name in workbook.parts if name == wanted] or [
        name for name in workbook.parts if name.strip().casefold() == wanted.strip().casefold()
    ]
    if not names:
        file, name, sheets = request.file, quoted(wanted), listed(workbook.parts)
        raise request.mistake(
            "tables.bad-argument.sheet", "sheet", file=file, name=name, sheets=sheets
        )
    return map(workbook.sheet, names)


def _check_named_columns(header: Header, request: Request, named: Mapping[str, str]) -> None:
    key, line = "tables.bad-argument.column", header.line
    found = {"file": request.file, "row": line.row, "headers": listed(line.texts())}
    mistakes = [
        request.mistake(key, role, name=quoted(wanted), **found).diagnostics[0]
        for role, wanted in named.items()
        if role not in header.candidates
    ]
    if mistakes:
        raise ModelError(mistakes)


def _check_needed_columns(header: Header, layout: Layout) -> None:
    lacking = header.lacking(layout)
    if not lacking:
        return
    texts = header.line.texts()
    used = {column for columns in header.candidates.values() for column in columns}
    free = {folded(split_unit(t)[0]): t for n, t in enumerate(texts) if t and n not in used}
    examples = [
        f'{roles[0]} = "{free.get(nearest(roles[0], free) or "", "…")}"' for roles in lacking
    ]
    wanted = [say("tables.no_column", roles=roles) for roles in lacking]
    raise header.sheet.cell(header.line, 0).mistake(
        "tables.missing-column.role",
        wanted=wanted,
        headers=listed(texts),
        examples=", ".join(examples),
    )
