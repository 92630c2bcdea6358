"""The names in a cell: one alone, or a list of a gate's inputs."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator

from fdsl.formats.tables.cells import BLANK_SIGNS, Cell
from fdsl.syntax.nodes import Name
from fdsl.syntax.spelling import name_from

_QUOTED = r"`(?:``|[^`\n])+`"
_ITEMS = re.compile(rf"(?:{_QUOTED}|[^,;、，；\r\n])+")
_WORDS = re.compile(rf"{_QUOTED}|[^\s,;、，；]+")


def name_in(text: str) -> str:
    is_quoted = text.startswith("`") and text.endswith("`")
    return name_from(text if is_quoted else f"`{text.replace('`', '``')}`")


def name_in_cell(name: str) -> str:
    """The text that gives this name, alone or in a list."""
    return name if re.fullmatch(r"\w[\w.\-]*", name) else f"`{name.replace('`', '``')}`"


def candidates_in(text: str) -> Iterator[str]:
    """Every name that a list may hold."""
    items = (each.strip() for each in _ITEMS.findall(text))
    return map(name_in, (text, *items, *_WORDS.findall(text)))


def names_in(cell: Cell, known: Container[str]) -> list[Name]:
    """A `known` name may hold a space or a comma, where its parts are no names themselves."""
    if cell.kind == "date":
        raise cell.mistake("tables.bad-cell.date_name", cell=cell.quoted)

    def is_one_name(text: str) -> bool:
        words = _WORDS.findall(text)
        if name_in(text) not in known:
            return False
        if len(words) > 1 and all(name_in(word) in known for word in words):
            raise cell.mistake("tree_tables.ambiguous-table.name_or_list", text=text)
        return True

    text = cell.sound_text()
    items = [text] if is_one_name(text) else [each.strip() for each in _ITEMS.findall(text)]
    items = [item for item in items if item not in BLANK_SIGNS]
    words = [
        word for item in items for word in ([item] if is_one_name(item) else _WORDS.findall(item))
    ]
    for sign in (word for word in words if word in BLANK_SIGNS):
        raise cell.mistake("tree_tables.ambiguous-table.joined_names", cell=cell.quoted, sign=sign)
    return [Name((name_in(word),), cell.span) for word in words]
