"""The words and figures that `diff` and `improve` share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import isfinite

from fdsl.analysis.results import CutSet, RequirementResult
from fdsl.base.wording import say_in
from fdsl.model.types import Model
from fdsl.report.document import UNKNOWN, Block, Facts, Line, Piece, joined
from fdsl.report.sections import requirements
from fdsl.report.sections.verdict import assignments
from fdsl.report.sections.voice import Item, Voice, code, name

_LARGE_RATIO = 10


class ReviewVoice(Voice):
    """It speaks from the `review` catalogue, and from the report's for the words they share."""

    def say(self, key: str, /, **values: object) -> str:
        try:
            return say_in(self.language, f"review.{key}", **values)
        except KeyError:
            return super().say(key, **values)

    def signed(self, change: float) -> Piece:
        return Piece(f"{'+' if change > 0 else ''}{self.figure(change)}", "number", change)

    def relative(self, change: float, old: float | None, new: float | None) -> Line:
        """A percentage; or a factor, where a percentage would hide how large the change is."""
        if not old or new is None or not change or not isfinite(change / old):
            return ""
        if new > _LARGE_RATIO * old:
            return Piece(f"×{self.figure(new / old)}", "number")
        if new and old > _LARGE_RATIO * new:
            return Piece(f"÷{self.figure(old / new)}", "number")
        return Piece(f"{self.signed(100 * change / old).text}%", "number")

    def cut_set(self, cut_set: CutSet) -> Line:
        return joined(map(name, cut_set.events), " · ") or self.say("cut_sets.empty_set")

    def meaning(self, cut_set: CutSet, model: Model) -> str:
        labels = (self.label(model.events[each]) for each in cut_set.events if each in model.events)
        return self.say("separator").join(filter(None, labels))

    def case(self, case: str | None, among_cases: bool) -> Line:
        if case is not None:
            return name(case)
        return self.say("as_written") if among_cases else ""

    def outcome(self, result: RequirementResult | None, other: RequirementResult | None) -> Line:
        """`PASS 6.76e-9 <= 1e-6`, with the digits that tell it from the limit and the `other`."""
        if result is None:
            return UNKNOWN
        values = (
            requirements.value(result, self),
            self.beside(result.value, other.value if other else None),
        )
        value = max(values, key=lambda each: len(each.text))
        return [
            requirements.status(result, self),
            " ",
            value,
            " ",
            requirements.limit(result, self),
        ]

    def requirement(self, result: RequirementResult) -> Line:
        return result.label or code(result.text)

    def settings(self, model: Model, case: str | None) -> list[Block]:
        pairs = [] if case is None else [(self.say("settings.case"), self.case(case, False))]
        if model.overrides:
            pairs.append((self.say("settings.overrides"), assignments(model.overrides, self)))
        return [Facts(pairs)] if pairs else []

    def first_rows(
        self,
        columns: str,
        items: Sequence[Item],
        row: Callable[[Item], Sequence[Line]],
        most: int | None,
        out_of: int | None = None,
    ) -> list[Block]:
        """A table of the first few, and how many more there are."""
        shown = items[:most]
        rest = (len(items) if out_of is None else out_of) - len(shown)
        more = [self.paragraph("more", count=f"{rest:,}")] if rest else []
        return [*self.table(columns, shown, row), *more]
