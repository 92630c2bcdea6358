"""Finding the header row, and which column plays which role."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from fdsl.formats.tables.cells import Line, Sheet, column_number

ROWS_SEARCHED = 200
UNIT_HEADINGS = ("unit", "units", "uom", "单位")
_LONGEST_HEADER = 200
_WITH_UNIT = re.compile(r"(.+?)\s*(?:[(\[（【](.*)[)\]）】]|[/,，／\n]\s*(.+))", re.DOTALL)
# Without brackets, only what can be nothing but a unit: `Stimulus A` may stand beside a B.
SURE_UNITS = r"[mcµμk][mAVJWsgN]|[kMG]?Pa|V|inch|°C|℃|%"
_WITH_BARE_UNIT = re.compile(rf"(.+?)(?: in |[ _]+|(?<=[\u4e00-\u9fff]))({SURE_UNITS})")
# A narrow column wraps `发生概率`, whose second line is then no unit.
_BROKEN_WORD = re.compile(r"[\u4e00-\u9fff]{1,4}\n(概率|编号|代号|名称|类型|事件|描述)")
_ADDRESS = re.compile(r"([A-Z]{1,3})([0-9]+)")
_SCRIPTS = re.compile(r"[a-z0-9]+|[^a-z0-9]+")
_NOT_A_WORD = re.compile(r"[\s_\-.:*#/()\[\]]+")


class Layout(NamedTuple):
    """What a kind of table holds. `name` picks its messages.

    `roles` gives each role the other headers that mean it. The role's own name beats these.
    A header row has one role from each entry of `needed`. `fallbacks` are vaguer headers,
    tried in order for a role that has no column yet. Between sheets that fit, one that fits the
    `surest` layout beats those that do not.
    """

    name: str
    roles: Mapping[str, Sequence[str]]
    needed: Sequence[Sequence[str]]
    fallbacks: Sequence[tuple[str, Sequence[str]]] = ()
    surest: Layout | None = None


class Header(NamedTuple):
    """A row read as a header. `candidates` has the columns that may play each role."""

    sheet: Sheet
    position: int
    line: Line
    candidates: dict[str, list[int]]
    is_overlaid: bool = False
    ignored: frozenset[int] = frozenset()

    def lacking(self, layout: Layout) -> list[Sequence[str]]:
        return [roles for roles in layout.needed if not self.candidates.keys() & roles]


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """A word without its case, width, spaces and punctuation."""
    return _NOT_A_WORD.sub("", normalize("NFKC", text).casefold())


def split_unit(header: str) -> tuple[str, str | None]:
    """`Stimulus (cm)`, `Stimulus [cm]` and `刺激量/cm` are a word and a unit."""
    if len(header) > _LONGEST_HEADER:
        return header, None
    match = _WITH_UNIT.fullmatch(header) or _WITH_BARE_UNIT.fullmatch(header)
    if not match or _BROKEN_WORD.fullmatch(header):
        return header, None
    return match[1], match[match.lastindex or 2].strip() or None


def means(header: str, words: Sequence[str]) -> bool:
    """Whether a header is one of `words`, or two of them in two scripts: `刺激量 Stimulus`."""
    word = folded(header)
    return word in words or (bool(word) and all(part in words for part in _SCRIPTS.findall(word)))


def is_near(word: str, meant: str) -> bool:
    """Whether a folded word may be a misspelling of another. `date` is none of `rate`."""
    if abs(len(word) - len(meant)) > 2 or word[:1] != meant[:1]:
        return False
    return sorted(word) == sorted(meant) or SequenceMatcher(None, word, meant).ratio() >= 0.82


def best_header(sheet: Sheet, layout: Layout, named: Mapping[str, str]) -> Header | None:
    """The first row that has every needed role, or else the one that comes nearest.

    `named` has the user's own header, or the address of its cell, for some roles.
    """
    best: Header | None = None
    for index, line in enumerate(sheet.lines[:ROWS_SEARCHED]):
        header = Header(sheet, index, line, roles_in(line, layout, named))
        above = sheet.lines[index - 1] if index else None
        if above and header.candidates and header.lacking(layout):
            line = _overlaid(above, line)
            header = Header(sheet, index, line, roles_in(line, layout, named), is_overlaid=True)
        if not header.lacking(layout):
            return header
        if best is None or promise(header) > promise(best):
            best = header
    return best


def promise(header: Header) -> tuple[int, int, bool]:
    """Orders rows by how much they look like a header."""
    texts = [text for text in header.line.texts() if text]
    words = sum(not any(map(str.isdigit, text)) for text in texts)
    is_split = header.sheet.separator != " " and len(texts) > 1
    return len(header.candidates), words * is_split, is_split


def columns_called(line: Line, wanted: str) -> list[int]:
    """The columns that the user means by a header, or by the address of its cell."""
    texts = dict(enumerate(line.texts()))
    short = {n: text for n, text in texts.items() if 0 < len(text) <= _LONGEST_HEADER}
    return (
        [n for n, text in short.items() if text == wanted]
        or [n for n, text in short.items() if folded(text) == folded(wanted)]
        or [n for n, text in short.items() if folded(split_unit(text)[0]) == folded(wanted)]
        or [
            column_number(at[1])
            for at in [_ADDRESS.fullmatch(wanted)]
            if at and at[2] == str(line.row)
        ]
    )


def roles_in(line: Line, layout: Layout, named: Mapping[str, str]) -> dict[str, list[int]]:
    texts = {n: text for n, text in enumerate(line.texts()) if 0 < len(text) <= _LONGEST_HEADER}
    words = {column: split_unit(text)[0] for column, text in texts.items()}
    found = {role: columns_called(line, wanted) for role, wanted in named.items()}
    taken = {column for columns in found.values() for column in columns}
    free = {column: word for column, word in words.items() if column not in taken}
    for role, others in layout.roles.items():
        if role not in named:
            own = folded(role)
            found[role] = [n for n, word in free.items() if folded(word) == own] or [
                n for n, word in free.items() if means(word, (own, *others))
            ]
    for role, others in layout.fallbacks:
        if role not in named and not found[role]:
            taken = {column for columns in found.values() for column in columns}
            found[role] = [n for n, word in free.items() if n not in taken and means(word, others)]
    return {role: columns for role, columns in found.items() if columns}


def _overlaid(above: Line, line: Line) -> Line:
    """A header in two rows, where a column without a lower heading has the upper one."""
    width = max(len(above.values), len(line.values))
    return line._replace(values=[line.text(n) or above.text(n) for n in range(width)])
