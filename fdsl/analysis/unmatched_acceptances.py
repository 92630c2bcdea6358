"""Warns of each `accept` whose warning was looked for, and not found."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from fdsl.analysis.options import DEFAULT_SAMPLES, Options
from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.model.types import Acceptance, Accepted, Model

_FROM_TEXT = frozenset(
    {
        "ambiguous-name",
        "ambiguous-vote",
        "dependency-not-copied",
        "empty-copy",
        "group-not-copied",
        "not-a-condition",
        "repeated-input",
        "shared-row",
        "unused",
        "unused-cell",
    }
)
"""No value and no option can bring these about, or take them away."""
_FROM_WHOLE_ANALYSIS = frozenset({"first-term-high", "samples-clamped", "underflow"})
_FROM_OTHER_RUNS = frozenset({"not-converted", "undecided"})


def unmatched(
    model: Model, accepted: Iterable[Accepted], options: Options, case: str | None
) -> Iterator[Diagnostic]:
    matched = {each.by for each in accepted}
    as_written = not model.overrides and case is None and options.cutoff is None
    for each in model.acceptances:
        if each not in matched and _was_sought(each, model, options, as_written):
            key = f"accept.unmatched-accept.{'nowhere' if each.on is None else 'on'}"
            yield warning(key, each.span, code=each.code, on=each.on)


def _was_sought(acceptance: Acceptance, model: Model, options: Options, as_written: bool) -> bool:
    code, on = acceptance.code, acceptance.on
    if on and not acceptance.quoted and not {on, on.rpartition(".")[0]} & model.definitions.keys():
        return True
    if code == "unused":  # A file that is imported may hold more than this model needs.
        return acceptance.span.file == next(iter(model.sources.contents))
    if code in _FROM_WHOLE_ANALYSIS:
        is_whole = options.trees is None and options.cut_sets
        return as_written and is_whole and options.samples == DEFAULT_SAMPLES and not model.seed
    return code in _FROM_TEXT or (as_written and code not in _FROM_OTHER_RUNS)
