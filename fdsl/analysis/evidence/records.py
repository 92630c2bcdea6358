"""Finds a model's `observed` records, and the events that rest on each."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from fdsl.base.diagnostics import Span
from fdsl.base.signatures import Refusal
from fdsl.base.units import Unit
from fdsl.model.calculator import Calculator, outcomes_of, point_values
from fdsl.model.event_laws import named, source_of
from fdsl.model.number_dependencies import affected_by, needed_by
from fdsl.model.terms import Law, Term, names_used, parts
from fdsl.model.types import Event, Let, Model

if TYPE_CHECKING:
    from fdsl.model.dimensions import Dimensions

_COUNTS = ("trials", "failures")


class Bearing(NamedTuple):
    """An event's probability is a `fraction` of a record's. Only common cause makes it less."""

    record: str
    fraction: float = 1.0


def _records_in(term: Term) -> list[Law]:
    return [part for part in parts(term) if isinstance(part, Law) and part.name == "observed"]


class Records:
    """A record has the name of the `let` or the event where it is written."""

    def __init__(self, model: Model) -> None:
        self._model = model

    @cached_property
    def _holders(self) -> dict[str, list[Law]]:
        model = self._model
        owners: list[Let | Event] = [*model.lets.values(), *model.members.values()]
        owners += model.events.values()
        return {each.name: laws for each in owners if (laws := _records_in(each.term))}

    @cached_property
    def _resting(self) -> dict[str, None]:
        """A group's events read only its first member, but stand for all of them."""
        model = self._model
        found = affected_by(model, self._holders) if self._holders else {}
        for group in model.groups.values():
            if any(each in found for each in group.members):
                found |= {name: None for name in group.events if name not in model.fixed_causes}
        return found

    @cached_property
    def _calculator(self) -> Calculator:
        return Calculator(point_values(self._model), outcomes_of(self._model))

    def __bool__(self) -> bool:
        return bool(self._holders)

    @cached_property
    def _names(self) -> dict[Span, str]:
        """By the place where each is written. A copy's record has its original's name."""
        names: dict[Span, str] = {}
        for holder, laws in self._holders.items():
            symbol = self._model.definitions.get(holder)
            origin = (symbol.origin if symbol else None) or holder
            for law in laws:
                # A case may have given the original, or this copy, a record of its own.
                is_same = law.span in (each.span for each in self._holders.get(origin, ()))
                names.setdefault(law.span, origin if is_same else holder)
        return names

    def holders_of(self, record: str) -> list[str]:
        """The definition where it is written, and the copies of that."""
        return self._copies.get(record, [])

    def shared_by(self, holder: str) -> str | None:
        """The record that is written in this definition, if copies have it in common."""
        record = self._names[self._holders[holder][0].span] if holder in self._holders else ""
        return record if len(self.holders_of(record)) > 1 else None

    @cached_property
    def _copies(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for holder, laws in self._holders.items():
            found.setdefault(self._names[laws[0].span], []).append(holder)
        return found

    def arguments(self, record: str) -> dict[str, Any]:
        return self._arguments(self._holders[record][0])

    def unit(self, record: str) -> Unit | None:
        """That which its exposure is written in."""
        law = self._holders[record][0]
        exposure = dict(zip(law.names, law.arguments, strict=True)).get("exposure")
        return exposure and self._dimensions.measure(exposure).shown_in

    @cached_property
    def _dimensions(self) -> Dimensions:
        from fdsl.model.dimensions import PLAIN, Dimensions, measure_of

        lets = self._model.lets.items()
        return Dimensions({n: measure_of(let.unit) if let.unit else PLAIN for n, let in lets})

    def estimate(self, record: str) -> float:
        return float(self._calculator.value(self._holders[record][0]))

    def _arguments(self, law: Law) -> dict[str, Any]:
        values = zip(law.names, map(self._calculator.value, law.arguments), strict=True)
        return {n: round(x) if n in _COUNTS else x for n, x in values}

    def without_failures(self, names: Iterable[str]) -> list[str]:
        """The records that these events and `let`s rest on in any way, and that saw no failure."""
        found = (
            self._names[law.span]
            for name in needed_by(self._model, names, self._resting)
            for law in self._holders.get(name, ())
            if not self._arguments(law)["failures"]
        )
        return list(dict.fromkeys(found))

    def bearings(self, names: Iterable[str]) -> Iterator[tuple[str, Bearing]]:
        """For those of the events that rest on a record. It refuses what no bound can follow."""
        for name in filter(self._resting.__contains__, names):
            event = self._model.events.get(name)
            if event is None:
                raise _indirect(name)
            yield name, self._of_group(event) if event.group else Bearing(self._named_by(event))

    def _named_by(self, event: Event) -> str:
        """The record that is its whole value, through any `let`s that merely name it."""
        if event.derivation:
            raise Refusal.of("evidence.no-bound.handbook", None, event=event.name)
        term = named(self._model, event.term)
        laws = _records_in(term)
        if laws != [term] or any(each in self._resting for each in names_used(term)):
            raise _indirect(event.name)
        return self._names[laws[0].span]

    def _of_group(self, event: Event) -> Bearing:
        model = self._model
        group = model.groups[event.group or ""]
        for factor in group.factor_terms:
            if _records_in(factor) or any(each in self._resting for each in names_used(factor)):
                raise Refusal.of("evidence.no-bound.group_factor", None, group=group.name)
        members = [model.members[name] for name in group.members]
        records = {each.name in self._resting and self._named_by(each) for each in members}
        if len(records) > 1 or not isinstance(record := records.pop(), str):
            raise Refusal.of("evidence.no-bound.group", None, group=group.name)
        return Bearing(record, min(self._calculator.value(source_of(model, event.name).share), 1.0))


def _indirect(name: str) -> Refusal:
    return Refusal.of("evidence.no-bound.arithmetic", None, event=name)
