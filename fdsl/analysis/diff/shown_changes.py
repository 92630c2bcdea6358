"""The figures of `show` statements whose values differ between two models."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator

from fdsl.analysis.diff.meanings import term_key
from fdsl.analysis.diff.requirement_changes import paired
from fdsl.analysis.diff.results import ShownChange
from fdsl.analysis.results import Results, ShownResult
from fdsl.base.numerals import compared
from fdsl.model.types import Shown

_LIKENESSES: tuple[Callable[[Shown], Hashable], ...] = (
    lambda each: (term_key(each.term), each.label),
    lambda each: term_key(each.term),
    lambda each: each.label,
)


def changed_shown(old: Results, new: Results) -> Iterator[ShownChange]:
    """As written, and then in each case of both models where it is not the same change again."""
    cases: dict[str | None, list[tuple[ShownResult, ...]]] = {None: [old.shown, new.shown]}
    for name in filter(old.cases.__contains__, new.cases):
        cases[name] = [old.cases[name].shown, new.cases[name].shown]
    for was, now in paired(old.model.shown, new.model.shown, _LIKENESSES):
        told: list[object] = []
        for case, (before, after) in cases.items():
            ends = [None if at is None else x[at] for x, at in ((before, was), (after, now))]
            values: list[object] = [each and _value(each) for each in ends]
            if values[0] != values[1] and values != told:
                yield ShownChange(case, *ends)
            told = told or values


def _value(shown: ShownResult) -> tuple[float | None, ...]:
    ends = (shown.bounds.lower, shown.bounds.upper) if shown.bounds else (shown.value,)
    return tuple(each and compared(each) for each in ends)
