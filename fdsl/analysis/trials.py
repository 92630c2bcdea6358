"""A model tried with other values, on the diagrams that its session has already built."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from fdsl.analysis.figures import Figures
from fdsl.analysis.options import Options
from fdsl.analysis.requirements import Judge
from fdsl.analysis.results import RequirementResult
from fdsl.analysis.session import Session
from fdsl.base import monitor
from fdsl.base.diagnostics import Diagnostic, ModelError, did_you_mean, has_errors, mistake, nearest
from fdsl.base.numerals import COMPARED_DIGITS, shortest
from fdsl.base.units import Unit
from fdsl.base.wording import say
from fdsl.compiler import sound
from fdsl.compiler.overrides import in_case, number_from_setting, overridden, settled
from fdsl.model.number_dependencies import is_distribution, resting_on_laws
from fdsl.model.terms import Calculation, Constant, Reference, Term
from fdsl.model.types import Model
from fdsl.syntax.spelling import name_from


class Trial:
    """The values stand as `--set` would put them, so each case applies on top of them.

    Nothing is worked out until it is wanted. A value that the model cannot take is a `ModelError`.
    """

    def __init__(
        self, model: Model, values: Mapping[str, Term], session: Session, samples: int
    ) -> None:
        self._written, self._values, self._session = model, values, session
        self._options = Options(trees=(), cut_sets=False, importance=False, samples=samples)
        self._judges: dict[str | None, Judge] = {}
        self.cases: list[str | None] = [None, *model.cases]

    def judge(self, case: str | None) -> Judge:
        if case not in self._judges:
            monitor.checkpoint()
            if case is None:
                base, values = replace(self._written, variants={}), self._values
            else:
                base = self.judge(None).figures.model
                values = base.cases[case].overrides  # type: ignore[assignment]
            model = sound(settled(overridden(base, values), list(values)))
            self._judges[case] = Judge(Figures(self._session.solver(model), self._options))
        return self._judges[case]

    def requirement(self, at: int, case: str | None) -> RequirementResult:
        judge = self.judge(case)
        result = judge.requirement(judge.figures.model.requirements[at])
        if has_errors(judge.figures.diagnostics):
            raise ModelError(judge.figures.diagnostics)
        return result

    def requirements(self) -> dict[tuple[int, str | None], RequirementResult]:
        """Each one in each case, by its place and the case."""
        places = range(len(self._written.requirements))
        return {(at, case): self.requirement(at, case) for at in places for case in self.cases}

    def diagnostics(self) -> Iterator[Diagnostic]:
        """Of what has been worked out."""
        known: set[Diagnostic] = set()
        for case, judge in self._judges.items():
            for each in (*judge.figures.model.diagnostics, *judge.figures.diagnostics):
                if each not in known:
                    known.add(each)
                    yield each if case is None else in_case(case, each)


class Dial(NamedTuple):
    """A `let` that is being varied. Its amounts are in `unit`, and `now` is one.

    One that is `uncertain` is scaled to an amount, so that it keeps the shape of its distribution.
    """

    name: str
    now: float
    unit: Unit | None
    uncertain: bool

    @classmethod
    def of(cls, model: Model, written: str) -> Dial:
        name = written if written in model.lets else name_from(written)
        if name not in model.lets:
            hint = did_you_mean(nearest(name, model.lets))
            raise mistake("what_if.usage.not_a_let", hint=hint, name=name)
        let, uncertain = model.lets[name], name in resting_on_laws(model, is_distribution)
        return cls(name, let.value, None, uncertain and let.value != 0).in_unit(let.unit)

    def in_unit(self, unit: Unit | None) -> Dial:
        hours = self.in_hours(self.now)
        return self._replace(now=unit.from_hours(hours) if unit else hours, unit=unit)

    def in_hours(self, amount: float) -> float:
        return self.unit.in_hours(amount) if self.unit else amount

    def written(self, amount: float) -> str:
        return self.unit.after(shortest(amount)) if self.unit else shortest(amount)

    def fixed_at(self, amount: float) -> dict[str, Term]:
        return {self.name: Constant(self.in_hours(amount), self.unit)}

    def set_to(self, amount: float, model: Model) -> dict[str, Term]:
        if not self.uncertain:
            return self.fixed_at(amount)
        operands = Reference(self.name), Constant(amount / self.now)
        return {self.name: Calculation(operands, ("*",), model.lets[self.name].span)}

    def reading(self, given: list[float | str]) -> tuple[Dial, list[float]]:
        """The dial in the unit of the last of these values, and their amounts in that."""
        numbers = [number_from_setting(each) for each in given]
        for text, number in zip(given, numbers, strict=True):
            if not math.isfinite(number.value):
                raise mistake("values.bad-override.number", name=self.name, value=text)
        units = [each.unit for each in numbers if each.unit or each.value]
        if len({each and each.dimension for each in units}) > 1:
            raise mistake("what_if.usage.mixed_units", name=self.name)
        unit = units[-1] if units else self.unit
        if unit and self.unit and unit.dimension != self.unit.dimension:
            raise mistake("what_if.usage.other_unit", name=self.name, now=self.written(self.now))
        amounts = [unit.from_hours(each.value) if unit else each.value for each in numbers]
        return self.in_unit(unit), [to_digits(each, COMPARED_DIGITS) for each in amounts]


def at_value(found: Diagnostic, name: str, value: str) -> Diagnostic:
    return found._replace(message=say("what_if.at", message=found.message, name=name, value=value))


def to_digits(amount: float, digits: int) -> float:
    """Just below 1, the digits are those of its distance from 1."""
    if 0.9 < amount < 1:
        digits -= 1 + math.floor(math.log10(1 - amount))
    return float(f"{amount:.{min(digits, COMPARED_DIGITS) - 1}e}")
