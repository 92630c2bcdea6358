"""The events and `let`s that a figure depends on most, and how far each alone must move.

Each number that is stated comes from a run of the model with that one change.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from fdsl.analysis.figures import Figures
from fdsl.analysis.improve.actions import linked_events
from fdsl.analysis.improve.boundaries import (
    nearest_passing,
    scheduling_lets,
    shortfall,
)
from fdsl.analysis.improve.criticality import criticalities
from fdsl.analysis.improve.results import Lever, LeverKind, Levers
from fdsl.analysis.results import RequirementResult
from fdsl.analysis.session import Session
from fdsl.analysis.trials import Dial, Trial, at_value, to_digits
from fdsl.base import limits, monitor
from fdsl.base.diagnostics import ModelError
from fdsl.base.numerals import compared
from fdsl.base.units import RATE, TIME, Unit
from fdsl.model.event_laws import Source, arguments_called, named
from fdsl.model.number_dependencies import needed_by
from fdsl.model.terms import Calculation, Constant, Figure, Term, figures_in, names_used, parts
from fdsl.model.types import Model, Requirement

_STEPS, _STEPS_OF_A_SCHEDULE = (2, 1e12), (2, 10, 100)
_HANDBOOK_RANGE = ("low", "high")
_ARGUMENTS: dict[LeverKind, int] = {"rate": RATE, "scale": TIME}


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
        case = _worst_first(at, before)[0]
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
        cases = _worst_first(at, before)

        def trial(amount: float) -> Trial:
            return self._trial(self._model, moved.set_to(amount))

        @cache
        def verdict(amount: float) -> bool | None:
            """None where the model cannot take the amount."""
            with suppress(ModelError):
                results = map(partial(trial(amount).requirement, at), cases)
                return all(each.holds for each in results)
            return None

        @cache
        def worst(amount: float) -> float:
            """In the case that the levers are ranked in."""
            with suppress(ModelError):
                return compared(shortfall(trial(amount).requirement(at, cases[0])))
            return math.inf

        steps = _STEPS_OF_A_SCHEDULE if moved.name in self._scheduling else _STEPS
        factors = steps if lever.trial > moved.now else [1 / each for each in steps]
        amount = nearest_passing(moved.now, factors, verdict, worst, self._digits)
        if amount is None:
            return lever
        there = trial(amount)
        breaks = _broken(there, before)
        written = Dial(moved.name, moved.now, moved.unit, False).written(amount)
        warnings = tuple(at_value(each, moved.name, written) for each in there.diagnostics())
        return replace(lever, passes_at=amount, breaks=breaks, warnings=warnings)


def _worst_first(
    at: int, before: Mapping[str | None, Sequence[RequirementResult]]
) -> list[str | None]:
    return sorted(before, key=lambda c: (before[c][at].holds, -compared(shortfall(before[c][at]))))


def _broken(
    trial: Trial, before: Mapping[str | None, Sequence[RequirementResult]]
) -> tuple[str, ...]:
    """The requirements that held before, and do not in the trial."""
    broken: dict[str, None] = {}
    for case, results in before.items():
        for at, result in enumerate(results):
            holds = False
            with suppress(ModelError):
                holds = trial.requirement(at, case).holds
            if result.holds and not holds:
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
    """Events that change together: by the rate or the scale of their law, or else as a whole."""
    model = written.model
    events = [model.members.get(name) or model.events[name] for name in names]
    laws = [law for each in events if (law := Source(named(model, each.term)).law)]
    kind: LeverKind = "probability"
    now, unit = events[0].probability, None
    for argument in _ARGUMENTS:
        if sum(argument in law.names for law in laws) == len(events):
            kind, [term] = argument, arguments_called(laws[0], argument)
            now = written.solver.stated.value(term)
            units = (
                x.unit for x in parts(named(model, term)) if isinstance(x, Constant) and x.unit
            )
            unit = next((x for x in units if x.dimension == _ARGUMENTS[argument]), None)
    if not now:
        return
    now = unit.from_hours(now) if unit else float(now)

    def set_to(amount: float) -> dict[str, Term]:
        def scaled(term: Term) -> Term:
            return Calculation((term, Constant(amount / now)), ("*",), events[0].span)

        if kind == "probability":
            return {each.name: scaled(each.term) for each in events}
        return {
            name: law._replace(
                arguments=tuple(
                    scaled(term) if each == kind else term
                    for each, term in zip(law.names, law.arguments, strict=True)
                )
            )
            for name, law in zip(names, laws, strict=True)
        }

    name = model.definitions[names[0]].origin or names[0]
    yield _Input(name, kind, tuple(names), now, unit, set_to)
