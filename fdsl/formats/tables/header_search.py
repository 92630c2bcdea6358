"""From `csv(…)` or `xlsx(…)` to the one header row that it means."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from fdsl.base.diagnostics import ModelError, Span, nearest, old_error
from fdsl.formats.tables.arguments import text_of
from fdsl.formats.tables.cells import Sheet, quoted
from fdsl.formats.tables.delimited import readings
from fdsl.formats.tables.encodings import decode_table
from fdsl.formats.tables.headers import Header, Layout, best_header, folded, promise, split_unit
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

    def mistake(self, argument: str, message: str, hint: str | None = None) -> ModelError:
        return ModelError(old_error("bad-argument", message, self.arguments[argument].span, hint))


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
        message = f"several sheets of `{request.file}` hold {layout.described_as}: {listed(names)}"
        hint = f'choose one, as in sheet = "{names[0]}"'
        raise ModelError(old_error("ambiguous-table", message, request.at, hint))
    if not fitting and not others:
        raise ModelError(
            faults[:1] or old_error("bad-table", f"`{request.file}` is empty", request.at)
        )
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


def listed(texts: list[str]) -> str:
    shown = [quoted(text) for text in texts if text]
    return ", ".join(shown[:_MOST_LISTED]) + (", …" if len(shown) > _MOST_LISTED else "")


def _splits(content: bytes, request: Request) -> Iterator[Sheet]:
    if content and "sheet" in request.arguments:
        raise request.mistake("sheet", f"`{request.file}` is not a workbook, so it has no sheets")
    encoding = request.text("encoding")
    try:
        text = decode_table(content, request.file, encoding)
    except (LookupError, ValueError):
        hint = "some usual ones are utf-8, gb18030, big5, shift_jis and cp1252"
        raise request.mistake("encoding", f"there is no encoding `{encoding}`", hint) from None
    return readings(text, request.file)


def _sheets(content: bytes, request: Request) -> Iterator[Sheet]:
    from fdsl.formats.tables.workbook import Workbook

    workbook = Workbook(content, request.file, request.at)
    wanted = request.text("sheet")
    if wanted is None:
        return map(workbook.sheet, workbook.visible)
    names = [name for name in workbook.names if name == wanted] or [
        name for name in workbook.names if name.strip().casefold() == wanted.strip().casefold()
    ]
    if not names:
        message = f"`{request.file}` has no sheet {quoted(wanted)}"
        raise request.mistake("sheet", message, f"its sheets are {listed(workbook.names)}")
    return map(workbook.sheet, names)


def _check_named_columns(header: Header, request: Request, named: Mapping[str, str]) -> None:
    texts = header.line.texts()
    mistakes = [
        diagnostic
        for role, wanted in named.items()
        if role not in header.candidates
        for diagnostic in request.mistake(
            role,
            f"`{request.file}` has no column {quoted(wanted)}",
            f"row {header.line.row} has {listed(texts)}",
        ).diagnostics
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
    wanted = " and no ".join(" or ".join(f"`{role}`" for role in roles) for roles in lacking)
    message = f"the table has no {wanted} column; the likeliest header is {listed(texts)}"
    hint = f"head the columns so, or give your own headers as arguments: {', '.join(examples)}"
    raise header.sheet.cell(header.line, 0).mistake(message, hint, "missing-column")
