"""What moves while a `let` runs from 0 to its value. A law's schedule does not."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from fdsl.base.diagnostics import Span
from fdsl.laws import LAWS
from fdsl.laws.functions import COMPARISONS
from fdsl.model.number_dependencies import needed_by, term_of
from fdsl.model.terms import Apply, Calculation, Law, Term, children, names_among
from fdsl.model.types import Model


def following(model: Model, clock: str, names: Iterable[str]) -> dict[str, None]:
    """What moves with the clock, of these names and all that they rest on, in working order."""
    moving: dict[str, None] = {}
    for name in needed_by(model, names):
        term = term_of(model, name)
        used = names_among(_unscheduled_parts(term)) if term else needed_by(model, [name])
        if name == clock or any(each in moving for each in used):
            moving[name] = None
    return moving


def drifting_constants(term: Term, moving: Collection[str]) -> Iterator[tuple[str, Span]]:
    """The arguments that move with a call's time, though the call takes them to be constant."""
    for part in _unscheduled_parts(term):
        if isinstance(part, Law):
            moved = {n: span for n, each, span in _unscheduled(part) if moves(each, moving)}
            if moved.pop("time", None):
                yield from moved.items()
        elif isinstance(part, Apply) and part.function == "mod":
            both_move = all(moves(each, moving) for each in part.operands)
            yield from [("mod", part.span)] if both_move else []


def is_step(term: Term) -> bool:
    """Whether it is an operation that jumps."""
    if isinstance(term, Calculation):
        return not COMPARISONS.keys().isdisjoint(term.operators)
    return isinstance(term, Apply) and term.function in ("floor", "ceil", "mod")


def moves(term: Term, moving: Collection[str]) -> bool:
    return any(name in moving for name in names_among(_unscheduled_parts(term)))


def _unscheduled_parts(term: Term) -> Iterator[Term]:
    pending = [term]
    while pending:
        part = pending.pop()
        yield part
        if isinstance(part, Law):
            pending += [argument for _, argument, _ in _unscheduled(part)]
        else:
            pending += children(part)


def _unscheduled(law: Law) -> list[tuple[str, Term, Span]]:
    given = zip(law.names, law.arguments, law.argument_spans, strict=True)
    return [each for each in given if not LAWS[law.name].parameters[each[0]].schedule]
