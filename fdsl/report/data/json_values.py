"""How numbers, records and places are written in every JSON document, and its layout."""

from __future__ import annotations

import json
import math
from typing import Any

from fdsl.base.diagnostics import Span
from fdsl.base.units import Unit, hourly

Json = dict[str, Any]


def dumps(document: Json) -> str:
    """A line for each entry of each part, so that two reports compare well in a diff."""
    return _laid_out(document, "") + "\n"


def _laid_out(value: Any, indent: str) -> str:
    inner = indent + " "
    if isinstance(value, dict) and (len(value) > 12 or any(map(_is_nested, value.values()))):
        lines = [f"{_line(key)}: {_laid_out(each, inner)}" for key, each in value.items()]
        return f"{{\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return f"[\n{inner}" + f",\n{inner}".join(map(_line, value)) + f"\n{indent}]"
    return _line(value)


def _is_nested(value: Any) -> bool:
    return bool(value) and isinstance(value[0] if isinstance(value, list) else value, dict)


_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode


def number(value: Any) -> Any:
    """JSON has no infinity, so that is a string; what is undefined is null."""
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def fields(record: Any) -> Json | None:
    if record is None:
        return None
    pairs = vars(record).items()
    return {name: _listed(x) if isinstance(x, tuple) else number(x) for name, x in pairs}


def _listed(values: tuple[Any, ...]) -> list[Any]:
    return list(map(list, values)) if values and isinstance(values[0], tuple) else list(values)


def unit_in_hours(written: Unit | None) -> str | None:
    """That of the number beside it, which is in hours however it was written."""
    hours = written and hourly(written.dimension)
    return hours.text if hours else None


def place(span: Span | None) -> Json:
    if span is None:
        return {"file": None, "line": None, "column": None}
    cell = {"cell": span.cell} if span.cell else {}
    return {"file": span.file, "line": span.line, "column": span.column, **cell}
