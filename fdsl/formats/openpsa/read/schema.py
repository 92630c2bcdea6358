"""What each supported element may carry and hold. Anything else is refused by name and line."""

from __future__ import annotations

import sys
from collections.abc import Collection, Iterator
from typing import NamedTuple

from fdsl.base.diagnostics import ModelError, did_you_mean, mistake, nearest
from fdsl.base.wording import say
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
    **dict.fromkeys(("opsa-mef", "open-psa"), _shape("", "name", 0, _MANY)),
    "define-fault-tree": _shape("name", "", 0, _MANY),
    "define-parameter": _shape("name", "role unit", 0, _MANY),
    "define-CCF-group": _shape("name model", "role", 0, _MANY),
    **dict.fromkeys(
        ("define-component", "define-gate", "define-basic-event", "define-house-event"),
        _shape("name", "role", 0, _MANY),
    ),
    "define-initiating-event": _shape("name", "event-tree", 0, _MANY),
    **dict.fromkeys(
        (
            *("define-event-tree", "define-functional-event", "define-sequence"),
            *("define-branch", "define-rule"),
        ),
        _shape("name", "", 0, _MANY),
    ),
    "fork": _shape("functional-event", "", 1, _MANY),
    "path": _shape("state", "", 0, _MANY),
    "set-house-event": _shape("name", "direction", 1, 1),
    "if": _shape(fewest=2, most=3),
    "test-functional-event": _shape("name state"),
    **dict.fromkeys(("collect-formula", "collect-expression"), _shape(fewest=1, most=1)),
    **dict.fromkeys(
        ("sequence", "branch", "rule", "event-tree", "test-initiating-event"), _shape("name")
    ),
    **dict.fromkeys(("model-data", "attributes", "initial-state", "block"), _shape(most=_MANY)),
    **dict.fromkeys(("label", "pi"), _shape()),
    "attribute": _shape("name value", "type"),
    "event": _shape("name", "type"),
    **dict.fromkeys(("gate", "basic-event", "house-event"), _shape("name")),
    **dict.fromkeys(("constant", "bool", "int", "float"), _shape("value")),
    "parameter": _shape("name", "unit"),
    **dict.fromkeys(("system-mission-time", "mission-time"), _shape("", "unit")),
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

_UNSUPPORTED = {
    **dict.fromkeys(
        ("define-initiating-event-group", "define-consequence", "define-consequence-group"),
        "outcomes",
    ),
    **dict.fromkeys(("set-gate", "set-basic-event", "set-parameter"), "settings"),
    **dict.fromkeys(("define-extern-library", "define-extern-function", "extern-function"), "code"),
    **dict.fromkeys(("include", "xi:include"), "include"),
    "define-alignment": "alignment",
    "define-substitution": "substitution",
    "histogram": "histogram",
}


def unexpected(element: Element, place: str, parent: str = "") -> ModelError:
    """The refusal of an element that cannot stand in `place`, a key of `openpsa.place`."""
    tag, span = element.tag, element.span
    if tag in _UNSUPPORTED:
        instead = say(f"openpsa.instead.{_UNSUPPORTED[tag]}")
        return mistake("openpsa.unsupported.element", span, hint=instead, tag=tag)
    if tag in _SHAPES:
        where = say(f"openpsa.place.{place}", parent=parent)
        return mistake("openpsa.invalid-mef.misplaced", span, tag=tag, place=where)
    hint = did_you_mean(nearest(tag, _SHAPES))
    return mistake("openpsa.unsupported.unknown", span, hint=hint, tag=tag)


def check(element: Element) -> None:
    """Refuse a known element that has the wrong attributes, stray text or too few or many parts."""
    required, allowed, fewest, most = _SHAPES[element.tag]
    if not required <= element.attributes.keys() <= allowed:
        _check_attributes(element, required, allowed)
    if element.text and element.tag != "label":
        text = " ".join(element.text.split())[:40]
        raise mistake("openpsa.invalid-mef.text", element.span, tag=element.tag, text=text)
    if not fewest <= len(element.children) <= most:
        raise _wrong_count(element, fewest, most)


def listed(listing: Element, tag: str) -> Iterator[Element]:
    """The checked parts of an element that may hold only `tag`s."""
    check(listing)
    for each in listing.children:
        if each.tag != tag:
            raise unexpected(each, "inside", listing.tag)
        check(each)
        yield each


def _check_attributes(element: Element, required: Collection[str], known: Collection[str]) -> None:
    tag, span = element.tag, element.span
    for name in element.attributes:
        names_a_schema = tag in ("opsa-mef", "open-psa") and name.startswith(("xmlns", "xsi:"))
        if name not in known and not names_a_schema:
            hint = did_you_mean(nearest(name, sorted(known)))
            raise mistake("openpsa.unsupported.attribute", span, hint=hint, tag=tag, name=name)
    for name in sorted(required):
        if name not in element.attributes:
            raise mistake("openpsa.invalid-mef.attribute", span, tag=tag, name=name)


def _wrong_count(element: Element, fewest: int, most: int) -> ModelError:
    count = len(element.children)
    if not most:
        return unexpected(element.children[0], "inside", element.tag)
    if element.tag == "periodic-test" and count == 11:
        return mistake("openpsa.unsupported.periodic_test", element.span)
    variant = {fewest: "exactly", fewest + 1: "either"}.get(most, "at_least")
    key = f"openpsa.invalid-mef.{variant}"
    return mistake(key, element.span, tag=element.tag, fewest=fewest, most=most, count=count)


def choice(element: Element, attribute: str, choices: Collection[str]) -> str | None:
    """The value of an attribute that takes one of a few words, or None if it is left out."""
    if attribute not in element.attributes:
        return None
    value = element.attributes[attribute].strip()
    if value not in choices:
        span, tag, words = element.span_of(attribute), element.tag, [*choices]
        raise mistake(
            "openpsa.invalid-mef.choice", span, name=attribute, tag=tag, text=value, choices=words
        )
    return value


def name_of(element: Element) -> str:
    name = element.attributes["name"].strip()
    if not name or not name.isprintable():
        raise mistake("openpsa.invalid-mef.name", element.span_of("name"), text=repr(name))
    return name
