"""What was read from each table, and what was left out."""

from __future__ import annotations

from fdsl.base.receipts import ColumnUse, Omission, Receipt, runs
from fdsl.base.wording import say_in
from fdsl.model.types import Model
from fdsl.report.document import Block, Column, Line, Paragraph, Piece, Section, Table
from fdsl.report.sections.voice import Voice, code


def receipts(model: Model, voice: Voice) -> list[Block]:
    parts = [Section("receipt", _title(each), _whole(each, voice)) for each in model.tables]
    return [Section("receipts", _say(voice, "title"), parts)] if parts else []


def receipts_in_brief(model: Model, voice: Voice) -> list[Block]:
    """One paragraph for each table."""

    def meaning(column: ColumnUse) -> Line:
        unit = f" ({column.unit})" if column.unit else ""
        return [*_column(column), f" → {column.meaning}{unit}"]

    def omission(each: Omission) -> Line:
        return _say(voice, "omission", cells=each.cells, why=_say(voice, f"reason.{each.reason}"))

    def brief(receipt: Receipt) -> Block:
        lists: dict[str, list[Line]] = {
            "columns": [meaning(each) for each in receipt.columns if each.meaning],
            "ignored": [_column(each) for each in receipt.columns if not each.meaning],
            "left_out": [omission(each) for each in receipt.left_out],
            **_asides(receipt),
        }
        text: list[str | Piece] = [
            code(_title(receipt)),
            _say(voice, "colon"),
            _extent(receipt, voice),
        ]
        for key, lines in lists.items():
            if lines:
                shown = voice.listing(lines) if key == "columns" else voice.some(lines, lambda x: x)
                text += [_say(voice, "gap"), _say(voice, key), *shown, _say(voice, "stop")]
        return Paragraph(text)

    return [brief(each) for each in model.tables]


def _whole(receipt: Receipt, voice: Voice) -> list[Block]:
    def table(keys: str, rows: list[list[Line]]) -> list[Block]:
        kept = [(n, key) for n, key in enumerate(keys.split()) if any(row[n] for row in rows)]
        columns = [Column(key, _say(voice, f"head.{key}")) for _, key in kept]
        return [Table(columns, [[row[n] for n, _ in kept] for row in rows])] if rows else []

    columns: list[list[Line]] = [
        [
            _say(voice, "hidden", letter=each.letter) if each.hidden else each.letter,
            each.header,
            code(each.meaning) if each.meaning else _say(voice, "not_read"),
            each.unit or "",
        ]
        for each in receipt.columns
    ]
    omissions: list[list[Line]] = [
        [each.cells, _say(voice, f"reason.{each.reason}"), each.text] for each in receipt.left_out
    ]
    asides = [
        Paragraph([_say(voice, key), *voice.listing(lines), _say(voice, "stop")])
        for key, lines in _asides(receipt).items()
        if lines
    ]
    return [
        Paragraph(_extent(receipt, voice)),
        *table("column header meaning unit", columns),
        *table("cells reason text", omissions),
        *asides,
    ]


def _asides(receipt: Receipt) -> dict[str, list[Line]]:
    return {
        "hidden_rows": [*runs(receipt.hidden_rows)],
        "other_sheets": [code(name) for name in receipt.other_sheets],
    }


def _column(column: ColumnUse) -> list[str | Piece]:
    return [column.letter, " ", code(column.header)] if column.header else [column.letter]


def _title(receipt: Receipt) -> str:
    return receipt.file if receipt.sheet is None else f"{receipt.file} [{receipt.sheet}]"


def _extent(receipt: Receipt, voice: Voice) -> str:
    at = receipt.at.file + f":{receipt.at.line}" * (receipt.at.file != receipt.file)
    values = {"count": len(receipt.rows), "cells": receipt.cells, "row": receipt.header_row}
    return _say(voice, f"read.{receipt.holds}", at=at, **values)


def _say(voice: Voice, key: str, /, **values: object) -> str:
    return say_in(voice.language, f"receipts.{key}", **values)
