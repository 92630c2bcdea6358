"""What each supported element may carry and hold. Anything else is refused by name and line."""

from __future__ import annotations

import sys
from collections.abc import Collection
from typing import NamedTuple

from fdsl.base.diagnostics import ModelError, Span, nearest, old_error
from fdsl.formats.openpsa import mef_words
from fdsl.formats.openpsa.read.xml_elements import Element

_MANY = sys.maxsize


class _Shape(NamedTuple):
    required: frozenset[str]
    allowed: frozenset[str]
    fewest: int
    most: int


def _shape(required: str = "", optional: str = "", fewest: int = 0, most: int = 0) -> _Shape:
    needed = frozenset(required.split())
    return _Shape(needed, needed.union(optional.split()), fewest, most)


_SHAPES = {
    "opsa-mef": _shape("", "name", 0, _MANY),
    "define-fault-tree": _shape("name", "", 0, _MANY),
    "define-parameter": _shape("name", "role unit", 0, _MANY),
    "define-CCF-group": _shape("name model", "role", 0, _MANY),
    **dict.fromkeys(
        ("define-component", "define-gate", "define-basic-event", "define-house-event"),
        _shape("name", "role", 0, _MANY),
    ),
    **dict.fromkeys(("model-data", "attributes"), _shape(most=_MANY)),
    **dict.fromkeys(("label", "pi"), _shape()),
    "attribute": _shape("name value", "type"),
    "event": _shape("name", "type"),
    **dict.fromkeys(("gate", "basic-event", "house-event"), _shape("name")),
    **dict.fromkeys(("constant", "bool", "int", "float"), _shape("value")),
    "parameter": _shape("name", "unit"),
    "system-mission-time": _shape("", "unit"),
    "atleast": _shape("min", "", 1, _MANY),
    "cardinality": _shape("min max", "", 1, _MANY),
    "factor": _shape("", "level", 1, 1),
    "ite": _shape(fewest=3, most=3),
    **dict.fromkeys(
        (
            *("and", "or", "xor", "nand", "nor", "add", "sub", "mul", "div", "switch"),
            *("members", "factors", *mef_words.FUNCTIONS_OF_MANY),
        ),
        _shape(fewest=1, most=_MANY),
    ),
    **dict.fromkeys(
        ("not", "neg", "distribution", *mef_words.FUNCTIONS_OF_ONE), _shape(fewest=1, most=1)
    ),
    **dict.fromkeys(
        ("iff", "imply", "pow", "mod", "case", *mef_words.COMPARISONS), _shape(fewest=2, most=2)
    ),
    **{
        tag: _shape(fewest=len(forms[0]), most=len(forms[-1]))
        for tag, (_, forms) in mef_words.LAWS.items()
    },
}

_EVENT_TREES = "fdsl solves fault trees; keep the event-tree layer in a file of its own"
_EXTERNAL_CODE = "fdsl runs no outside code; write the value as an expression"
_UNSUPPORTED = {
    **dict.fromkeys(
        (
            *("define-event-tree", "define-initiating-event", "define-initiating-event-group"),
            *("define-consequence", "define-consequence-group", "define-rule"),
            *("test-initiating-event", "test-functional-event"),
        ),
        _EVENT_TREES,
    ),
    **dict.fromkeys(
        ("define-extern-library", "define-extern-function", "extern-function"), _EXTERNAL_CODE
    ),
    **dict.fromkeys(("include", "xi:include"), "give all the model's files on the command line"),
    "define-alignment": "convert the rest to .fdsl, and write each phase as a `case`",
    "define-substitution": "write its effect into the gates",
    "histogram": "use a uniform, normal, lognormal, gamma or beta deviate",
}


def invalid(message: str, span: Span, hint: str | None = None) -> ModelError:
    return ModelError(old_error("invalid-mef", message, span, hint))


def unexpected(element: Element, place: str) -> ModelError:
    """The refusal of an element that cannot stand in `place`, such as "in a formula"."""
    tag = element.tag
    if tag in _UNSUPPORTED:
        message = f"`{tag}` is not supported"
        return ModelError(old_error("unsupported", message, element.span, _UNSUPPORTED[tag]))
    if tag in _SHAPES:
        return invalid(f"`{tag}` cannot stand {place}", element.span)
    message = f"`{tag}` is not an element of Open-PSA that fdsl knows"
    return ModelError(old_error("unsupported", message, element.span, _guess(tag, _SHAPES)))


def check(element: Element) -> None:
    """Refuse a known element that has the wrong attributes, stray text or too few or many parts."""
    required, allowed, fewest, most = _SHAPES[element.tag]
    if not required <= element.attributes.keys() <= allowed:
        _check_attributes(element, required, allowed)
    if element.text and element.tag != "label":
        text = " ".join(element.text.split())[:40]
        raise invalid(f"`{element.tag}` cannot hold the text `{text}`", element.span)
    if not fewest <= len(element.children) <= most:
        raise _wrong_count(element, fewest, most)


def _check_attributes(element: Element, required: Collection[str], known: Collection[str]) -> None:
    for name in element.attributes:
        names_a_schema = element.tag == "opsa-mef" and name.startswith(("xmlns", "xsi:"))
        if name not in known and not names_a_schema:
            message = f"`{element.tag}` has no attribute `{name}`"
            hint = _guess(name, sorted(known))
            raise ModelError(old_error("unsupported", message, element.span, hint))
    for name in sorted(required):
        if name not in element.attributes:
            raise invalid(f"`{element.tag}` needs the attribute `{name}`", element.span)


def _wrong_count(element: Element, fewest: int, most: int) -> ModelError:
    count = len(element.children)
    if not most:
        return unexpected(element.children[0], f"inside `{element.tag}`")
    if element.tag == "periodic-test" and count == 11:
        message = "`periodic-test` with 11 arguments is not supported"
        return ModelError(
            old_error("unsupported", message, element.span, "use the form with 4 or 5")
        )
    wanted = {fewest: f"{fewest}", fewest + 1: f"{fewest} or {most}"}.get(most, f"{fewest} or more")
    noun = "argument" if most == 1 else "arguments"
    return invalid(f"`{element.tag}` takes {wanted} {noun}, and has {count}", element.span)


def _guess(word: str, choices: Collection[str]) -> str | None:
    guess = nearest(word, choices)
    return f"did you mean `{guess}`?" if guess else None


def choice(element: Element, attribute: str, choices: Collection[str]) -> str | None:
    """The value of an attribute that takes one of a few words, or None if it is left out."""
    if attribute not in element.attributes:
        return None
    value = element.attributes[attribute].strip()
    if value not in choices:
        message = f"the `{attribute}` of `{element.tag}` cannot be `{value}`"
        raise invalid(message, element.span_of(attribute), f"choose from {', '.join(choices)}")
    return value


def name_of(element: Element) -> str:
    name = element.attributes["name"].strip()
    if not name or not name.isprintable():
        hint = "use letters, digits, `_` and `-`"
        raise invalid(f"{name!r} cannot be a name", element.span_of("name"), hint)
    return name
