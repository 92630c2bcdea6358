"""The actions that a model leaves open, and the model with some of them taken."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from math import inf

from fdsl.analysis.improve.results import Action, Edit
from fdsl.base import monitor
from fdsl.base.numerals import compared
from fdsl.compiler.evaluation import evaluate
from fdsl.model import terms
from fdsl.model.calculator import Calculator, Pair, outcomes_of, point_values
from fdsl.model.dependency_order import dependency_order
from fdsl.model.types import Event, Factor, Model


class Editor:
    """Takes actions in one model, or in one of its cases, as an edit of the text would."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.written = _written_events(model)
        self._known = point_values(model)
        self._outcomes = outcomes_of(model)
        self._chances: dict[tuple[str, frozenset[str]], Pair] = {}

    def chances(self, actions: Iterable[Action]) -> dict[str, Pair]:
        """The probability and complement of each of the model's `events` that the actions reach."""
        model = self.model
        found = {name: self._chance(name, each) for name, each in self._by_event(actions).items()}
        members = {name: found.pop(name) for name in list(found) if name in model.members}
        for group in dict.fromkeys(model.members[name].group or "" for name in members):
            for name in model.groups[group].events:
                term = model.events[name].term
                known = {n: members.get(n) or self._known[n] for n in terms.names_used(term)}
                found[name] = Calculator(known, self._outcomes).pair(term)
        return found

    def _chance(self, event: str, coefficients: frozenset[str]) -> Pair:
        if (event, coefficients) not in self._chances:
            term = _answered(self.written[event], coefficients).term
            self._chances[event, coefficients] = Calculator(self._known, self._outcomes).pair(term)
        return self._chances[event, coefficients]

    def model_with(self, actions: Iterable[Action]) -> Model:
        model = self.model
        answers = self._by_event(actions)
        edited = {name: _answered(self.written[name], each) for name, each in answers.items()}
        events = {name: edited.get(name, each) for name, each in model.events.items()}
        members = {name: edited.get(name, each) for name, each in model.members.items()}
        return evaluate(replace(model, events=events, members=members), edited)

    def factor(self, event: str, coefficient: str) -> Factor | None:
        """None where the handbook does not put that question about the event."""
        derivation = self.written[event].derivation
        factors = derivation.factors if derivation else ()
        return next((f for f in factors if f.coefficient.name == coefficient and f.applies), None)

    def ratios(self, action: Action) -> list[float]:
        """What the action multiplies each of its events' probabilities by."""
        factors = (self.factor(name, action.coefficient) for name in action.affects)
        return [
            each.coefficient.best_value / each.value if each.value else inf
            for each in factors
            if each
        ] or [1.0]

    def _by_event(self, actions: Iterable[Action]) -> dict[str, frozenset[str]]:
        """The coefficients that the actions answer. An event that is overridden has none."""
        answered: dict[str, frozenset[str]] = {}
        for action in actions:
            for name in (each for each in action.affects if self.written[each].derivation):
                answered[name] = answered.get(name, frozenset()) | {action.coefficient}
        return answered


def _written_events(model: Model) -> dict[str, Event]:
    """The events as the text has them, in its order: a group's members, not those it makes."""
    events = {**model.events, **model.members}
    return {name: events[name] for name in model.definitions if name in events}


def _answered(event: Event, coefficients: Collection[str]) -> Event:
    derivation, product = event.derivation, event.term
    assert derivation is not None and isinstance(product, terms.Calculation)
    factors = tuple(
        each._replace(term=terms.Constant(each.coefficient.best_value), assumed=False)
        if each.coefficient.name in coefficients
        else each
        for each in derivation.factors
    )
    return event._replace(
        term=product._replace(operands=(derivation.p1_term, *(each.term for each in factors))),
        derivation=derivation._replace(factors=factors),
    )


def open_actions(editors: Mapping[str | None, Editor]) -> tuple[list[Action], list[Action]]:
    """Those that can be taken, and those that would leave a group's members unequal.

    `editors` has the model as written, under None, and each of its cases.
    """
    usable: list[Action] = []
    withheld: list[Action] = []
    written, overrides = editors[None].written, editors[None].model.overrides
    for linked in linked_events(editors[None].model):
        events = [name for name in linked if name not in overrides or written[name].derivation]
        for action in _actions_on(events, editors[None]):
            monitor.checkpoint()
            ratios = [[compared(r) for r in editor.ratios(action)] for editor in editors.values()]
            # A coefficient set below the handbook's best, in any case, is left as it is.
            if min(map(min, ratios)) < 1 and max(map(max, ratios)) <= 1:
                is_even = len(action.affects) == len(events) and all(len({*r}) == 1 for r in ratios)
                (usable if is_even else withheld).append(action)
    return usable, withheld


def _origin(model: Model, name: str) -> str:
    return model.definitions[name].origin or name


def linked_events(model: Model) -> Iterator[list[str]]:
    """Sets of events that must change together: copies of one text, and members of one group."""
    written = _written_events(model)
    links: dict[str, list[str]] = {name: [] for name in written}
    for name, event in written.items():
        first = model.groups[event.group].members[0] if event.group else name
        for other in (_origin(model, name), first):
            if other != name:
                links[name].append(other)
                links[other].append(name)
    place = {name: index for index, name in enumerate(links)}
    seen: set[str] = set()
    for name in written:
        if name not in seen:
            linked, _ = dependency_order([name], links.__getitem__)
            seen.update(linked)
            yield sorted(linked, key=place.__getitem__)


def _actions_on(events: list[str], editor: Editor) -> Iterator[Action]:
    derivations = filter(None, (editor.written[name].derivation for name in events))
    asked = (f.coefficient for each in derivations for f in each.factors if f.applies)
    for coefficient in dict.fromkeys(asked):
        factors = {name: f for name in events if (f := editor.factor(name, coefficient.name))}
        in_text = {_origin(editor.model, name): f for name, f in factors.items()}
        edits = tuple(
            Edit(name, f.span, f.value, f.answer, f.assumed, tuple(terms.names_used(f.term)))
            for name, f in in_text.items()
        )
        yield Action(
            event=edits[0].event,
            label=editor.written[edits[0].event].label,
            coefficient=coefficient.name,
            answer=coefficient.best,
            question=coefficient.question,
            edits=edits,
            affects=tuple(factors),
        )
