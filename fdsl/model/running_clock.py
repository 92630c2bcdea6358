"""What moves while a `let` runs from 0 to its value. A law's schedule does not."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from fdsl.base.diagnostics import Span
from fdsl.laws import LAWS
from fdsl.model.number_dependencies import affected_by, term_of
from fdsl.model.terms import Apply, Law, Term, children, names_among
from fdsl.model.types import Model


def following(model: Model, clock: str) -> dict[str, None]:
    """The clock, and every definition and event that moves with it, in working order."""
    moving: dict[str, None] = {}
    for name in affected_by(model, [clock]):
        term = term_of(model, name)
        if name == clock or term is None or _moves(term, moving):
            moving[name] = None
    return moving


def drifting_constants(term: Term, moving: Collection[str]) -> Iterator[tuple[str, Span]]:
    """The arguments that move with a call's time, though the call takes them to be constant."""
    for part in _unscheduled_parts(term):
        if isinstance(part, Law):
            moved = {n: span for n, each, span in _unscheduled(part) if _moves(each, moving)}
            if moved.pop("time", None):
                yield from moved.items()
        elif isinstance(part, Apply) and part.function == "mod":
            both_move = all(_moves(each, moving) for each in part.operands)
            yield from [("mod", part.span)] if both_move else []


def _moves(term: Term, moving: Collection[str]) -> bool:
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
