"""The numbers and truth values that stand in attributes."""

from __future__ import annotations

import math
import re

from fdsl.base.diagnostics import mistake
from fdsl.base.wording import say
from fdsl.formats.openpsa.read.schema import choice
from fdsl.formats.openpsa.read.xml_elements import Element
from fdsl.syntax.nodes import Boolean, Expression, Number, Unary

_DECIMAL = re.compile(r"([+-]?)([0-9]+(?:\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")


def truth(element: Element) -> Boolean:
    value = choice(element, "value", ("true", "false", "1", "0"))
    return Boolean(value in ("true", "1"), element.span)


def number(element: Element) -> Expression:
    """The value of a `float` or an `int`, spelt as in the file."""
    written, span = element.attributes["value"].strip(), element.span_of("value")
    found = _DECIMAL.fullmatch(written)
    if not found:
        hint = say("openpsa.decimal_point") if "," in written else None
        raise mistake("openpsa.invalid-mef.number", span, hint=hint, text=written)
    sign, digits, exponent = found.groups("")
    if element.tag == "int" and (exponent or "." in digits):
        raise mistake("openpsa.invalid-mef.int", span, text=written)
    spelling = digits.removesuffix(".") + exponent
    value = float(spelling)
    if math.isinf(value) or (not value and digits.strip("0.")):
        raise mistake(f"openpsa.invalid-mef.{'large' if value else 'small'}", span, text=written)
    unsigned = Number(value, spelling, span)
    return Unary("-", unsigned, span) if sign == "-" else unsigned


def count(element: Element, attribute: str) -> Number:
    written, span = element.attributes[attribute].strip(), element.span_of(attribute)
    if not re.fullmatch(r"\+?[0-9]{1,15}", written):
        raise mistake(
            "openpsa.invalid-mef.count", span, name=attribute, tag=element.tag, text=written
        )
    return Number(float(written), str(int(written)), span)
