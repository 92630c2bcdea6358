"""Follows every path from an initiating event, and does the instructions along it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from fdsl.base import limits
from fdsl.base.diagnostics import mistake
from fdsl.base.monitor import checkpoint
from fdsl.formats.openpsa.read.event_tree_layer import Layer, content
from fdsl.formats.openpsa.read.schema import name_of
from fdsl.formats.openpsa.read.xml_elements import Element
from fdsl.syntax.nodes import Expression


@dataclass(eq=False, repr=False)
class Stretch:
    """A path from one fork to the next, or to its `end`. The first has no `functional_event`."""

    element: Element
    functional_event: Element | None = None
    formulas: list[Expression] = field(default_factory=list)
    factors: list[Expression] = field(default_factory=list)
    branches: list[Stretch] = field(default_factory=list)
    end: Element | None = None

    @property
    def state(self) -> str:
        return self.element.attributes.get("state", "").strip()


class Situation(NamedTuple):
    """What a path has settled so far. `states` are by the definitions of functional events."""

    initiating_event: str
    states: Mapping[Element, str]
    houses: Mapping[str, bool]


class Collector(Protocol):
    """Reads what stands inside the instructions."""

    def formula(self, element: Element, stretch: Stretch, situation: Situation) -> Expression: ...
    def factor(self, element: Element, situation: Situation) -> Expression: ...
    def holds(self, element: Element, situation: Situation) -> bool: ...
    def setting(self, element: Element) -> tuple[str, bool]: ...


class Walker:
    """Named branches and links can multiply the paths, so the steps of all walks are counted."""

    def __init__(self, layer: Layer) -> None:
        self.layer = layer
        self.entered: set[Element] = set()
        self._steps = 0

    def walk(self, initiating_event: Element, collector: Collector) -> Stretch:
        first = Stretch(self._start(initiating_event))
        pending = [(first, Situation(name_of(initiating_event), {}, {}))]
        while pending:
            pending += reversed([*self._follow(*pending.pop(), collector)])
        return first

    def _start(self, reference: Element) -> Element:
        self.entered.add(tree := self.layer.targets[reference])
        return self.layer.starts[tree]

    def _count(self, steps: int, at: Element) -> None:
        self._steps += steps
        if self._steps > limits.EVENT_TREE_STEPS:
            raise mistake("event_trees.limit.steps", at.span, most=limits.EVENT_TREE_STEPS)

    def _follow(
        self, stretch: Stretch, situation: Situation, collector: Collector
    ) -> Iterator[tuple[Stretch, Situation]]:
        checkpoint()
        targets, to_do = self.layer.targets, content(stretch.element)[::-1]
        while to_do:
            step, further = to_do.pop(), []
            self._count(1, step)
            match step.tag:
                case "collect-formula":
                    stretch.formulas.append(collector.formula(step.children[0], stretch, situation))
                case "collect-expression":
                    stretch.factors.append(collector.factor(step.children[0], situation))
                case "set-house-event":
                    house, state = collector.setting(step)
                    situation = situation._replace(houses={**situation.houses, house: state})
                case "if":
                    test, then, *otherwise = step.children
                    further = [then] if collector.holds(test, situation) else otherwise
                case "block":
                    further = step.children
                case "rule" | "branch":
                    further = content(targets[step])
                case "sequence":
                    self._count(len(situation.states), step)
                    stretch.end, further = targets[step], content(targets[step])
                case "event-tree":
                    if to_do or stretch.end is None:
                        raise mistake("event_trees.invalid-mef.link", step.span)
                    stretch.end, further = None, content(self._start(step))
                case "fork":
                    yield from self._fork(step, stretch, situation)
            to_do += reversed(further)

    def _fork(
        self, fork: Element, stretch: Stretch, situation: Situation
    ) -> Iterator[tuple[Stretch, Situation]]:
        asked = self.layer.targets[fork]
        if asked in situation.states:
            raise mistake("event_trees.invalid-mef.asked_twice", fork.span, name=name_of(asked))
        stretch.branches = [Stretch(path, asked) for path in fork.children]
        for branch in stretch.branches:
            yield branch, situation._replace(states={**situation.states, asked: branch.state})


def stretches(first: Stretch) -> Iterator[Stretch]:
    pending = [first]
    while pending:
        yield (stretch := pending.pop())
        pending += reversed(stretch.branches)


class Path(NamedTuple):
    formulas: tuple[Expression, ...]
    factors: tuple[Expression, ...]


def paths_by_end(first: Stretch) -> dict[Element, list[Path]]:
    """What each whole path has collected, by the definition of the sequence that it ends in."""
    found: dict[Element, list[Path]] = {}
    pending = [(first, Path((), ()))]
    while pending:
        stretch, before = pending.pop()
        path = Path((*before.formulas, *stretch.formulas), (*before.factors, *stretch.factors))
        if stretch.end:
            found.setdefault(stretch.end, []).append(path)
        pending += [(branch, path) for branch in reversed(stretch.branches)]
    return found
