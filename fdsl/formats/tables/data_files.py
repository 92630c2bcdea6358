"""The right side of a `data` statement: `csv(…)`, `xlsx(…)` or `counts(…)`."""

from __future__ import annotations

from collections.abc import Callable

from fdsl.assess.record import Record, Row, counts, group_name
from fdsl.base.diagnostics import ModelError, old_error
from fdsl.base.signatures import Refusal
from fdsl.base.sources import Sources
from fdsl.formats.tables.arguments import named_arguments, text_of
from fdsl.formats.tables.outcomes import known_outcome
from fdsl.formats.tables.shot_records import LAYOUT, OWN_ARGUMENTS, RecordReader, plain_group
from fdsl.formats.tables.table import FORMATS, Mistakes, Table
from fdsl.syntax.nodes import Boolean, Call, Expression, ListOf, Name, Text

COUNTS_ARGUMENTS = ("stimulus", "trials", "responses", "response", "group", "unit")

Evaluator = Callable[[Expression], float]


def read_data(call: Call, sources: Sources, number: Evaluator) -> Record:
    """The test data that `call` means. Raises ModelError with every mistake found."""
    function = call.function.dotted
    if function != "counts" and function not in FORMATS:
        hint = 'write csv("file.csv"), xlsx("file.xlsx") or counts(stimulus = […], …)'
        message = f"`{function}` does not give test data"
        raise ModelError(old_error("unknown-function", message, call.function.span, hint))
    try:
        return (
            _from_lists(call, number) if function == "counts" else _from_file(call, sources, number)
        )
    except Refusal as refusal:
        blamed = (a.value for a in call.arguments if a.name and a.name.dotted == refusal.argument)
        span = next(blamed, call).span
        raise ModelError(old_error("bad-data", refusal.message, span, refusal.hint)) from refusal


def _from_file(call: Call, sources: Sources, number: Evaluator) -> Record:
    table = Table(call, sources, LAYOUT, OWN_ARGUMENTS)
    reader = RecordReader(table)
    rows = tuple(
        Row(row.stimulus, row.trials, row.responses, row.group, str(row.at.span))
        for row in reader.read()
    )
    record = Record(rows, reader.unit, table.file)
    group = table.request.arguments.get("group")
    if group is None:
        return record
    if rows[0].group is None:
        hint = 'if a column with another header holds them, add group_column = "…"'
        raise Refusal("group", f"`{table.file}` has no groups", hint)
    return record.only(_group(group, number))


def _from_lists(call: Call, number: Evaluator) -> Record:
    given = named_arguments(call, call.arguments, COUNTS_ARGUMENTS)
    if "stimulus" not in given:
        raise Refusal(None, "`counts` needs `stimulus`", "write counts(stimulus = [1, 2, 3], …)")
    unit = text_of(given.pop("unit"), "unit") if "unit" in given else None
    mistakes = Mistakes()
    numbers: dict[str, list[float]] = {name: [] for name in given if name != "group"}
    groups: list[str] = []
    for name, value in given.items():
        if not isinstance(value, ListOf):
            message = f"`{name}` takes a list, with a value for each row"
            mistakes.found.append(old_error("bad-argument", message, value.span, "put it in [ ]"))
            continue
        for item in value.items:
            with mistakes:
                if name == "group":
                    groups.append(_group(item, number))
                else:
                    numbers[name].append(
                        _outcome(item, number) if name == "response" else number(item)
                    )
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
        hint = f'if it is the name of a group, put it in quotes: "{value.dotted}"'
        raise ModelError(each._replace(hint=hint) for each in fault.diagnostics) from fault


def _outcome(value: Expression, number: Evaluator) -> float:
    if isinstance(value, Boolean):
        return value.value
    if isinstance(value, Text) and (outcome := known_outcome(value.value)) is not None:
        return outcome
    return number(value)
