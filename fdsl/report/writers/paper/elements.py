"""What stands on a sheet of paper. Lengths are in points, and text holds no control character."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from fdsl.base.images import Image
from fdsl.report.document import Equations, Tone

INDENT = 18
TABLE_TYPE = 8.0
CELL_PADDING = 3.5
GAP = 6
_SURELY_FITS_A_PAGE = 300

RunStyle = Literal["plain", "name", "code", "number", "aside", "subject", "figure", Tone]
Emphasis = Literal["strong", "em", "s"]


class Room(NamedTuple):
    """The part of a page that is inside its margins."""

    width: float
    height: float


class Run(NamedTuple):
    """A line feed in the text breaks the line."""

    text: str
    style: RunStyle = "plain"
    emphasis: tuple[Emphasis, ...] = ()
    link: str = ""


class Drawing(NamedTuple):
    """A note's `bitmap` is inside the `svg` too."""

    svg: str
    width: float
    height: float
    description: str = ""
    bitmap: Image | None = None

    def within(self, width: float, height: float) -> Drawing:
        scale = min(1, width / self.width, height / self.height)
        return self._replace(width=self.width * scale, height=self.height * scale)


Inline = Run | Drawing


class Heading(NamedTuple):
    """A heading inside a note has no `number`."""

    level: int
    number: str
    content: Sequence[Run]

    @property
    def is_in_contents(self) -> bool:
        return bool(self.number) and self.level <= 2


class Text(NamedTuple):
    """A paragraph. One that `leads` stays on the page of what follows it."""

    content: Sequence[Inline]
    role: Literal["body", "legend", "headline"] = "body"
    tone: Tone | None = None
    leads: bool = False


class Caption(NamedTuple):
    kind: Literal["table", "figure"]
    label: str
    number: int
    text: str


class Cell(NamedTuple):
    content: Sequence[Inline]
    align: Literal["left", "right", "center"] = "left"
    span: int = 1
    tone: Tone | None = None


Look = Literal["ruled", "bare", "tiles", "card", "form"]


class Grid(NamedTuple):
    """A table. Its `head` is repeated on every page, and its `foot` is set under a rule.

    A column of words that follows one of figures is `set_apart` from it by a `GAP`.
    """

    look: Look
    head: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    foot: Sequence[Sequence[Cell]]
    widths: Sequence[float]
    type_size: float
    caption: Caption | None = None
    leads: bool = False
    set_apart: Sequence[int] = ()

    @property
    def all_rows(self) -> list[Sequence[Cell]]:
        return [*([self.head] if self.head else []), *self.rows, *self.foot]

    @property
    def is_short(self) -> bool:
        """Whether it is better kept on one page."""
        if len(self.rows) > 8:
            return False
        longest = (max(len(words(cell.content)) for cell in row) for row in self.all_rows)
        return sum(longest) <= 2 * _SURELY_FITS_A_PAGE


class Figure(NamedTuple):
    """`drawing` has its natural size. A diagram's `sheet`s count from 1, and a chart has 0."""

    drawing: Drawing
    caption: Caption
    sheet: int = 0


class Items(NamedTuple):
    """A list, numbered from `start`, or with bullets."""

    start: int | None
    items: Sequence[Sequence[Element]]


class Quote(NamedTuple):
    elements: Sequence[Element]


class Code(NamedTuple):
    text: str


class Rule(NamedTuple):
    pass


Element = Heading | Text | Grid | Figure | Equations | Items | Quote | Code | Rule


def words(content: Iterable[Inline]) -> str:
    return "".join(each.text for each in content if isinstance(each, Run))


def may_split(row: Iterable[Cell]) -> bool:
    """Whether it may run over to the next page."""
    return any(len(words(cell.content)) > _SURELY_FITS_A_PAGE for cell in row)


def drawings(elements: Iterable[Element]) -> Iterator[Drawing]:
    for element in elements:
        if isinstance(element, Figure):
            yield element.drawing
        elif isinstance(element, Text):
            yield from (each for each in element.content if isinstance(each, Drawing))
        elif isinstance(element, Grid):
            content = (each for row in element.all_rows for cell in row for each in cell.content)
            yield from (each for each in content if isinstance(each, Drawing))
        elif isinstance(element, Items):
            yield from drawings(each for item in element.items for each in item)
        elif isinstance(element, Quote):
            yield from drawings(element.elements)
