"""Building the XML."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from xml.etree.ElementTree import Element, indent, tostring

from fdsl.base import limits
from fdsl.base.plain import NOT_IN_XML


def element(tag: str, children: Iterable[Element] = (), **attributes: str) -> Element:
    made = Element(tag, attributes)
    made.extend(list(children))
    return made


def fits_xml(text: str) -> bool:
    return not re.search(NOT_IN_XML, text)


def description(label: str | None, attributes: Mapping[str, str | None]) -> list[Element]:
    """The `label` and `attributes` that open a definition. MEF allows neither to be blank."""
    parts = []
    if text := _cleaned(label):
        parts.append(element("label"))
        parts[0].text = " ".join(text.split())
    values = {name: _cleaned(value) for name, value in attributes.items()}
    if listed := [element("attribute", name=n, value=text) for n, text in values.items() if text]:
        parts.append(element("attributes", listed))
    return parts


def _cleaned(text: str | None) -> str:
    cleaned = re.sub(NOT_IN_XML, " ", text or "")
    return cleaned if cleaned.strip() else ""


def make_shallow(value: Element, named: Callable[[Element], Element]) -> None:
    """Rewriting can nest deeper than a reader allows, so deep parts get `named` on their own."""
    pending = [(value, 1)]
    while pending:
        part, depth = pending.pop()
        for place, child in enumerate(list(part)):
            if not len(child):
                continue
            too_deep = depth >= limits.NESTING - 2 and child.tag != "case"
            if too_deep:
                part[place] = named(child)
            pending.append((child, 1 if too_deep else depth + 1))


def serialised(root: Element) -> str:
    indent(root)
    body = tostring(root, encoding="unicode").replace(" />", "/>")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'
