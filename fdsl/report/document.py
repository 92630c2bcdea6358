"""What a report is made of. The page, the Markdown and the plain text each print these."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

Tone = Literal["pass", "fail", "caution", "neutral"]
TableKind = Literal["plain", "verdict", "definitions", "cut-sets", "comparison"]
Style = Literal[
    "name", "code", "quoted", "number", "range", "share", "place", "aside", "exhibit", Tone
]


class Piece(NamedTuple):
    """Styled text. A number sorts by its `value`; a name may show its `label` on the page."""

    text: str
    style: Style
    value: float | None = None
    label: str | None = None


Line = str | Piece | list[str | Piece]

UNKNOWN = Piece("—", "number")


class Column(NamedTuple):
    key: str
    title: str
    numeric: bool = False


class Table(NamedTuple):
    """Each of the `totals` is a title under the `events` column and a figure under `probability`.

    `kind` tells the page what the rows are: `definitions` start with the name that they define,
    and `cut-sets` can be chosen. `comparison` rows are in an order that sorting would spoil.
    A `verdict` is read whole on a narrow screen, with no scrolling sideways.
    """

    columns: Sequence[Column]
    rows: Sequence[Sequence[Line]]
    kind: TableKind = "plain"
    totals: Sequence[tuple[str, Piece]] = ()


class Paragraph(NamedTuple):
    text: Line
    tone: Tone | None = None


class Facts(NamedTuple):
    pairs: Sequence[tuple[str, Line]]


class Prose(NamedTuple):
    """A user's note."""

    markdown: str


class Exhibit(NamedTuple):
    """Something that only the page can show, such as the diagram of the tree `subject`."""

    kind: str
    subject: str = ""
    detail: str = ""


class Section(NamedTuple):
    """`subject` is the tree or assessment that it is about."""

    key: str
    title: str
    blocks: Sequence[Block]
    subject: str | None = None


Block = Table | Paragraph | Facts | Prose | Exhibit | Section


def pieces(line: Line) -> list[str | Piece]:
    return line if isinstance(line, list) else [line]


def joined(lines: Iterable[Line], separator: str) -> list[str | Piece]:
    return [piece for line in lines for piece in (separator, *pieces(line))][1:]


def is_blank(line: Line) -> bool:
    return not line or line is UNKNOWN


def without_exhibits(blocks: Iterable[Block]) -> list[Block]:
    """The blocks that text can show. A section left with nothing in it goes too."""
    kept: list[Block] = []
    for block in blocks:
        if isinstance(block, Section):
            if inner := without_exhibits(block.blocks):
                kept.append(block._replace(blocks=inner))
        elif not isinstance(block, Exhibit):
            kept.append(block)
    return kept
