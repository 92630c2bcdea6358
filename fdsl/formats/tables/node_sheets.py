"""Which sheets of a file hold a tree's gates and events, and which of their columns say what."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence, Set
from itertools import tee
from typing import NamedTuple

from fdsl.base.diagnostics import mistake
from fdsl.base.sources import Sources
from fdsl.formats.tables import failure_modes
from fdsl.formats.tables.cells import BLANK_SIGNS, Line, Sheet
from fdsl.formats.tables.event_rows import LAYOUT as EVENTS
from fdsl.formats.tables.event_rows import TITLES
from fdsl.formats.tables.event_units import UNIT_ARGUMENTS
from fdsl.formats.tables.header_search import listed, sheets_in
from fdsl.formats.tables.headers import (
    ROWS_SEARCHED,
    Header,
    Layout,
    best_header,
    columns_called,
    folded,
    means,
    split_unit,
)
from fdsl.formats.tables.name_lists import candidates_in, name_in
from fdsl.formats.tables.node_types import NodeType, is_gate_word, type_named
from fdsl.formats.tables.selection import cropped
from fdsl.formats.tables.table import Table, request_in
from fdsl.syntax.nodes import Argument, Call, ListOf, Text

_GATE = ("gate", "门")
_TYPES = (
    *("gatetype", "logic", "operator", "nodetype"),
    *("类型", "门类型", "逻辑门", "逻辑门类型", "逻辑", "逻辑关系", "节点类型"),
)
_INPUTS = (
    "input",
    "children",
    "child",
    "inputevents",
    "输入",
    "输入事件",
    "下级",
    "下级事件",
    "子节点",
)
_PARENTS = ("parents", "parentid", "parentgate", "上级", "父节点", "上级事件", "上级编号", "父事件")
_NUMBERED_INPUT = re.compile(
    rf"in[0-9]+|(inputs|inputevent|子事件|{'|'.join(_INPUTS)})([0-9]+|[a-h一二三四五六七八九十])"
)

GATES = Layout(
    "gates",
    {**EVENTS.roles, "type": _TYPES, "inputs": _INPUTS, "parent": _PARENTS},
    needed=(("name",), ("type", "kind")),
    fallbacks=(
        *EVENTS.fallbacks,
        ("name", ("gateid", "gatename", "node", "nodeid", "门编号", "门代号", "节点", "节点编号")),
        ("name", _GATE),
        ("type", (*_GATE, "eventtype")),
    ),
)
OWN_ARGUMENTS = (*UNIT_ARGUMENTS, *failure_modes.ARGUMENTS)

_TYPE_HEADINGS = ("type", "kind", "eventtype", *_TYPES, *_GATE, *EVENTS.roles["kind"])
_NAME_HEADINGS = (
    "name",
    *(
        word
        for role, words in (*GATES.roles.items(), *GATES.fallbacks)
        if role == "name"
        for word in words
    ),
)
_OF_ONE_SHEET = ("cells", "until")


class _Found(NamedTuple):
    """A sheet, with the arguments that concern it and the header that it has under `layout`."""

    sheet: Sheet
    call: Call
    layout: Layout
    header: Header

    @property
    def lines(self) -> Sequence[Line]:
        return self.header.sheet.lines[self.header.position + 1 :]

    def texts(self, *roles: str) -> set[str]:
        columns = [n for role in roles for n in self.header.candidates.get(role, ())]
        return {line.text(column) for line in self.lines for column in columns} - BLANK_SIGNS


class NodeSheets:
    """The sheets of the file that `call` names. A text file is one sheet."""

    def __init__(self, call: Call, sources: Sources) -> None:
        self._call, self._sources = call, sources
        self._request = request = request_in(call, sources, [*GATES.roles, *OWN_ARGUMENTS])
        if "rate" not in request.arguments:
            for argument in request.arguments.keys() & failure_modes.ARGUMENTS:
                raise request.mistake("tree_tables.bad-argument.no_rate", argument, name=argument)
        elif "value" in request.arguments:
            raise request.mistake("tree_tables.bad-argument.rate_and_value", "value")
        sheets, self._sheets = tee(sheets_in(sources.read(request.file, request.at), request))
        self._gates: list[_Found] = []
        self._others: list[Sheet] = []
        for sheet in sheets:
            found = self._search(sheet, GATES)
            if found and _holds_gates(found):
                self._gates.append(found)
            elif sheet.name is not None:
                self._others.append(sheet)
            if sheet.name is None and (found or self._search(sheet, EVENTS)):
                break

    @property
    def hold_gates(self) -> bool:
        return bool(self._gates)

    @property
    def have_gates_apart(self) -> bool:
        """Whether the gates are on sheets that give no values, and other sheets remain."""
        return bool(self._others) and not any(each.texts("value", "rate") for each in self._gates)

    @property
    def inputs(self) -> set[str]:
        """Every name that the gates' lists may hold."""
        texts = (text for each in self._gates for text in each.texts("inputs"))
        return {name for text in texts for name in candidates_in(text)}

    @property
    def names_beside_gates(self) -> set[str]:
        """What the sheets of gates may define, in whichever column of names."""
        return {
            name_in(line.text(column))
            for each in self._gates
            for column in {*each.header.candidates.get("name", ()), *_name_columns(each.header)}
            for line in each.lines
            if line.text(column)
        }

    def table_of_events(self) -> Table:
        """The one table, on the sheets that hold no gates."""
        for argument in self._request.arguments.keys() & {"type", "inputs", "parent"}:
            key = "tree_tables.missing-column.gates"
            raise self._request.mistake(key, argument, file=self._request.file)
        layout = failure_modes.with_rates(EVENTS) if "rate" in self._request.arguments else EVENTS
        sheets = self._others if self._gates else self._sheets
        return Table(self._call, self._sources, layout, OWN_ARGUMENTS, sheets)

    def tables(self, is_imported: bool) -> list[Table]:
        """Those with gates, and those of the other sheets that go with them."""
        texts = {text for each in self._gates for text in each.texts("inputs", "parent")}
        used = {name for text in texts for name in candidates_in(text)}
        # A gate's inputs may have their rows beside it, and their values on another sheet.
        chosen = [_with_names(each, used) for each in self._gates]
        used |= {name_in(text) for each in chosen for text in each.texts("name")}
        lists = [_with_names(each, used) for each in map(self._list_on, self._others) if each]
        valued = [
            each for each in lists if each.header.candidates.keys() & {"value", "rate", "failures"}
        ]
        chosen += [
            each
            for each in lists
            if not used.isdisjoint(map(name_in, each.texts("name")))
            or any(not used.isdisjoint(candidates_in(text)) for text in each.texts("parent"))
            or (each in valued and (each.texts("type") or (is_imported and len(valued) == 1)))
        ]
        self._check_arguments(chosen)
        self._check_unread_inputs(chosen)
        return [self._table(each, len(chosen) == 1) for each in chosen]

    def _check_unread_inputs(self, chosen: list[_Found]) -> None:
        """A tree may go on in a sheet with no known header, or be sorted along with its header."""
        parents = {text for each in chosen for text in each.texts("parent")}
        names = {text for each in chosen for text in each.texts("name")}
        read = {each.sheet.name for each in chosen}
        unread = [(each, each.lines) for each in self._others if each.name not in read]
        unread += [(each.sheet, each.header.sheet.lines[: each.header.position]) for each in chosen]
        for sheet, lines in unread if parents else ():
            for line in lines:
                texts = line.texts()
                known = [n for n, text in enumerate(texts) if text in names]
                is_input = len(known) == 1 and texts[known[0]] in parents
                if is_input and any(type_named(text) == NodeType("event") for text in texts):
                    cell = sheet.cell(line, known[0])
                    raise cell.mistake("tree_tables.ambiguous-table.unread_input", cell=cell.quoted)

    def _list_on(self, sheet: Sheet) -> _Found | None:
        needs = (
            (("name",), ("value", "failures")),
            (("name",), ("type", "kind", "label", "parent")),
        )
        layouts = (GATES._replace(name="events", needed=each) for each in needs)
        return next(filter(None, (self._search(sheet, each) for each in layouts)), None)

    def _search(self, sheet: Sheet, layout: Layout) -> _Found | None:
        part = cropped(sheet, self._request)
        call = self._call._replace(arguments=tuple(self._arguments_for(part)))
        request = request_in(call, self._sources, [*GATES.roles, *OWN_ARGUMENTS])
        layout = failure_modes.with_rates(layout) if "rate" in request.arguments else layout
        named = {role: text for role in layout.roles if (text := request.text(role)) is not None}
        header = best_header(part, layout, named)
        if header is None or header.lacking(layout):
            return None
        ignored = {n for text in request.texts("ignore") for n in columns_called(header.line, text)}
        found = _Found(sheet, call, layout, header._replace(ignored=frozenset(ignored)))
        _settle_columns(found, named.keys())
        return found

    def _arguments_for(self, sheet: Sheet) -> Iterator[Argument]:
        """Without those that name a column which the sheet lacks: another sheet may have it."""

        def is_here(value: object) -> bool:
            lines = sheet.lines[:ROWS_SEARCHED]
            return not isinstance(value, Text) or any(columns_called(n, value.value) for n in lines)

        for argument in self._call.arguments:
            name, value = argument.name.dotted if argument.name else "", argument.value
            if name == "ignore" and isinstance(value, ListOf):
                items = tuple(filter(is_here, value.items))
                yield argument._replace(value=value._replace(items=items))
            elif name not in (*GATES.roles, "rate", "ratio", "ignore") or is_here(value):
                yield argument

    def _check_arguments(self, chosen: list[_Found]) -> None:
        if len(chosen) == 1:
            return
        request, sheets = self._request, listed(each.sheet.name or "" for each in chosen)
        for name in request.arguments:
            by_number = name.endswith("_rows") and any(t[:1].isdigit() for t in request.texts(name))
            if name in _OF_ONE_SHEET or by_number:
                key = "tree_tables.bad-argument.which_sheet"
                raise request.mistake(key, name, name=name, sheets=sheets)
            if name in (*GATES.roles, "rate", "ratio", "ignore"):
                for text in request.texts(name):
                    if not any(columns_called(each.header.line, text) for each in chosen):
                        key, at = "tree_tables.bad-argument.column", request.arguments[name].span
                        raise mistake(key, at, name=text, sheets=sheets)

    def _table(self, found: _Found, is_alone: bool) -> Table:
        call = self._call if is_alone else found.call
        table = Table(call, self._sources, found.layout, OWN_ARGUMENTS, [found.sheet])
        table.header.candidates.clear()
        table.header.candidates.update(found.header.candidates)
        return table


