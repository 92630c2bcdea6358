"""The events and `let`s that a figure depends on most, and how far each alone must move.

Each number that is stated comes from a run of the model with that one change.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from fdsl.analysis.figures import Figures
from fdsl.analysis.improve.actions import linked_events
from fdsl.analysis.improve.boundaries import (
    boundary,
    scheduling_lets,
    shortfall,
    takes_whole_numbers,
)
from fdsl.analysis.improve.criticality import criticalities
from fdsl.analysis.improve.results import Lever, LeverKind, Levers
from fdsl.analysis.results import RequirementResult
from fdsl.analysis.session import Session
from fdsl.analysis.trials import Dial, Trial, to_digits
from fdsl.base import limits, monitor
from fdsl.base.diagnostics import ModelError
from fdsl.base.numerals import compared
from fdsl.base.units import Unit
from fdsl.model.event_laws import Source, arguments_called, named
from fdsl.model.number_dependencies import needed_by
from fdsl.model.terms import Calculation, Constant, Figure, Term, figures_in, names_used, parts
from fdsl.model.types import Model, Requirement

_STEPS, _STEPS_OF_A_SCHEDULE = (2, 1e12), (2, 10, 100)
_HANDBOOK_RANGE = ("low", "high")


class _Input(NamedTuple):
    """`set_to` gives the overrides that take it from `now` to another amount, in `unit`."""

    name: str
    kind: LeverKind
    affects: tuple[str, ...]
    now: float
    unit: Unit | None
    set_to: Callable[[float], Mapping[str, Term]]


class LeverSearch:
    """`figures` has the model as written, under None, and each of its cases."""

    def __init__(
        self, figures: Mapping[str | None, Figures], session: Session, digits: int
    ) -> None:
        self._figures, self._session, self._digits = figures, session, digits
        self._model, self._samples = figures[None].model, figures[None].options.samples
        self._linked = list(linked_events(self._model))
        self._scheduling = scheduling_lets(self._model)

    def of_requirement(
        self, at: int, before: Mapping[str | None, Sequence[RequirementResult]]
    ) -> Levers:
        """They are ranked in the case that comes off worst."""
        case = max(
            before, key=lambda c: (not before[c][at].holds, compared(shortfall(before[c][at])))
        )
        result = before[case][at]
        with monitor.task("what_if.task.levers", name=result.text):
            found = self._ranked(self._model, at, case, result)
            if not result.holds:
                found = [(x, self._with_threshold(x, lever, at, before)) for x, lever in found]
        return Levers(result, True, case, tuple(lever for _, lever in found))

    def of_figure(self, figure: Figure) -> Levers:
        """For a tree of which nothing is required: the lower, the better."""
        text = f"{figure.gate}.{figure.text}"
        wish = Requirement(None, None, figure.span, text, figure, "<=", Constant(0.0))
        model = replace(self._model, requirements=(wish,))
        result = self._trial(model, {}).requirement(0, None)
        with monitor.task("what_if.task.levers", name=text):
            found = self._ranked(model, 0, None, result)
        return Levers(result, False, None, tuple(lever for _, lever in found))

    def _trial(self, model: Model, values: Mapping[str, Term]) -> Trial:
        return Trial(model, values, self._session, self._samples)

    def _ranked(
        self, model: Model, at: int, case: str | None, now: RequirementResult
    ) -> list[tuple[_Input, Lever]]:
        requirement = model.requirements[at]
        written = now if case is None else self._trial(model, {}).requirement(at, None)
        found = []
        for each in self._inputs(figures_in(requirement.left, requirement.right), case):
            for amount in _twofold(each.now):
                with suppress(ModelError):
                    trial = self._trial(model, each.set_to(amount))
                    result = trial.requirement(at, case)
                    # What helps one case at the cost of the model as written is no improvement.
                    if _excess(result, now) < 0 >= _excess(trial.requirement(at, None), written):
                        found.append((each, Lever(*each[:5], amount, result)))
                        break
        found.sort(key=lambda pair: compared(_excess(pair[1].result, now)))
        return found[: limits.LEVERS]

    def _inputs(self, read: list[Figure], case: str | None) -> Iterator[_Input]:
        """The likeliest `let`s and events, by the importance of the events that they move."""
        figures, model = self._figures[case], self._model
        shares: Counter[str] = Counter()
        for figure in (each for each in read if not each.kind.structural):
            shares.update(dict.fromkeys(figures.solver.events_under(figure.gate), 0))
            with suppress(ModelError):
                shares.update({n: abs(x) for n, x in criticalities(figures, figure).items()})
        lets: Counter[str] = Counter()
        for event, share in shares.items():
            lets.update({name: share for name in needed_by(model, [event]) if name in model.lets})
        # A `let` that is worked out from others is no input, and one of 0 has no twofold change.
        inputs = [n for n, _ in lets.most_common() if not names_used(model.lets[n].term)]
        for name in [n for n in inputs if 0 < model.lets[n].value < math.inf][: 2 * limits.LEVERS]:
            yield _let_input(model, name)

        def made(names: list[str]) -> set[str]:
            return {each for name in names for each in model.causes.get(name, (name,))}

        # What `--set` states of an event is a premise, which no edit of the text would change.
        unset = ([name for name in names if name not in model.overrides] for names in self._linked)
        sets = [names for names in unset if not made(names).isdisjoint(shares)]
        sets.sort(key=lambda names: -compared(math.fsum(shares[each] for each in made(names))))
        # The handbook's range would go with the derivation, and flatter the result.
        keeps_range = any(each.field in _HANDBOOK_RANGE for each in read)
        for names in sets[: 2 * limits.LEVERS]:
            events = [model.members.get(name) or model.events[name] for name in names]
            if all(each.is_failure and not (keeps_range and each.derivation) for each in events):
                yield from _event_input(self._figures[None], names)

    def _with_threshold(
        self,
        moved: _Input,
        lever: Lever,
        at: int,
        before: Mapping[str | None, Sequence[RequirementResult]],
    ) -> Lever:
        cases = sorted(before, key=lambda case: before[case][at].holds)

        @cache
        def verdict(amount: float) -> bool | None:
            """None where the model cannot take the amount."""
            trial = self._trial(self._model, moved.set_to(amount))
            with suppress(ModelError):
                return all(trial.requirement(at, case).holds for case in cases)
            return None

        is_count = takes_whole_numbers(moved.now, lambda amount: verdict(amount) is not None)
        failing, sign = moved.now, 1 if lever.trial > moved.now else -1
        for step in _STEPS_OF_A_SCHEDULE if moved.name in self._scheduling else _STEPS:
            amount = moved.now * step**sign
            amount = float(round(amount)) if is_count else to_digits(amount, self._digits)
            if verdict(amount) is not False:
                amount = boundary(
                    lambda x: verdict(x) is not False, amount, failing, self._digits, is_count
                )
                if not verdict(amount):
                    break
                breaks = self._broken(moved.set_to(amount), before)
                return replace(lever, passes_at=amount, breaks=breaks)
            failing = amount
        return lever

    def _broken(
        self, values: Mapping[str, Term], before: Mapping[str | None, Sequence[RequirementResult]]
    ) -> tuple[str, ...]:
        trial = self._trial(self._model, values)
        broken: dict[str, None] = {}
        for case, results in before.items():
            for at, result in enumerate(results):
                holds = not result.holds
                with suppress(ModelError):
                    holds = holds or trial.requirement(at, case).holds
                if not holds:
                    broken[result.label or result.text] = None
        return tuple(broken)


def _twofold(now: float) -> list[float]:
    """Half, or double; or for a share that cannot double, half of what it lacks of 1."""
    return [now / 2, now * 2, *([to_digits((1 + now) / 2, 12)] if 0.5 < now < 1 else [])]


def _excess(result: RequirementResult, now: RequirementResult) -> float:
    """Below 0 where the result is further on the right side of its limit than it is now."""
    if result.value is None or result.limit is None or now.value is None or now.limit is None:
        return math.inf
    change = (compared(result.value) - compared(now.value)) - (
        compared(result.limit) - compared(now.limit)
    )
    return -change if ">" in now.comparison else change


def _let_input(model: Model, name: str) -> _Input:
    dial = Dial.of(model, name)
    return _Input(name, "let", (), dial.now, dial.unit, lambda amount: dial.set_to(amount, model))


def _event_input(written: Figures, names: list[str]) -> Iterator[_Input]:
    """Events that change together: by their rate if they have one, or by their probability."""
    model = written.model
    events = [model.members.get(name) or model.events[name] for name in names]
    laws = [Source(named(model, each.term)).law for each in events]
    rates = [rate for law in laws if law for rate in arguments_called(law, "rate")]
    by_rate = len(rates) == len(events)
    now = written.solver.stated.value(rates[0]) if by_rate else events[0].probability
    units = (
        (x.unit for x in parts(named(model, rates[0])) if isinstance(x, Constant))
        if by_rate
        else ()
    )
    unit = next((each for each in units if each and each.dimension < 0), None)
    if not now:
        return
    now = unit.from_hours(now) if unit else float(now)

    def set_to(amount: float) -> dict[str, Term]:
        def scaled(term: Term) -> Term:
            return Calculation((term, Constant(amount / now)), ("*",), events[0].span)

        if not by_rate:
            return {each.name: scaled(each.term) for each in events}
        return {
            name: law._replace(
                arguments=tuple(
                    scaled(term) if each == "rate" else term
                    for each, term in zip(law.names, law.arguments, strict=True)
                )
            )
            for name, law in zip(names, laws, strict=True)
            if law
        }

    name = model.definitions[names[0]].origin or names[0]
    yield _Input(name, "rate" if by_rate else "probability", tuple(names), now, unit, set_to)
