"""From `csv(…)` or `xlsx(…)` to the one header row that it means."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from fdsl.base.decoding import decode
from fdsl.base.diagnostics import ModelError, error, mistake
from fdsl.base.wording import first_few, say
from fdsl.formats.tables.cells import Sheet, quoted
from fdsl.formats.tables.delimited import readings
from fdsl.formats.tables.headers import (
    Header,
    Layout,
    best_header,
    columns_called,
    promise,
    roles_in,
)
from fdsl.formats.tables.selection import Request, cropped
from fdsl.formats.tables.workbook import Workbook

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MOST_LISTED = 12


def sheets_in(content: bytes, request: Request) -> Iterator[Sheet]:
    """A workbook's sheets, or a text file as each separator would split it."""
    return (_sheets if content.startswith(_WORKBOOK_STARTS) else _splits)(content, request)


def find_header(sheets: Iterable[Sheet], request: Request, layout: Layout) -> Header:
    named = {role: text for role in layout.roles if (text := request.text(role)) is not None}
    fitting: list[Header] = []
    others: list[Header] = []
    faults = []
    for sheet in sheets:
        faults += [sheet.fault] if sheet.fault else []
        header = best_header(cropped(sheet, request), layout, named)
        if header and not _breaks_up_headings(header, others):
            (others if header.lacking(layout) else fitting).append(header)
        if fitting and sheet.name is None:
            break
    if len(fitting) > 1 and (surest := layout.surest):
        sure = (each._replace(candidates=roles_in(each.line, surest, named)) for each in fitting)
        fitting = [
            a for a, b in zip(fitting, sure, strict=True) if not b.lacking(surest)
        ] or fitting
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
    header = _without_ignored(header, request, layout, named)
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
    return first_few((quoted(text) for text in texts if text), _MOST_LISTED)


def _splits(content: bytes, request: Request) -> Iterator[Sheet]:
    if content and "sheet" in request.arguments:
        raise request.mistake("tables.bad-argument.no_sheets", "sheet", file=request.file)
    encoding = request.text("encoding")
    try:
        text = decode(content, request.file, encoding, say("files.name_encoding"))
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


def _without_ignored(
    header: Header, request: Request, layout: Layout, named: Mapping[str, str]
) -> Header:
    line = header.line
    ignored: set[int] = set()
    for wanted in request.texts("ignore"):
        if not (columns := columns_called(line, wanted)):
            raise _no_column(header, request, "ignore", wanted)
        ignored.update(columns)
    rest = line._replace(values=["" if n in ignored else v for n, v in enumerate(line.values)])
    return header._replace(candidates=roles_in(rest, layout, named), ignored=frozenset(ignored))


def _no_column(header: Header, request: Request, argument: str, wanted: str) -> ModelError:
    found = {"file": request.file, "row": header.line.row, "headers": listed(header.line.texts())}
    return request.mistake("tables.bad-argument.column", argument, name=quoted(wanted), **found)


def _check_named_columns(header: Header, request: Request, named: Mapping[str, str]) -> None:
    mistakes = [
        _no_column(header, request, role, wanted).diagnostics[0]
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
    # A header that merely looks alike may hold another quantity, so none is offered.
    examples = [f'{roles[0]} = "…"' for roles in lacking]
    wanted = [say("tables.no_column", roles=roles) for roles in lacking]
    raise header.sheet.cell(header.line, 0).mistake(
        "tables.missing-column.role",
        wanted=wanted,
        headers=listed(texts),
        examples=", ".join(examples),
    )
