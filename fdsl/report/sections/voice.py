"""The language, precision and length in which a report speaks."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple, Protocol, TypeVar

from fdsl.analysis.results import Bounds
from fdsl.base import numerals
from fdsl.base.diagnostics import Span
from fdsl.base.units import Unit, in_hourly_unit
from fdsl.base.wording import Language, Phrase, say_in, setting_in, translate
from fdsl.model.figure_kinds import FIGURES
from fdsl.model.types import Let, Model
from fdsl.report.document import (
    UNKNOWN,
    Block,
    Column,
    Line,
    Paragraph,
    Piece,
    Section,
    Table,
    TableKind,
    is_blank,
    joined,
)

Item = TypeVar("Item")

PAGE_ROWS = 5000
NAMES_IN_A_CELL = 12
_SORTED_BY = {"product": "probability"}
_SAYING_AS_WRITTEN = frozenset(
    (
        "as_written",
        "title.top_events_as_written",
        "column.ratio",
        "verdict.in_cases",
        "verdict.as_written",
    )
)


class Labelled(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def label(self) -> str | None: ...


class Voice(NamedTuple):
    """A `page` has pictures and more detail than text has, and an end to its longest tables.

    Of a model that is `overridden`, nothing is said to be as written. One that is `whole`, for
    a workbook, has a page's detail, but no diagram and no end to its tables.
    """

    language: Language
    digits: int
    page: bool = False
    overridden: bool = False
    whole: bool = False

    def most(self, on_a_page: int) -> int | None:
        """How many rows a table may have, or None for all."""
        return on_a_page if self.page and not self.whole else None

    def about(self, *models: Model) -> Voice:
        return self._replace(overridden=any(model.overrides for model in models))

    def say(self, key: str, /, **values: object) -> str:
        if self.overridden and key in _SAYING_AS_WRITTEN:
            key = f"overridden.{key}"
        if key.startswith("event_trees."):
            return say_in(self.language, key, **values)
        catalogue = "review" if key.startswith(("diff.", "improve.")) else "report"
        return say_in(self.language, f"{catalogue}.{key}", **values)

    def on_page(self, key: str, /, **values: object) -> str:
        """Words that plain text never needs, and so never loads."""
        return say_in(self.language, f"page.{key}", **values)

    def counted(self, key: str, count: int, /, **values: object) -> str:
        form = "one" if count == 1 else "many"
        return self.say(f"{key}.{form}", count=self.figure(count), **values)

    def message(self, text: str) -> list[str | Piece]:
        """A phrase in this language, with what stands between backticks set as code."""
        parts = translate(text, self.language).split("`")
        if len(parts) % 2 == 0:
            return ["`".join(parts)]
        return [Piece(part, "quoted") if index % 2 else part for index, part in enumerate(parts)]

    def paragraph(self, key: str, /, **values: object) -> Paragraph:
        return Paragraph(self.message(self.say(key, **values)))

    def section(self, key: str, blocks: Sequence[Block]) -> list[Block]:
        """The section, or nothing if it would be empty."""
        return [Section(key, self.say(f"title.{key}"), blocks)] if blocks else []

    def figure(self, value: float) -> str:
        return _number(value, self.digits).text

    def number(self, value: float | None) -> Piece:
        return UNKNOWN if value is None else _number(value, self.digits)

    def ratio(self, value: float | None) -> Piece:
        """A quotient that is 1 but for rounding noise reads as 1, and not as sixteen nines."""
        return self.number(1.0 if value and numerals.compared(value) == 1 else value)

    def beside(self, value: float | None, other: float | None) -> Piece:
        """A number that does not look like `other` unless it equals it."""
        if value is None or other is None:
            return self.number(value)
        return Piece(numerals.beside(value, other, self.digits), "number", value)

    def given(self, value: float | None, unlike: float | None = None) -> Piece:
        if value is None:
            return UNKNOWN
        return Piece(numerals.given(value, self.digits, unlike), "number", value)

    def value_of(self, let: Let) -> Piece:
        return hourly(self.given(let.value), let.unit)

    def quantity(self, number: Piece, unit: Unit | None) -> Piece:
        """A number in hours with its unit, and also in the `unit` that it was written in."""
        text = in_hourly_unit(number.text, unit)
        if number.value is None or unit is None:
            return number
        if not unit.is_hourly and number.style == "number":
            text += f" ({unit.after(self.given(unit.from_hours(number.value)).text)})"
        return number._replace(text=text)

    def setting(self, value: float | bool) -> Piece:
        text = setting_in(self.language, value)
        return code(text) if isinstance(value, bool) else Piece(text, "number", value)

    def share(self, value: float | None) -> Piece:
        if value is None:
            return UNKNOWN
        return Piece(numerals.percentage(value, self.digits), "share", value)

    def signed(self, change: float) -> Piece:
        return Piece(numerals.signed(change, self.digits), "number", change)

    def times(self, ratio: float | None) -> Piece:
        """A factor, which reads as ×1 only when it is."""
        if ratio is None:
            return UNKNOWN
        return Piece(f"×{self.beside(ratio, 1).text}", "number", ratio)

    def interval(self, low: float, high: float, unlike: float | None = None) -> Piece:
        ends = {"low": self.beside(low, unlike).text, "high": self.beside(high, unlike).text}
        return Piece(self.say("interval", **ends), "range", high)

    def bounds(self, proven: Bounds | None, unlike: float | None = None) -> Piece:
        if proven is None:
            return UNKNOWN
        low, high = numerals.outwards(proven.lower, proven.upper, self.digits, unlike)
        return Piece(self.say("interval", low=low, high=high), "range", proven.upper)

    def figure_title(self, text: str) -> str:
        """The title that the registry gives a figure, and the arguments that `text` has."""
        kind = text.partition("(")[0].partition(".")[0]
        title = translate(FIGURES[kind].title, self.language)
        return f"{title[:1].upper()}{title[1:]} {text.removeprefix(kind)}".rstrip()

    def label(self, defined: Labelled) -> str:
        """A user's label stays as it is; that of a common-cause event is ours to translate."""
        return translate(defined.label or "", self.language)

    def named(self, defined: Labelled) -> Piece:
        """With its label, unless that is our own, which only puts the name into words."""
        return name(defined.name, None if isinstance(defined.label, Phrase) else defined.label)

    def case(self, case: str | None, among_cases: bool = False) -> Line:
        if case is not None:
            return name(case)
        return self.say("as_written") if among_cases else ""

    def listing(self, lines: Iterable[Line]) -> list[str | Piece]:
        return joined(lines, self.say("comma"))

    def some(
        self,
        items: Collection[Item],
        show: Callable[[Item], Line],
        out_of: int | None = None,
        rest_in: tuple[str, ...] = (),
    ) -> list[str | Piece]:
        """The first few, and how many more there are. `rest_in` is the section that has them."""
        shown = [*map(show, islice(items, None if self.whole else NAMES_IN_A_CELL))]
        rest = (out_of or len(items)) - len(shown)
        words = self.say("and_more", count=rest)
        more = Piece(words, "aside", section=rest_in) if rest_in else words
        return [*self.listing(shown), *[more] * (rest > 0)]

    def table(
        self,
        columns: str,
        items: Collection[Item],
        row: Callable[[Item], Sequence[Line]],
        kind: TableKind = "plain",
    ) -> list[Block]:
        """A row for each item, without the columns that are blank throughout.

        `columns` are keys of the catalogue. One that starts with `>` holds numbers, and one that
        ends with `+` is for the page alone.
        """
        rows = [row(item) for item in islice(items, self.most(PAGE_ROWS))]
        kept = {
            index: self.column(key)
            for index, key in enumerate(columns.split())
            if (self.page or key[-1] != "+") and not all(is_blank(each[index]) for each in rows)
        }
        if not kept:
            return []
        table = Table([*kept.values()], [[each[index] for index in kept] for each in rows], kind)
        if len(rows) == len(items):
            return [table]
        cut_short = self.paragraph("rows_cut_short", shown=len(rows), count=len(items))
        return [table, cut_short._replace(tone="caution")]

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

    def column(self, key: str) -> Column:
        bare = key.strip(">+")
        return Column(bare, self.say(f"column.{bare}"), key.startswith(">"), _SORTED_BY.get(bare))


@lru_cache(maxsize=4096, typed=True)  # Like events have like figures, so most numbers repeat.
def _number(value: float, digits: int) -> Piece:
    held = min(value, 1e308) if isinstance(value, int) else value  # A count may be past any float.
    return Piece(numerals.significant(value, digits), "number", held)


def hourly(number: Piece, unit: Unit | None) -> Piece:
    """A number in hours with its unit, where there is no room for the `unit` as written too."""
    if number.value is None:
        return number
    return number._replace(text=in_hourly_unit(number.text, unit))


def name(full: str, label: str | None = None) -> Piece:
    return Piece(full, "name", label=label)


def code(text: str) -> Piece:
    return Piece(text, "code")


def place(span: Span | None) -> Line:
    return Piece(f"{span.file}:{span.cell or span.line}", "place") if span else ""
