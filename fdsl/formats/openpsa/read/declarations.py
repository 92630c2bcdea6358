"""What the files define, and in which fault tree and component."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from fdsl.base.diagnostics import Diagnostic, ModelError, Related, error, mistake
from fdsl.base.wording import say
from fdsl.formats.openpsa.mef_words import OURS, member_prefix
from fdsl.formats.openpsa.read.schema import check, choice, listed, name_of, unexpected
from fdsl.formats.openpsa.read.xml_elements import Element
from fdsl.syntax.nodes import Text

_DATA = ("define-basic-event", "define-house-event", "define-parameter")
_LOGIC = (*_DATA, "define-gate", "define-CCF-group", "define-component")
_EVENT_TREE_LAYER = ("define-initiating-event", "define-event-tree", "define-rule")
_CONTENTS = {
    "opsa-mef": ("define-fault-tree", "define-CCF-group", "model-data", *_EVENT_TREE_LAYER),
    "model-data": _DATA,
    "define-fault-tree": _LOGIC,
    "define-component": _LOGIC,
}
_CONTENTS["open-psa"] = (*_CONTENTS["opsa-mef"], *_LOGIC)  # The root in XFTA's dialect.


class Description(NamedTuple):
    """A label and attributes. `ours` are those that export wrote, without their prefix."""

    label: Text | None
    ours: Mapping[str, Text]
    others: tuple[tuple[str, str], ...] = ()


_BARE = Description(None, {})


class Container(NamedTuple):
    """A root, model data, a fault tree or a component. Only the last two add to `path`."""

    element: Element
    path: tuple[str, ...]
    private: bool
    description: Description


class Declaration:
    """`kind` is MEF's word: gate, basic-event, house-event, parameter, CCF-group, or `member`."""

    __slots__ = (
        *("container", "content", "description", "element", "flat", "kind", "members"),
        *("name", "private"),
    )

    def __init__(self, kind: str, element: Element, container: Container) -> None:
        self.kind = kind
        self.element = element
        self.container = container
        self.name = name_of(element)
        self.private = container.private
        self.description = _BARE
        self.content: list[Element] | None = None
        """The elements of its value, or None if it has a mistake that was already reported."""
        self.members: tuple[Declaration, ...] = ()
        self.flat = self.name
        """Its name among the statements, once scopes are resolved."""

    @property
    def path(self) -> str:
        return ".".join((*self.container.path, self.name))


class Declarations:
    """Everything defined in the files added so far, in their order."""

    def __init__(self) -> None:
        self.in_order: list[Declaration | Container] = []
        self.event_tree_layer: list[Element] = []
        self.diagnostics: list[Diagnostic] = []
        self._containers: dict[tuple[str, ...], Element] = {}

    def add_file(self, root: Element) -> None:
        if root.tag not in ("opsa-mef", "open-psa"):
            raise mistake("openpsa.invalid-mef.root", root.span, tag=root.tag)
        self._add_container(root, Container(root, (), False, _BARE))

    def _add_container(self, element: Element, outer: Container) -> None:
        check(element)
        path = outer.path
        if element.tag.startswith("define-"):
            path += (name_of(element),)
            self._claim(path, element)
        description, content = described(element)
        container = Container(element, path, _is_private(element, outer), description)
        self.in_order.append(container)
        for child in content:
            try:
                if child.tag not in _CONTENTS[element.tag]:
                    raise unexpected(child, "directly", element.tag)
                if child.tag in _CONTENTS:
                    self._add_container(child, container)
                elif child.tag in _EVENT_TREE_LAYER:
                    self.event_tree_layer.append(child)
                else:
                    self._add_definition(child, container)
            except ModelError as fault:
                self.diagnostics += fault.diagnostics

    def _claim(self, path: tuple[str, ...], element: Element) -> None:
        first = self._containers.setdefault(path, element)
        if first is not element:
            key = f"openpsa.duplicate-name.{'tree' if len(path) == 1 else 'component'}"
            related = [Related(first.span_of("name"), say("openpsa.first_defined_here"))]
            span = element.span_of("name")
            self.diagnostics.append(error(key, span, related=related, name=".".join(path)))

    def _add_definition(self, element: Element, container: Container) -> None:
        if "name" not in element.attributes:
            check(element)
        declaration = Declaration(element.tag.removeprefix("define-"), element, container)
        self.in_order.append(declaration)
        declaration.private = _is_private(element, container)
        declaration.description, content = described(element)
        if declaration.kind == "CCF-group":
            self._add_members(declaration, content)
        check(element)
        declaration.content = content

    def _add_members(self, group: Declaration, content: list[Element]) -> None:
        members = []
        for named in (each for part in content if part.tag == "members" for each in part.children):
            if named.tag != "basic-event":
                raise unexpected(named, "members")
            check(named)
            member = Declaration("member", named, group.container)
            member.private = group.private
            members.append(member)
        if group.description.ours:
            shares = member_descriptions(group.description)
            for member in members:
                member.description = shares.get(member_prefix(member.name), _BARE)
        group.members = tuple(members)
        self.in_order += members


def member_descriptions(whole: Description) -> dict[str, Description]:
    """What our attributes say of its members, by their `member_prefix`."""
    shares: dict[str, dict[str, Text]] = {}
    for key, value in whole.ours.items():
        prefix, dash, own_key = f"{OURS}{key}".rpartition("-")
        shares.setdefault(prefix + dash, {})[own_key] = value
    return {prefix: Description(ours.get("label"), ours) for prefix, ours in shares.items()}


def _is_private(element: Element, container: Container) -> bool:
    role = choice(element, "role", ("private", "public"))
    return container.private if role is None else role == "private"


def described(element: Element) -> tuple[Description, list[Element]]:
    """An element's label and attributes, and the rest of what it holds."""
    content = [child for child in element.children if child.tag not in ("label", "attributes")]
    if len(content) == len(element.children):
        return _BARE, content
    labels = [child for child in element.children if child.tag == "label"]
    if len(labels) > 1:
        raise mistake("openpsa.invalid-mef.second_label", labels[1].span, tag=element.tag)
    ours, others = {}, []
    listings = (child for child in element.children if child.tag == "attributes")
    for attribute in (each for listing in listings for each in listed(listing, "attribute")):
        name, value = attribute.attributes["name"].strip(), attribute.attributes["value"]
        if name.startswith(OURS):
            text = value.replace("\r\n", "\n").replace("\r", "\n")
            ours[name.removeprefix(OURS)] = Text(text, attribute.span)
        elif "type" in attribute.attributes:
            others.append((f"{name} ({attribute.attributes['type']})", value))
        else:
            others.append((name, value))
    return Description(_label(labels[0], ours) if labels else None, ours, tuple(others)), content


def _label(element: Element, ours: Mapping[str, Text]) -> Text | None:
    """Line breaks in a label are the XML's layout, unless our attribute has the same words."""
    check(element)
    words = element.text.split()
    if "label" in ours and ours["label"].value.split() == words:
        return ours["label"]
    return Text(" ".join(words), element.span) if words else None
