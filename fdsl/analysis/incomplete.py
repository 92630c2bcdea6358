"""An analysis that a limit cut short: what it did find, and the messages that name the rest."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from fdsl.analysis.results import Results, Unfinished
from fdsl.base.diagnostics import Diagnostic
from fdsl.base.monitor import LimitReached
from fdsl.base.wording import first_few, say

_MOST_NAMED = 30


class Incomplete(LimitReached):
    """Whoever does not ask for `results` stops, as at any limit, so they never pass as whole."""

    def __init__(self, diagnostics: Sequence[Diagnostic], results: Results) -> None:
        super().__init__(diagnostics)
        self.results = results


def limit_messages(left: Mapping[Unfinished, Diagnostic]) -> Iterator[Diagnostic]:
    """One for each limit that was met."""
    for limit in dict.fromkeys(left.values()):
        stopped = [each for each in left if left[each] == limit]
        words = say("limits.unfinished.named", limit=limit.message, names=names_of(stopped))
        subjects = {name for each in stopped for name in each.subjects}
        yield limit._replace(message=words, subject=subjects.pop() if len(subjects) == 1 else None)


def names_of(unfinished: Sequence[Unfinished]) -> list[str]:
    """The trees and gates concerned. A case is named only where the model as written got by."""
    as_written = {name for each in unfinished if each.case is None for name in _subjects(each)}
    names: dict[str, str] = {}
    for each in unfinished:
        if each.kind == "gates":
            names[""] = say("limits.unfinished.gates")
        for name in _subjects(each):
            key = "as_written" if name in as_written else "in_case"
            phrase = say(f"limits.unfinished.{key}", name=name, case=each.case)
            names[phrase] = phrase
    return first_few(names.values(), _MOST_NAMED)


def _subjects(work: Unfinished) -> tuple[str, ...]:
    return work.subjects or ((work.name,) if work.name else ())