def _settle_columns(found: _Found, named: Set[str]) -> None:
    """Types and inputs may each take several columns, which their cells or their place show."""
    header, roles = found.header, found.header.candidates
    words = [split_unit(text)[0] for text in header.line.texts()]
    claimed = {column for role in named for column in roles.get(role, ())}
    free = [n for n in range(len(words)) if n not in claimed and n not in header.ignored]

    def holds_types(column: int) -> bool:
        texts = {line.text(column) for line in found.lines}
        known = [each.kind for each in map(type_named, texts) if each]
        if means(words[column], _GATE) and {*known} <= {"top"}:
            return any(map(is_gate_word, texts))  # Else these are the gates' names, such as `TOP`.
        return any(kind != "normal" for kind in known) or any(map(is_gate_word, texts))

    types = [n for role in named & {"type", "kind"} for n in roles.get(role, ())]
    types += [n for n in free if means(words[n], _TYPE_HEADINGS) and holds_types(n)]
    if not types and found.texts("inputs", "parent"):
        types = [n for n in roles.get("type", ()) if n not in header.ignored]
    inputs = {*roles.get("inputs", ())} if "inputs" in named else set()
    inputs |= {
        n
        for n in free
        if _NUMBERED_INPUT.fullmatch(folded(header.line.text(n)))
        or means(words[n], ("inputs", *_INPUTS))
    }
    # A heading that is merged across several columns stands in the first alone.
    width = max((len(line.values) for line in found.lines), default=0)
    for column in range(width if header.sheet.name else len(words)):
        if column - 1 in inputs and not header.line.text(column) and column not in header.ignored:
            inputs.add(column)
    taken = {*types, *inputs, *header.ignored}
    others = {role: [n for n in each if n not in taken] for role, each in roles.items()}
    roles.clear()
    settled = others | {"type": types, "inputs": sorted(inputs)}
    roles.update({role: columns for role, columns in settled.items() if columns})


