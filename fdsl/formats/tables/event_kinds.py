"""The column that gives each event its kind. Its cells say more about it than its header does."""

from __future__ import annotations

import re
from collections.abc import Sequence

from fdsl.base.diagnostics import did_you_mean
from fdsl.formats.tables.cells import TICKED, Cell, Line
from fdsl.formats.tables.headers import folded, is_near, means
from fdsl.formats.tables.table import Table
from fdsl.syntax.nodes import DefinitionKind

_WORDS: dict[DefinitionKind, tuple[str, ...]] = {
    "event": ("basic", "basicevent", "底事件", "基本事件"),
    "undeveloped": ("undevelopedevent", "未探明事件", "未展开事件"),
    "normal": ("normalevent", "正常事件"),
    "condition": ("conditionevent", "conditionalevent", "conditioningevent", "条件", "条件事件"),
}
KINDS = {word: kind for kind, words in _WORDS.items() for word in (kind, *words)}
HOUSES = ("houseevent", "房形事件", "开关事件")
_SECTION = re.compile(r".{0,2}(conditions|condition(al|ing)?events|normalevents|条件事件|正常事件)")
_ASKS_CONDITION = re.compile(r"(is|是否为?)(condition(al)?|条件(事件)?)|conditional")
_INITIALS = {kind[0] + end for kind in ("basic", "house", *_WORDS) for end in ("", "e")}
_SHARED_HEADINGS = ("type", "eventtype", "category", "class", "类型", "类别", "事件类别")
"""Headers that as often stand over `electrical` and `mechanical`."""


def kind_column(table: Table, lines: Sequence[Line]) -> int | None:
    """Refuses a column under any other header whose cells would change an event's kind."""

    def words(column: int) -> set[str]:
        return {folded(text) for text in {line.text(column) for line in lines}} - {""}

    found = table.column("kind")
    if found is not None:
        if "kind" in table.request.arguments:
            return found
        if "normal" not in words(found) and not _are_kinds(words(found)):
            found = None
    for column in table.free_columns():
        heading = table.heading(column)
        if column == found:
            continue
        if found is None and means(heading.text, _SHARED_HEADINGS) and _are_kinds(words(column)):
            found = column
        elif special := _special_kinds(words(column), folded(heading.text)):
            line = next(line for line in lines if folded(line.text(column)) in special)
            cell = table.sheet.cell(line, column)
            raise cell.mistake(
                "tables.ambiguous-table.kinds", cell=cell.quoted, column=table.reference(column)
            )
    if found is None:
        _check_no_sections(table, lines)
    return found


def _check_no_sections(table: Table, lines: Sequence[Line]) -> None:
    """A row that says only `Conditions` gives its kind to the rows below it."""
    for line in lines[:-1]:
        if _SECTION.fullmatch(folded("".join(line.texts()))):
            cell = table.sheet.cell(line, line.first_column)
            raise cell.mistake("tables.ambiguous-table.section", cell=cell.quoted)


def kind_in(cell: Cell, column: str) -> DefinitionKind:
    word = folded(cell.sound_text())
    if kind := KINDS.get(word):
        return kind
    hint = did_you_mean(next((kind for kind in _WORDS if is_near(word, kind)), None))
    raise cell.mistake(
        "tables.bad-cell.kind", hint=hint, cell=cell.quoted, kinds=[*_WORDS], column=column
    )


def _are_kinds(words: set[str]) -> bool:
    """`normal` alone proves nothing: it is also a severity, a duty and a distribution."""
    if words & {"b", "be", "ce"} and words <= _INITIALS:
        return True
    return any(
        _kind_begun(word) not in (None, "normal")
        or word in ("enablingcondition", "environmentalcondition", "环境条件", "触发条件")
        or any(is_near(word, kind) for kind in ("condition", "undeveloped"))
        for word in words
    )


def _special_kinds(words: set[str], heading: str) -> set[str]:
    if _ASKS_CONDITION.fullmatch(heading):
        return words & TICKED
    kinds = {word: _kind_begun(word) for word in words}
    ordinary = (None, "event") if "event" in kinds.values() else (None, "event", "normal")
    special = {word for word, kind in kinds.items() if kind not in ordinary}
    # One such word among many others is prose, such as the maintenance policy `condition`.
    return special if 2 * sum(map(bool, kinds.values())) >= len(kinds) else set()


def _kind_begun(word: str) -> str | None:
    """The kind that a word names, in full or cut short."""
    if len(word) < (4 if word.isascii() else 2):
        return None
    kinds = {**KINDS, **dict.fromkeys(HOUSES, "house")}
    return next((kind for whole, kind in kinds.items() if whole.startswith(word)), None)
