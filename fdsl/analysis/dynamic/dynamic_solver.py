"""Puts questions about a dynamic gate to the engine, by name."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import product
from typing import TYPE_CHECKING, Any

from fdsl.analysis.results import Bounds
from fdsl.base import limits, monitor
from fdsl.base.diagnostics import ModelError, mistake
from fdsl.base.dynamic_net import NONE, TRIGGER, Life
from fdsl.base.wording import say
from fdsl.compiler.lower.dynamic_parts import PartChecks, part_name
from fdsl.engine import Chances
from fdsl.engine.chains.composition import Composition, Pair
from fdsl.engine.chains.dynamic_parts import Distribution, NotIndependent, Part, Store
from fdsl.engine.chains.markov_chain import TooLarge
from fdsl.engine.chains.stepping import ForbiddenStart, SameStepClaim
from fdsl.model.calculator import Calculator
from fdsl.model.named_nets import NamedNet
from fdsl.model.terms import Constant

if TYPE_CHECKING:
    from fdsl.analysis.workspace import Workspace
    from fdsl.model.types import Model

_AGREEMENT = 1e-9


class DynamicSolver:
    def __init__(self, model: Model, workspace: Workspace, stated: Calculator) -> None:
        self.model, self.workspace, self.stated = model, workspace, stated
        self.named = model.net or NamedNet(model)
        self.store: Store = workspace.dynamic_parts or Store()
        workspace.dynamic_parts = self.store
        self._names: dict[Part, str] = {}
        self._compositions: dict[tuple[str, bool], Composition] = {}

    def slots_under(self, name: str) -> list[int]:
        return self.named.slots_of(self.named.net.under([self.named.node[name]]))

    def events_under(self, name: str) -> tuple[str, ...]:
        """With the triggers, rivals and predecessors that bear on it from outside."""
        return tuple(self.named.events[slot] for slot in self.slots_under(name))

    def names_under(self, name: str) -> list[str]:
        under = self.named.net.under([self.named.node[name]])
        return [each for each, node in self.named.node.items() if node in under]

    def is_coherent(self, name: str) -> bool:
        composition = self._composed(name, self.lives(name), ())
        return composition.logic.is_coherent(composition.skeleton)

    def lives(
        self,
        name: str,
        calculator: Calculator | None = None,
        known: Mapping[str, Pair] | None = None,
    ) -> dict[int, Life]:
        """By slot. `known` has the probabilities that differ from those of the model."""
        found = {}
        for index in self.named.net.under([self.named.node[name]]):
            kind, _, _, slot, *_ = self.named.net.nodes[index]
            if slot == NONE:
                continue
            event = self.model.events[self.named.events[slot]]
            if event.probability is None:
                found[slot] = Life(rate=1.0, chance=0.5)  # It serves only to find cut sets.
            elif kind == TRIGGER:
                found[slot] = Life(chance=(known or {}).get(event.name, event.pair)[0])
            else:
                found[slot] = self._life(slot, calculator or self.stated)
        return found

    def _life(self, slot: int, calculator: Calculator) -> Life:
        if (law := self.named.laws[slot]) is None:
            return Life()
        values = {
            name: term.value if type(term) is Constant else calculator.value(term)
            for name, term in zip(law.names, law.arguments, strict=True)
            if name != "time"
        }
        if not isinstance(stages := values.get("stages", 1), int | float):
            raise mistake("dynamic.undefined-result.stages", law.span, name=self.named.events[slot])
        return Life(
            rate=1 / values["scale"] if "scale" in values else values["rate"],
            dormancy=values.get("dormancy", 1.0),
            stages=round(stages),
            shape=values.get("shape"),
            shift=values.get("shift", 0.0),
        )

    def times(self, part: Part, calculator: Calculator | None = None) -> list[Any]:
        """Those of its events, which are all the same in the model as stated."""
        laws = (law for slot in part.slots if (law := self.named.laws[slot]))
        terms = dict.fromkeys(x.arguments[x.names.index("time")] for x in laws if "time" in x.names)
        return [(calculator or self.stated).value(term) for term in terms] or [0.0]

    def composition(self, name: str, whole: bool = False) -> Composition:
        """With `whole`, the gate is one part."""
        if (name, whole) not in self._compositions:
            self._compositions[name, whole] = self.compose(name, self.lives(name), whole)
        return self._compositions[name, whole]

    def compose(self, name: str, lives: Mapping[int, Life], whole: bool = False) -> Composition:
        """A part with an open order grows until it has one output, whose extremes are the top's."""
        net, top = self.named.net, self.named.node[name]
        merged = [top] * whole
        while True:
            if merged:
                checks = PartChecks(self.model, self.named)
                parts = net.parts([*merged, *net.ordered.intersection(net.under([top]))])
                if any(any(checks.part(each)) for each in parts):
                    raise self.open_order(name)
            found = self._composed(name, lives, merged)
            readers = []
            for part in found.parts:
                with self.working_on(part):
                    readers += found.readers(part) if part.is_open and part.outputs[1:] else []
            if not readers:
                return found
            merged += readers

    def _composed(self, name: str, lives: Mapping[int, Life], merged: Iterable[int]) -> Composition:
        named, logic, solve = self.named, self.workspace.logic, self.workspace.solution
        return Composition(self.store, logic, solve, named.net, named.node[name], lives, merged)

    def open_order(self, name: str) -> ModelError:
        span = self.model.definitions[name].span
        return mistake("dynamic.undefined-result.open", span, subject=name, name=name)

    @contextmanager
    def working_on(self, part: Part) -> Iterator[None]:
        """Names the part, in the progress display and in whatever stops the work."""
        named = self.named
        if part not in self._names:
            self._names[part] = part_name(named, part.members)
        name, span = self._names[part], named.span(max(part.members))
        try:
            with monitor.task("dynamic.task", part=name):
                yield
        except monitor.LimitReached as limit:
            found, count = limit.diagnostics[0], len(part.slots)
            message = say("dynamic.at_limit", limit=found.message, part=name, count=count)
            found = found._replace(message=message, hint=say("dynamic.advice.smaller"))
            raise monitor.LimitReached(found) from None
        except TooLarge:
            most = {"nodes": limits.PART_NODES, "states": limits.CHAIN_STATES}
            raise mistake("dynamic.limit", span, part=name, **most) from None
        except NotIndependent as fault:
            event = self.model.events[named.events[fault.args[0]]]
            raise mistake("dynamic.bad-part.wear", event.span, name=event.name, part=name) from None
        except SameStepClaim as fault:
            spare = part.members[fault.args[0]]
            at, name = named.span(spare), named.text(spare)
            raise mistake("dynamic.bad-spare.same_step", at, name=name) from None
        except ForbiddenStart:
            raise mistake("dynamic.bad-part.start", span, part=name) from None

    def pairs(self, composition: Composition, chances: Chances | None = None) -> list[Pair]:
        """Those of the events outside the parts."""
        events = [self.model.events[self.named.events[slot]] for slot in composition.slots]
        if chances is None:
            return [event.pair for event in events]
        index = self.workspace.variables
        return [(chances.true[index[e.name]], chances.false[index[e.name]]) for e in events]

    def ends(self, part: Part) -> list[Distribution]:
        with self.working_on(part):
            return part.ends(self.times(part)[0])

    def bounds(self, name: str, chances: Chances | None = None, occurs: bool = True) -> Bounds:
        """Over every open order. `chances` may change only the events outside the parts."""
        composition = self.composition(name)
        if chances is not None:
            self._check_unchanged(name, composition, chances)
        ends = [self.ends(part) for part in composition.parts]
        corners: Iterable[Iterable[Distribution]]
        if any(each[1:] for each in ends) and composition.logic.is_coherent(composition.skeleton):
            corners = [[each[pick] for each in ends] for pick in (0, -1)]
        else:
            corners = product(*ends)
        pairs, values = self.pairs(composition, chances), []
        for corner in corners:
            monitor.checkpoint()
            values.append(composition.probability(pairs, list(corner), occurs))
        return settled(min(values), max(values))

    def _check_unchanged(self, name: str, composition: Composition, chances: Chances) -> None:
        for slot in (slot for part in composition.parts for slot in part.slots):
            event = self.model.events[self.named.events[slot]]
            if chances.true[self.workspace.variables[event.name]] != event.probability:
                span = self.model.definitions[name].span
                raise mistake("dynamic.undefined-result.varied", span, name=name, event=event.name)

    def exact(self, name: str, chances: Chances | None = None, occurs: bool = True) -> float:
        found = self.bounds(name, chances, occurs)
        if found.lower != found.upper:
            raise self.open_order(name)
        return found.lower

    def can_occur(self, name: str) -> bool:
        """In time. Only a chance above 0 matters here, so nothing can round to 0."""
        composition = self.composition(name)
        pairs = [(float(true > 0), float(false > 0)) for true, false in self.pairs(composition)]
        spreads = []
        for part in composition.parts:
            with self.working_on(part):
                span = self.times(part)[0] and (math.inf if not part.is_open else 1.0)
                reach = zip(part.ends(span)[-1], self.ends(part)[-1], strict=True)
                spreads.append([float(late > 0 or now > 0) for late, now in reach])
        return composition.probability(pairs, spreads) != 0


def settled(lower: float, upper: float) -> Bounds:
    """Two ends that differ only by rounding are one number."""
    return (
        Bounds(upper, upper)
        if math.isclose(lower, upper, rel_tol=_AGREEMENT)
        else Bounds(lower, upper)
    )
