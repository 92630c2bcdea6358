"""The initiating events, event trees and rules of the files, checked and found by name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from fdsl.base.diagnostics import Related, did_you_mean, mistake, nearest
from fdsl.base.wording import say
from fdsl.formats.openpsa.read.declarations import described
from fdsl.formats.openpsa.read.schema import check, name_of, unexpected
from fdsl.formats.openpsa.read.xml_elements import Element
from fdsl.model.dependency_order import dependency_order

_ENDS = ("fork", "sequence", "branch")
_INSTRUCTIONS = (
    *("collect-formula", "collect-expression", "set-house-event"),
    *("rule", "block", "if", "event-tree"),
)
_PARTS = ("define-functional-event", "define-sequence", "define-branch")


def content(element: Element) -> list[Element]:
    return described(element)[1]


@dataclass
class Layer:
    """A tree's functional events and branches are its own. Any tree may end in its sequences."""

    initiating_events: list[Element] = field(default_factory=list)
    trees: list[Element] = field(default_factory=list)
    starts: dict[Element, Element] = field(default_factory=dict)
    targets: dict[Element, Element] = field(default_factory=dict)
    """The definition that each reference means."""


def read_layer(elements: Iterable[Element]) -> Layer:
    """Raises ModelError at the first mistake."""
    return _Reader().read(list(elements))


class _Reader:
    def __init__(self) -> None:
        self.layer = Layer()
        self.defined: dict[tuple[str, Element | None], dict[str, Element]] = {}
        self.uses: dict[Element, list[Element]] = {}

    def read(self, elements: list[Element]) -> Layer:
        layer = self.layer
        for element in elements:
            self._define(element, None)
            if element.tag == "define-event-tree":
                self._define_parts(element)
        for element in elements:
            if element.tag == "define-rule":
                self._instructions(content(element), element, None)
            elif element.tag == "define-event-tree":
                self._check_tree(element)
            else:
                layer.initiating_events.append(element)
                if "event-tree" in element.attributes:
                    self._refer(element, "event-tree", "event-tree", element, None)
        self._refuse_circles()
        return layer

    def _define(self, element: Element, tree: Element | None) -> None:
        check(element)
        kind, name = element.tag.removeprefix("define-"), name_of(element)
        first = self.defined.setdefault((kind, tree), {}).setdefault(name, element)
        if first is not element:
            related = [Related(first.span_of("name"), say("openpsa.first_defined_here"))]
            span = element.span_of("name")
            raise mistake("model.duplicate-name.definition", span, related=related, name=name)
        if kind == "sequence":
            self.defined.setdefault((kind, None), {}).setdefault(name, element)

    def _define_parts(self, tree: Element) -> None:
        starts = []
        for part in content(tree):
            if part.tag == "initial-state":
                starts.append(part)
            elif part.tag in _PARTS:
                self._define(part, tree)
            else:
                raise unexpected(part, "directly", tree.tag)
        if len(starts) != 1:
            raise mistake("event_trees.invalid-mef.start", tree.span, name=name_of(tree))
        self.layer.trees.append(tree)
        self.layer.starts[tree] = starts[0]

    def _check_tree(self, tree: Element) -> None:
        for part in content(tree):
            if part.tag == "initial-state":
                self._branch(part, tree, tree)
            elif part.tag == "define-branch":
                self._branch(part, part, tree)
            elif part.tag == "define-sequence":
                self._instructions(content(part), part, tree)
            elif stray := content(part):
                raise unexpected(stray[0], "inside", part.tag)

    def _branch(self, branch: Element, owner: Element, tree: Element) -> None:
        check(branch)
        parts = content(branch)
        if not parts or parts[-1].tag not in _ENDS:
            raise mistake("event_trees.invalid-mef.end", branch.span, tag=branch.tag)
        self._instructions(parts[:-1], owner, tree)
        check(end := parts[-1])
        if end.tag != "fork":
            self._refer(end, "name", end.tag, owner, tree)
            return
        self._refer(end, "functional-event", "functional-event", owner, tree)
        states = set()
        for path in end.children:
            if path.tag != "path":
                raise unexpected(path, "inside", end.tag)
            self._branch(path, owner, tree)
            if (state := path.attributes["state"].strip()) in states:
                raise mistake("event_trees.invalid-mef.state", path.span_of("state"), state=state)
            states.add(state)

    def _instructions(self, listed: list[Element], owner: Element, tree: Element | None) -> None:
        for each in listed:
            if each.tag not in _INSTRUCTIONS:
                raise unexpected(each, "instruction")
            check(each)
            if each.tag in ("rule", "event-tree"):
                self._refer(each, "name", each.tag, owner, None)
            elif each.tag in ("block", "if"):
                self._instructions(each.children[each.tag == "if" :], owner, tree)

    def _refer(
        self, reference: Element, attribute: str, kind: str, owner: Element, tree: Element | None
    ) -> None:
        name = reference.attributes[attribute].strip()
        own, shared = (self.defined.get((kind, scope), {}) for scope in (tree, None))
        if (target := own.get(name) or shared.get(name)) is None:
            hint = did_you_mean(nearest(name, [*own, *shared]))
            span = reference.span_of(attribute)
            raise mistake("event_trees.unknown-name", span, hint=hint, name=name, tag=kind)
        self.layer.targets[reference] = target
        self.uses.setdefault(owner, []).append(target)

    def _refuse_circles(self) -> None:
        by_key = {str(id(each)): each for each in self.uses}

        def needs(key: str) -> Iterator[str]:
            return (str(id(each)) for each in self.uses[by_key[key]] if each in self.uses)

        for circle in dependency_order(by_key, needs)[1]:
            names = " → ".join(name_of(by_key[key]) for key in circle)
            raise mistake("event_trees.cycle", by_key[circle[0]].span_of("name"), names=names)
