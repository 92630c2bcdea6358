"""Which warnings an `accept` takes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from fdsl.base.diagnostics import Diagnostic, Span
from fdsl.model.types import Acceptance, Accepted, Model

UNMATCHED = "unmatched-accept"

Target = tuple[str | None, bool]
"""An acceptance's `on`, and whether it is `quoted`."""


def sifted(
    model: Model, found: Iterable[Diagnostic]
) -> tuple[tuple[Diagnostic, ...], tuple[Accepted, ...]]:
    """The messages that stand, and the warnings that are accepted."""
    by_code: dict[str, list[Acceptance]] = {}
    for each in model.acceptances:
        by_code.setdefault(each.code, []).append(each)
    standing, accepted = [], []
    for message in dict.fromkeys(found):
        candidates = by_code.get(message.code, [])
        named = set(targets(model, message)) if candidates else set()
        taken = [Accepted(message, each) for each in candidates if (each.on, each.quoted) in named]
        accepted += taken
        if not taken:
            standing.append(message)
    return tuple(standing), tuple(accepted)


def targets(model: Model, message: Diagnostic) -> Iterator[Target]:
    """What an acceptance of it may be `on`, the most telling first. An error has none."""
    subject, span = message.subject, message.span
    if message.severity != "warning" or message.code == UNMATCHED:
        return
    tests = [(each.span, each.label, each.text) for each in model.requirements]
    tests += [(each.span, each.label, each.subject) for each in model.claims]
    tests += [(each.span, each.label, each.text) for each in model.shown]
    tests = [each for each in tests if span and each[0].holds(span)]
    yield from ((label, True) for _, label, _ in tests if label)
    if subject in model.definitions:
        yield subject, False
    elif not tests and span and (owner := _owner(model, span)):
        yield owner, False
    yield from ((text, True) for _, _, text in tests)
    if span:
        yield from ((place, True) for place in (f"{span.file}:{span.cell or span.line}", span.file))
    if subject not in model.definitions:
        # A claim's subject is a figure, such as `T.exact`, which either it or `T` may name.
        for name in (subject, subject.partition("(")[0].rpartition(".")[0]) if subject else ():
            yield name, False
        yield None, False


def _owner(model: Model, span: Span) -> str | None:
    """The innermost definition that holds a place. A tree comes before what its braces define."""
    symbols = reversed(list(model.definitions.values()))
    return next((s.name for s in symbols if not s.origin and _holds(s.statement.span, span)), None)


def _holds(outer: Span, inner: Span) -> bool:
    """In a table, a definition is its whole row."""
    if outer.cell and inner.cell:
        sheets = {(each.file, str(each.cell).rpartition("!")[0]) for each in (outer, inner)}
        return len(sheets) == 1 and outer.line == inner.line
    return outer.holds(inner)
