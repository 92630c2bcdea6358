"""The right side of a `data` statement: `csv(…)`, `xlsx(…)` or `counts(…)`."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from fdsl.assess.life_record import LifeRecord
from fdsl.assess.record import Record, counts, group_name
from fdsl.base.diagnostics import ModelError, error, mistake
from fdsl.base.signatures import Refusal
from fdsl.base.sources import Sources
from fdsl.base.wording import say
from fdsl.formats.tables import life_records
from fdsl.formats.tables.outcomes import known_outcome
from fdsl.formats.tables.shot_records import LAYOUT, OWN_ARGUMENTS, RecordReader, plain_group
from fdsl.formats.tables.table import FORMATS, Mistakes, Table
from fdsl.syntax.arguments import bind, text_of
from fdsl.syntax.nodes import Boolean, Call, Expression, ListOf, Name, Text

COUNTS_ARGUMENTS = ("stimulus", "trials", "responses", "response", "group", "unit")

Evaluator = Callable[[Expression], float]


def read_data(
    call: Call, sources: Sources, number: Evaluator, expect_lives: bool = False
) -> Record | LifeRecord:
    """The test data that `call` means. Raises ModelError with every mistake found."""
    function = call.function.dotted
    if function != "counts" and function not in FORMATS:
        raise mistake("tables.unknown-function.data", call.function.span, name=function)
    try:
        if function == "counts":
            return _from_lists(call, number)
        table = _table(call, sources, expect_lives)
        return (
            _shots(table, number)
            if table.layout is LAYOUT
            else life_records.LifeReader(table).read()
        )
    except Refusal as refusal:
        blamed = (a.value for a in call.arguments if a.name and a.name.dotted == refusal.argument)
        span = next(blamed, call).span
        raise mistake(
            "tables.bad-data.refused", span, hint=refusal.hint, cause=refusal.message
        ) from refusal


def _table(call: Call, sources: Sources, expect_lives: bool) -> Table:
    """Of either kind. If it is neither, the mistakes are those of the kind that is expected."""
    kinds = [(LAYOUT, OWN_ARGUMENTS), (life_records.LAYOUT, life_records.OWN_ARGUMENTS)]
    expected, other = reversed(kinds) if expect_lives else kinds
    try:
        return Table(call, sources, *expected)
    except ModelError:
        with suppress(ModelError):
            return Table(call, sources, *other)
        raise


def _shots(table: Table, number: Evaluator) -> Record:
    reader = RecordReader(table)
    record = Record(tuple(reader.read()), reader.unit, table.file)
    group = table.request.arguments.get("group")
    if group is None:
        return replace(record, receipt=reader.receipt(None))
    if record.rows[0].group is None:
        raise mistake("tables.bad-data.no_groups", group.span, file=table.file)
    name = _group(group, number)
    return replace(record.only(name), receipt=reader.receipt(name))


def _from_lists(call: Call, number: Evaluator) -> Record:
    given = bind(call, COUNTS_ARGUMENTS)
    if "stimulus" not in given:
        raise mistake("tables.bad-data.no_stimulus", call.span)
    unit = text_of(given.pop("unit"), "unit") if "unit" in given else None
    mistakes = Mistakes()
    numbers: dict[str, list[float]] = {name: [] for name in given if name != "group"}
    groups: list[str] = []
    for name, value in given.items():
        if not isinstance(value, ListOf):
            mistakes.found.append(error("tables.bad-argument.list", value.span, name=name))
            continue
        for item in value.items:
            with mistakes:
                if name == "group":
                    groups.append(_group(item, number))
                elif name == "response":
                    numbers[name].append(_outcome(item, number))
                else:
                    numbers[name].append(number(item))
    mistakes.raise_any()
    record = counts(group=groups if "group" in given else None, **numbers)
    return Record(record.rows, unit)


def _group(value: Expression, number: Evaluator) -> str:
    if isinstance(value, Text):
        return plain_group(value.value.strip())
    try:
        return group_name(number(value))
    except ModelError as fault:
        if not isinstance(value, Name):
            raise
        hint = say("tables.quote_group", name=value.dotted)
        raise ModelError(each._replace(hint=hint) for each in fault.diagnostics) from fault


def _outcome(value: Expression, number: Evaluator) -> float:
    if isinstance(value, Boolean):
        return value.value
    if isinstance(value, Text) and (outcome := known_outcome(value.value)) is not None:
        return outcome
    return number(value)
