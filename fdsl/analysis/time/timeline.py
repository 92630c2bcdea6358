"""The events under one gate as a `let` runs from 0 to its value. It reads no other event."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fdsl.analysis.blocks import Block, block_size
from fdsl.analysis.solver import Solver
from fdsl.analysis.time.quadrature import TooManyJumps, find_jumps, sides_of
from fdsl.base.diagnostics import ModelError, mistake
from fdsl.laws.hidden_failures import SAME_INSTANT
from fdsl.laws.registry import Intensities
from fdsl.model import terms
from fdsl.model.calculator import Calculator
from fdsl.model.event_laws import Source, arguments_called, likeness, schedules, source_of
from fdsl.model.number_dependencies import needed_by, term_of
from fdsl.model.running_clock import following, is_step, moves

_LAST_OF_AN_INSTANT = 1 + 0.99 * SAME_INSTANT
_NO_TRANSIENT = {"rate", "time", "interval", "first_test", "coverage", "renewal"}
_SMOOTH_LAWS = {"exponential", "repairable", "initiator"}


class States(NamedTuple):
    """A row for each event and a column for each instant. Only a frequency has intensities."""

    true: Any
    false: Any
    failing: Any = None
    restoring: Any = None

    def fixed(self, rows: Collection[int], state: bool) -> States:
        """With these events always true, or always false."""
        copies = [None if each is None else each.copy() for each in self]
        for each, value in zip(copies, (state, not state, 0, 0), strict=True):
            if each is not None:
                each[list(rows)] = value
        return States(*copies)


class Draws(NamedTuple):
    """`levels` gives a column of `size` levels for each of the `uncertain` numbers."""

    uncertain: Collection[str]
    levels: Callable[[str], Any]
    size: int


class Timeline:
    """Without `over`, time stands at its stated value."""

    def __init__(self, solver: Solver, gate: str, over: str | None) -> None:
        self.solver, self.model, self.gate, self.over = solver, solver.model, gate, over
        model, self.events = self.model, solver.events_under(gate)
        self.variables = [solver.index[name] for name in self.events]
        groups = dict.fromkeys(model.events[name].group for name in self.events)
        self.groups = [model.groups[name] for name in groups if name is not None]
        members = [member for group in self.groups for member in group.members]
        self.roots = [*members, *solver.numbers_under(gate)]
        self.end = model.lets[over].value if over else 0.0
        moving = following(model, over, self.roots) if over and self.end else {}
        self.moving = moving if any(root in moving for root in self.roots) else {}
        if not 0 <= self.end < np.inf:
            raise self.refusal("analysis.bad-curve.time", end=self.end)
        for name in filter(model.assessments.__contains__, self.moving):
            raise self.refusal("analysis.bad-curve.assessment", name=name)

    def refusal(self, key: str, **values: Any) -> ModelError:
        span = (self.model.lets[self.over] if self.over else self.model.definitions[self.gate]).span
        return mistake(key, span, subject=self.gate, gate=self.gate, over=self.over, **values)

    @cached_property
    def sources(self) -> dict[str, Source]:
        return {name: source_of(self.model, name) for name in self.events}

    def moving_parts(self) -> Iterator[terms.Term]:
        for name in self.moving:
            term = term_of(self.model, name)
            yield from terms.parts(term) if term and name != self.over else ()

    @cached_property
    def has_transients(self) -> bool:
        """Whether anything may settle quickly after a jump, as a repair does."""
        return any(
            isinstance(part, terms.Apply | terms.Calculation)
            or (isinstance(part, terms.Law) and not _NO_TRANSIENT.issuperset(part.names))
            for part in self.moving_parts()
        )

    def chunks(self, count: int) -> list[slice]:
        size = block_size(len(self.events))
        return [slice(start, start + size) for start in range(0, count, size)]

    def block(self, times: Any, draws: Draws | None = None, **how: Any) -> Block:
        """With `draws`, it has a row for each sample."""
        varying = list(self.moving)
        if draws:
            every = needed_by(self.model, self.roots)
            varying = [name for name in every if name in self.moving or name in draws.uncertain]
            how["levels"] = draws.levels
        fixed = {}
        if self.over and self.moving:
            fixed, how["stated"] = {self.over: (times, 1 - times)}, self.solver.stated
        shape = (draws.size, len(times)) if draws else (len(times),)
        return Block(self.solver, [n for n in varying if n != self.over], shape, fixed, **how)

    def states(self, times: Any, flowing: bool = False, draws: Draws | None = None) -> States:
        block = self.block(times, draws)
        for name, vote in block.changed_counts(self.gate):
            key = f"analysis.bad-vote.{'samples' if draws else 'time'}"
            raise mistake(key, vote, subject=self.gate, name=name, over=self.over)
        with np.errstate(all="ignore"):
            if not draws:
                self._check(block, flowing)
            if not flowing:
                return States(*block.rows(self.events))
            rates = np.zeros((2, len(self.events), *block.shape))
            for row, source in enumerate(self.sources.values()):
                rates[0, row], rates[1, row], _ = intensities(source, block.calculator)
        failing, restoring = np.maximum(rates, 0).reshape(2, len(self.events), block.size)
        return States(*block.rows(self.events), failing, restoring)

    def _check(self, block: Block, flowing: bool) -> None:
        for name in block.outside:
            raise self.refusal("analysis.bad-probability", name=name)
        for group in self.groups:
            sources = [source_of(self.model, member) for member in group.members]
            if group.by_rate:
                alike = [likeness(each.law, block.calculator) for each in sources if each.law]
                if not _are_equal([list(each.values()) for each in alike]):
                    raise self.refusal("analysis.bad-common-cause.time", name=group.name)
                continue
            if not _are_equal([block.known[member][:1] for member in group.members]):
                raise self.refusal("analysis.bad-common-cause.time", name=group.name)
            if flowing and not _are_equal([intensities(s, block.calculator) for s in sources]):
                raise self.refusal("analysis.bad-common-cause.intensities", name=group.name)

    def jumps(self, most: int) -> tuple[Any, Any]:
        """The times just before and just after each jump or kink. Raises `TooManyJumps`."""
        instants = self._scheduled(most)
        if instants is None:
            return find_jumps(self._pieces, self.end, most)
        return sides_of(instants, self.end, most)

    def _scheduled(self, most: int) -> Any:
        """The instants that can be read off the laws. None where they must be searched for."""
        stated, tests = self.solver.stated, set()
        shifts: list[float] = []
        for part in self.moving_parts():
            if is_step(part):
                return None
            if not isinstance(part, terms.Law) or part.name in _SMOOTH_LAWS:
                continue
            if not moves(part, self.moving):
                continue
            shift, own = arguments_called(part, "shift"), schedules(part, stated)
            follows_plainly = arguments_called(part, "time") == [terms.Reference(self.over or "")]
            is_known = own or part.name == "weibull"
            if not follows_plainly or not is_known or any(moves(s, self.moving) for s in shift):
                return None
            tests.update(own)
            shifts += map(stated.value, shift)
        counts = {each: each.count_before(self.end) for each in tests}
        if any(count > most for count in counts.values()):
            raise TooManyJumps
        found = [first + np.arange(count) * step for (first, step), count in counts.items()]
        return np.concatenate([shifts, *(each * _LAST_OF_AN_INSTANT for each in found)])

    def _pieces(self, times: Any) -> Any:
        """A label for each time, which differs wherever any law or step is in another piece."""
        labels = np.zeros(len(times), np.uint64)
        for chunk in self.chunks(len(times)):
            pieces: list[Any] = []
            self.block(times[chunk], pieces=pieces)
            for piece in pieces:
                bits = (np.asarray(piece, float) + 0.0).view(np.uint64)
                mixed = labels[chunk] ^ bits ^ (bits >> 32)
                labels[chunk] = mixed * np.uint64(0x9E3779B97F4A7C15)
        return labels


def intensities(source: Source, calculator: Calculator) -> Intensities:
    """Those of an enabler are 0."""
    if source.law is None:
        return Intensities(0.0)
    share, own = calculator.value(source.share), calculator.law(source.law).intensities()
    return Intensities(share * own.failing, share * own.restoring, own.at_once)


def _are_equal(members: list[Any]) -> bool:
    first, *others = members
    pairs = (pair for other in others for pair in zip(first, other, strict=True))
    return all(np.allclose(one, other, rtol=1e-9, atol=0) for one, other in pairs)
