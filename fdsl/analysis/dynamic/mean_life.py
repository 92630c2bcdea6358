"""The mean time to failure of a gate whose events are not repaired."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from fdsl.analysis.dynamic.dynamic_solver import settled
from fdsl.analysis.results import Bounds
from fdsl.analysis.solver import Solver
from fdsl.base import monitor
from fdsl.base.diagnostics import ModelError, mistake
from fdsl.engine.chains import mean_time, open_orders
from fdsl.engine.chains.composition import Pair
from fdsl.engine.chains.dynamic_parts import Distribution, Part, lifetime
from fdsl.laws import LAWS
from fdsl.model import terms
from fdsl.model.event_laws import arguments_called, source_of, time_laws_under
from fdsl.model.running_clock import following, moves


def clock_of(solver: Solver, gate: str) -> str | None:
    """The `let` that is the time of every event under the gate that has one."""
    laws = filter(None, (solver.dynamic.named.laws[at] for at in solver.dynamic.slots_under(gate)))
    times = {term for law in laws for term in arguments_called(law, "time")}
    if not times and "mission_time" in solver.model.lets:
        return "mission_time"
    time = times.pop() if len(times) == 1 else None
    return time.name if isinstance(time, terms.Reference) else None


def mean_life(solver: Solver, gate: str, over: str) -> Bounds:
    """As `over` runs from 0 without end. The bounds differ where an order is left open."""
    with monitor.task("dynamic.mean_task", name=gate):
        return _MeanLife(solver, gate, over).bounds()


class _MeanLife:
    """A speed is how fast an event's time runs against the clock."""

    def __init__(self, solver: Solver, gate: str, over: str) -> None:
        self.solver, self.dynamic, self.gate, self.over = solver, solver.dynamic, gate, over
        self.moving = following(solver.model, over, solver.numbers_under(gate))
        for name in filter(self.moving.__contains__, solver.counts_under(gate)):
            raise self.refusal(name)
        self.speeds = {slot: self.speed(slot) for slot in self.dynamic.slots_under(gate)}
        self.lives = self.dynamic.lives(gate)

    def refusal(self, name: str) -> ModelError:
        span, values = self.solver.model.definitions[self.gate].span, {"over": self.over}
        return mistake("dynamic.undefined-result.mttf", span, gate=self.gate, name=name, **values)

    def speed(self, slot: int) -> float:
        name, law = self.dynamic.named.events[slot], self.dynamic.named.laws[slot]
        if source_of(self.solver.model, name).is_initiator:
            raise self.refusal(name)
        if name not in self.moving:
            # Held at its stated time, a law would never age.
            if any("time" in each.names for each in time_laws_under(self.solver.model, [name])):
                raise self.refusal(name)
            return 0.0
        given = dict(zip(law.names, law.arguments, strict=True)) if law else {}
        moved = [each for each, term in given.items() if moves(term, self.moving)]
        if moved != ["time"] or (speed := self.factor(given["time"])) is None:
            raise self.refusal(name)
        return speed

    def factor(self, term: terms.Term) -> float | None:
        """What the term is as a multiple of the clock, if it is one."""
        found = 1.0
        while term != terms.Reference(self.over):
            if isinstance(term, terms.Reference):
                term = self.solver.model.lets[term.name].term
                continue
            if not (isinstance(term, terms.Calculation) and set(term.operators) <= {"*", "/"}):
                return None
            steps = list(zip(("*", *term.operators), term.operands, strict=True))
            running = [step for step in steps if moves(step[1], self.moving)]
            if [sign for sign, _ in running] != ["*"]:
                return None
            for sign, operand in (step for step in steps if step is not running[0]):
                value = self.solver.stated.value(operand)
                found = found * value if sign == "*" else found / value
            term = running[0][1]
        return found

    def part_speed(self, part: Part) -> float:
        laws = self.dynamic.named.laws
        timed = [slot for slot in part.slots if (law := laws[slot]) and "time" in law.names]
        for slot in timed:
            if not math.isclose(self.speeds[slot], self.speeds[timed[0]]):
                raise self.refusal(self.dynamic.named.events[slot])
        return self.speeds[timed[0]] if timed else 1.0

    def bounds(self) -> Bounds:
        composition = self.dynamic.composition(self.gate)
        if any(part.is_open for part in composition.parts):
            composition = self.dynamic.composition(self.gate, whole=True)
        parts = [(part, self.part_speed(part)) for part in composition.parts]
        if composition.outputs == [composition.top] and (chain := parts[0][0].chain):
            (part, speed), *_ = parts
            if speed:
                means = (open_orders.mean_time(chain, part.lives, pick) for pick in (min, max))
                return settled(*(each / speed for each in means))
            if part.is_open:
                raise self.dynamic.open_order(self.gate)
        courses = [self.course(slot) for slot in composition.slots]

        def survival(times: tuple[float, ...]) -> list[float]:
            spreads = [self.spreads(part, speed, times) for part, speed in parts]
            return [
                composition.probability(
                    [each(time) for each in courses], [s[at] for s in spreads], occurs=False
                )
                for at, time in enumerate(times)
            ]

        running = [(self.lives[slot], speed) for slot, speed in self.speeds.items() if speed]
        ends = [part.lifetime / speed for part, speed in parts if speed]
        longest = max([0.0, *ends, *(lifetime(life) / speed for life, speed in running)])
        shortest = 1 / (sum(life.rate * speed for life, speed in running) or 1.0)
        kinks = [life.shift / speed for life, speed in running]
        try:
            value = mean_time.mean_time(survival, shortest, longest or shortest, kinks)
        except mean_time.Unsettled:
            span = self.solver.model.definitions[self.gate].span
            raise mistake("dynamic.undefined-result.unsettled", span, name=self.gate) from None
        return Bounds(value, value)

    def course(self, slot: int) -> Callable[[float], Pair]:
        """The chances of an event outside the parts, at any time."""
        law, speed = self.dynamic.named.laws[slot], self.speeds[slot]
        if not (law and speed and self.lives[slot].rate):
            pair = self.solver.model.events[self.dynamic.named.events[slot]].pair
            return lambda _: pair
        given = dict(zip(law.names, map(self.solver.stated.value, law.arguments), strict=True))
        function, end = LAWS[law.name].function, lifetime(self.lives[slot]) / speed
        return lambda t: (1.0, 0.0) if t > end else function(**given | {"time": t * speed})[:2]

    def spreads(self, part: Part, speed: float, times: tuple[float, ...]) -> Sequence[Distribution]:
        """`times` are in rising order."""
        if not speed:
            return self.dynamic.ends(part) * len(times)
        with self.dynamic.working_on(part):
            early = tuple(time * speed for time in times if time * speed <= part.lifetime)
            found = part.at_times(early, tuple(part.lives)) if early else []
            late = part.ends(math.inf) * (len(times) - len(early))
        return [*zip(*found, strict=True), *late]
