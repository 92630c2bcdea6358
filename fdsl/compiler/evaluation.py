"""Works out a model's numbers, each after those that it depends on."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from fdsl.base import monitor
from fdsl.base.diagnostics import (
    Diagnostic,
    ModelError,
    error,
    has_errors,
    in_source_order,
    mistake,
)
from fdsl.base.numerals import compared, shortest
from fdsl.base.wording import say
from fdsl.compiler.assess_statements import read_record, run_assessment
from fdsl.compiler.common_cause_groups import check_group
from fdsl.compiler.lower.rate_split import check_rates, split_by_rate
from fdsl.compiler.unit_places import has_units
from fdsl.compiler.value_warnings import value_warnings
from fdsl.model import terms, types
from fdsl.model.calculator import Calculator, Unknown, outcomes_of, point_values
from fdsl.model.dependency_order import circle_error
from fdsl.model.gate_kinds import GATES
from fdsl.model.number_dependencies import affected_by, definitions_in_order
from fdsl.model.types import Derivation, Event, Formula, Gate, Model, Operation


def measured(model: Model) -> tuple[Model, list[Diagnostic]]:
    """The model with the unit of each `let` and requirement, and its messages about units."""
    if not has_units(model):
        return model, []
    from fdsl.compiler.unit_checks import with_checked_units

    return with_checked_units(model)


def evaluate(model: Model, changed: Collection[str] | None = None) -> Model:
    """The model with its values. Given the names `changed`, only what rests on them is redone."""
    model, misfits = measured(model)
    return _Evaluation(model, changed, misfits).run()


class _Evaluation:
    def __init__(
        self, model: Model, changed: Collection[str] | None, faults: list[Diagnostic]
    ) -> None:
        model, split = split_by_rate(model)
        self.model = model
        self.stale = None if changed is None else affected_by(model, [*changed, *split])
        self.faults = faults
        self.misread = {each.subject for each in faults if each.severity == "error"}
        self.lets = dict(model.lets)
        self.data = dict(model.data)
        self.assessments = dict(model.assessments)
        self.known = {n: pair for n, pair in point_values(model).items() if not self.is_stale(n)}
        self.objects: dict[str, Any] = {n: each.record for n, each in model.data.items()}
        self.objects |= outcomes_of(model)
        self.calculator = Calculator(self.known, self.objects)

    def is_stale(self, name: str) -> bool:
        return self.stale is None or name in self.stale

    @contextmanager
    def noting_faults(self) -> Iterator[None]:
        try:
            yield
        except ModelError as fault:
            self.faults += fault.diagnostics
        except Unknown:
            pass

    def run(self) -> Model:
        model = self.model
        order, circles = definitions_in_order(model)
        self.faults += [circle_error(circle, model.definitions) for circle in circles]
        for name in filter(self.is_stale, order):
            self.objects.pop(name, None)
            with self.noting_faults():
                self.definition(name)
        members = {name: self.event(each) for name, each in model.members.items()}
        for name, member in members.items():
            if member.probability is not None and not math.isnan(member.probability):
                self.known[name] = member.pair
        groups = {
            name: group._replace(factors=tuple(map(self.number, group.factor_terms)))
            for name, group in model.groups.items()
        }
        for group in groups.values():
            found = list(check_group(group, members))
            if group.by_rate:
                with self.noting_faults():
                    found += check_rates(model, group, self.calculator)
            self.faults += found
            if any(each.severity == "error" for each in found):
                self.known.pop(group.members[0], None)
            if group.by_rate and group.members[0] not in self.known:
                self.misread.update(group.events)
        gates = {name: self.gate(gate) for name, gate in model.gates.items()}
        model = replace(
            model,
            lets=self.lets,
            data=self.data,
            assessments=self.assessments,
            members=members,
            groups=groups,
            events={name: self.event(each) for name, each in model.events.items()},
            gates=gates,
            trees={name: gates[name] for name in model.trees},
        )
        self.check_statements()
        found = [*model.text_diagnostics, *self.faults, *value_warnings(model)]
        if model.has_lifetimes and not has_errors(found):
            from fdsl.compiler.lower.dynamic_parts import with_net  # A static model needs none.

            model, refusals = with_net(model)
            found += refusals
        return replace(model, diagnostics=in_source_order(found))

    def definition(self, name: str) -> None:
        if name in self.lets:
            self.known[name] = value, complement = self.calculator.pair(self.lets[name].term)
            self.lets[name] = self.lets[name]._replace(value=value, complement=complement)
        elif name in self.data:
            self.data[name] = read_record(self.data[name], self.model, self.calculator)
            self.objects[name] = self.data[name].record
        else:
            given, seed = self.assessments[name], self.model.seed
            self.assessments[name] = run_assessment(given, self.objects, self.calculator, seed)
            self.objects[name] = self.assessments[name].outcome

    def number(self, term: terms.Term) -> float:
        with self.noting_faults():
            return float(self.calculator.value(term))
        return math.nan

    def event(self, event: Event) -> Event:
        if event.probability is None or not self.is_stale(event.name):
            return event
        monitor.checkpoint()
        with self.noting_faults():
            if event.group and event.name in self.misread:
                raise Unknown
            derivation = event.derivation and self.derivation(event.derivation)
            probability, complement = self.calculator.pair(event.term)
            if event.name in self.misread:
                raise Unknown
            if not 0 <= compared(probability) <= 1:
                name, span = event.name, (event.written or event).span
                raise mistake(
                    "values.bad-probability.event", span, subject=name, name=name, value=probability
                )
            return event._replace(
                probability=min(probability, 1.0) + 0.0,
                complement=max(complement, 0.0),
                derivation=derivation,
            )
        return event._replace(probability=math.nan, complement=math.nan)

    def derivation(self, derivation: Derivation) -> Derivation:
        p1 = self.calculator.value(derivation.p1_term)
        if not 0 <= compared(p1) <= 1:
            raise mistake("values.bad-probability.p1", derivation.p1_span, value=p1)
        factors = []
        for factor in derivation.factors:
            value, name = self.calculator.value(factor.term), factor.coefficient.name
            if not 0 <= value < math.inf:
                answers = list(factor.coefficient.answers)
                raise mistake(
                    "handbook.bad-argument", factor.span, name=name, value=value, answers=answers
                )
            answer = factor.coefficient.answer_for(value) if factor.applies or value == 1 else None
            factors.append(factor._replace(value=value, answer=answer))
        return derivation._replace(p1=p1, factors=tuple(factors))

    def gate(self, gate: Gate) -> Gate:
        if any(each.count_terms for each in types.operations(gate.formula)):
            return gate._replace(formula=types.rewritten(gate.formula, self.counted))
        return gate

    def counted(self, formula: Formula) -> Formula:
        """A vote with its counts worked out."""
        if not isinstance(formula, Operation) or not formula.count_terms:
            return formula
        counts, size = [self.number(term) for term in formula.count_terms], len(formula.operands)
        fewest = GATES[formula.kind].least_count
        if all(fewest <= c <= size and c == int(c) for c in counts) and counts == sorted(counts):
            return formula._replace(counts=tuple(map(int, counts)))
        if not any(map(math.isnan, counts)):
            low, high = counts[0], counts[-1]
            asked = say("model.advice.range", low=low, high=high) if counts[1:] else shortest(low)
            kind, span = formula.kind, formula.span
            fault = error(
                "model.bad-vote", span, gate=kind, counts=asked, inputs=size, fewest=fewest
            )
            self.faults.append(fault)
        return formula

    def check_statements(self) -> None:
        """Find now the mistakes in requirements and claims that need no tree solved."""
        for term in self.model.tested_terms():
            fields = [part for part in terms.parts(term) if isinstance(part, terms.AssessmentField)]
            for part in fields if terms.figures_in(term) else [term]:
                self.number(part)