def _holds_gates(found: _Found) -> bool:
    """A list of parts may have a `parent` and a `logic` too, but each of its rows has a value."""
    roles, parents = found.header.candidates, found.texts("parent")
    if not roles.keys() & {"inputs", "parent"}:
        return False

    def filled(line: Line, role: str) -> list[str]:
        return [line.text(n) for n in roles.get(role, ()) if line.text(n) not in BLANK_SIGNS]

    def is_gate(line: Line) -> bool:
        has_inputs = filled(line, "inputs") or not parents.isdisjoint(filled(line, "name"))
        has_value = filled(line, "value") or filled(line, "rate")
        if any(map(is_gate_word, filled(line, "type"))):
            return bool(has_inputs or not has_value)
        return bool(has_inputs and not has_value and filled(line, "type"))

    return any(map(is_gate, found.lines))


def _name_columns(header: Header) -> list[int]:
    headings = enumerate(header.line.texts())
    return [n for n, text in headings if means(split_unit(text)[0], _NAME_HEADINGS)]


def _with_names(found: _Found, used: Set[str]) -> _Found:
    """Between `ID` and `Name`, the column of names is the one that the gates refer to."""
    header, roles = found.header, found.header.candidates
    if any(each.name and each.name.dotted == "name" for each in found.call.arguments):
        return found
    usual = roles.get("name", [])
    taken = {n for role, each in roles.items() if role not in ("name", "label") for n in each}
    scores = {
        column: len(used & {name_in(line.text(column)) for line in found.lines})
        for column in _name_columns(header)
        if column not in taken and column not in header.ignored
    }
    best = [column for column, score in scores.items() if score == max(scores.values())]
    if not any(scores.values()):  # Nothing refers to a lone gate, so its code beats its title.
        best = [n for n in best if not means(header.line.text(n), TITLES)] or best
    if names := [column for column in usual if column in best] or best:
        labels = [n for n in roles.pop("label", ()) or usual[:1] if n not in names]
        roles.update({"name": names, **({"label": labels} if labels else {})})
    return found
