"""Where each row names its parent, one thing has a row for each use. These may not be as meant."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from fdsl.base.diagnostics import Diagnostic, error, warning
from fdsl.formats.tables.headers import folded
from fdsl.formats.tables.name_lists import name_in
from fdsl.formats.tables.node_rows import Row
from fdsl.syntax.nodes import Number

_SERIAL = re.compile(r"[0-9]+(\.[0-9]+)*")


def gates_of_one_name(rows: Sequence[Row]) -> Iterator[Diagnostic]:
    """Two gates that are both called `G1`, each with other inputs below it or on its sheet."""
    uses: dict[str, dict[object, list[Row]]] = {}
    for sheet, part in groupby(rows, _sheet):
        own = [*part]
        typed = {row.name.dotted for row in own if row.type}
        above = _outline(own) or [sheet] * len(own)
        for row, use in zip(own, above, strict=True):
            if (parent := _parent(row)) in typed:
                uses.setdefault(parent, {}).setdefault(use, []).append(row)
    for gate, lists in uses.items():
        first, *others = lists.values()
        for other in others:
            names = {row.name.dotted for row in first} ^ {row.name.dotted for row in other}
            for row in (each for each in (*other, *first) if each.name.dotted in names):
                key = "tree_tables.bad-tree.unlike_uses"
                yield error(key, (row.parent or row.name).span, name=row.name.dotted, gate=gate)
                return


def events_of_two_names(rows: Sequence[Row]) -> Iterator[Diagnostic]:
    """`X01` and `x1`, or one label under two serial numbers, would fail independently."""
    seen: dict[object, Row] = {}
    for row in (each for each in rows if each.parent and isinstance(each.value, Number)):
        assert isinstance(row.value, Number)
        name = row.name.dotted
        is_serial = _SERIAL.fullmatch(name)
        likeness = (row.label.value if row.label else name) if is_serial else _loosely(name)
        first = seen.setdefault((likeness, row.value.value), row)
        if first.name.dotted != name and _parent(first) != _parent(row):
            key, other = "tree_tables.ambiguous-name.twins", first.name.dotted
            yield warning(key, row.name.span, subject=name, name=name, other=other)


def _loosely(name: str) -> tuple[str, ...]:
    """Its words and numbers, without case, spaces, dashes and leading zeros."""
    parts = re.findall(r"[0-9]+|[^0-9]+", re.sub("[‐-―−]", "-", name))
    return tuple(filter(None, (str(int(p[:99])) if p.isdecimal() else folded(p) for p in parts)))


def _outline(rows: Sequence[Row]) -> list[object] | None:
    """The row that each stands under, if every row follows its parent as in a table of contents."""
    path: list[Row] = []
    above: list[object] = []
    for row in rows:
        while path and path[-1].name.dotted != _parent(row):
            path.pop()
        if row.parent and not path and above:
            return None
        above.append(path[-1].name.span if path else None)
        path.append(row)
    return above


def _parent(row: Row) -> str:
    return name_in(row.parent.text) if row.parent else ""


def _sheet(row: Row) -> str:
    return (row.name.span.cell or "").rpartition("!")[0]
