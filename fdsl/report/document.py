"""What a report says, as data that belongs to no format. Every writer prints a `Document`.

All text is in the document's language and unescaped, but for the phrases inside a `Plot`.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from fdsl.base.wording import Language

if TYPE_CHECKING:
    from fdsl.base.equations import Equation

if TYPE_CHECKING:  # A text report does not pay for loading them.
    from fdsl.base.images import Image
    from fdsl.base.plots import Plot

Tone = Literal["pass", "fail", "caution", "neutral"]
TableKind = Literal["plain", "verdict", "definitions", "cut-sets", "comparison"]
Style = Literal["name", "code", "quoted", "number", "range", "share", "place", "aside", Tone]
MarkKind = Literal["point", "band", "bounds", "whisker", "limit", "limited"]


class Mark(NamedTuple):
    """One value on a strip, or the values from `at` to `to`."""

    kind: MarkKind
    at: float
    to: float | None = None


class Strip(NamedTuple):
    """A logarithmic scale as high as a line of text. It only pictures the figures beside it."""

    low: float
    high: float
    marks: Sequence[Mark] = ()
    has_ticks: bool = False


class Piece(NamedTuple):
    """Styled text. A number keeps its unrounded `value`, and a name may have a `label`.

    `section` is the keys and subjects that lead to where the rest of a short list is.
    """

    text: str
    style: Style
    value: float | None = None
    label: str | None = None
    section: tuple[str, ...] = ()


Line = str | Piece | list[str | Piece]

UNKNOWN = Piece("—", "number")


class Column(NamedTuple):
    """`key` says what the column holds, in any language. Columns with no titles have no head.

    A column that sets out a calculation is `sorted_by` the column that has its result.
    """

    key: str
    title: str
    numeric: bool = False
    sorted_by: str | None = None


class Strips(NamedTuple):
    """A last column of strips on one scale, a strip for each row, and what their marks mean."""

    title: str
    rows: Sequence[Strip]
    legend: Mapping[MarkKind, str]


class Table(NamedTuple):
    """Each of the `totals` is a title under the `events` column and a figure under `probability`.

    `kind` says what the rows are: `definitions` start with the name that they define, and
    `cut-sets` name their events. `comparison` rows are in an order that sorting would spoil.
    A `verdict` is read whole on a narrow screen, with no scrolling sideways.
    """

    columns: Sequence[Column]
    rows: Sequence[Sequence[Line]]
    kind: TableKind = "plain"
    totals: Sequence[tuple[str, Piece]] = ()
    strips: Strips | None = None
    caption: str = ""


class Paragraph(NamedTuple):
    text: Line
    tone: Tone | None = None


class Facts(NamedTuple):
    pairs: Sequence[tuple[str, Line]]


class Prose(NamedTuple):
    """A user's note. `images` are those of its pictures that can be shown, by their address."""

    markdown: str
    images: Mapping[str, "Image"] = {}


class Entry(NamedTuple):
    """A line with blocks set close under it, as in a dictionary."""

    head: str
    blocks: Sequence["Block"]
    indented: bool = True


class Tile(NamedTuple):
    """A count at the head of the verdict. `section` is the keys that lead to its details."""

    title: str
    figure: str
    tone: Tone
    section: tuple[str, ...]


class Tiles(NamedTuple):
    tiles: Sequence[Tile]


class Bar(NamedTuple):
    """`length` runs from 0 to 1."""

    figure: Piece
    length: float


class Ranking(NamedTuple):
    """The leading events, each with a bar for its share and one for the rise that it can cause."""

    heads: tuple[str, str, str]
    rows: Sequence[tuple[Piece, Bar, Bar]]
    caption: str = ""


class Step(NamedTuple):
    """One factor of a derivation: what the handbook asks, the answer, and the resulting figure."""

    symbol: str
    question: Line
    answer: Line
    figure: Piece
    strip: Strip | None = None
    flags: Sequence[Piece] = ()


class Derivation(NamedTuple):
    """A handbook event's probability, factor by factor. `written` is its source, if that helps."""

    event: Piece
    place: Line
    mode: Line
    steps: Sequence[Step]
    because: str
    product: Piece
    written: Line


class Derivations(NamedTuple):
    events: Sequence[Derivation]


class Chart(NamedTuple):
    plot: "Plot"
    caption: str = ""


class Equations(NamedTuple):
    """Those that are `displayed` stand out, centred. The others run on and break like text."""

    lines: Sequence["Equation"]
    displayed: bool = True


class Sheet(NamedTuple):
    """One page of a diagram. `root` names the gate at its head, and `id` is its `svg`'s."""

    number: int
    root: str
    width: int
    height: int
    svg: str
    id: str


class Diagram(NamedTuple):
    tree: str
    sheets: Sequence[Sheet]
    caption: str = ""
    of_event_tree: bool = False


class Signatures(NamedTuple):
    """A form with a row for each role, to be filled in by hand."""

    heads: Sequence[str]
    roles: Sequence[str]


class Section(NamedTuple):
    """`subject` is the tree or assessment that it is about."""

    key: str
    title: str
    blocks: Sequence["Block"]
    subject: str | None = None


Picture = Tiles | Ranking | Derivations | Chart | Diagram | Signatures
"""The blocks that plain text leaves out."""
Block = Section | Table | Paragraph | Facts | Prose | Entry | Equations | Picture


class Cover(NamedTuple):
    """`identity` has the title and words of the notes `document` and `revision`, where given.

    `notes` has the words of every note by its title, to fill the fields of a template.
    """

    kind: str
    name: str
    identity: Mapping[str, tuple[str, str]]
    notes: Mapping[str, str] = {}


class RunningHeads(NamedTuple):
    """What stands in the margins of every printed page, beside its number."""

    top_left: str
    top_right: str
    bottom_left: str


class Trigger(NamedTuple):
    """When `cause` occurs, and the event `chance` if there is one, `dependants` occur too."""

    cause: str
    chance: str | None
    dependants: Sequence[str]


class Document(NamedTuple):
    """An `excerpt` is pasted among other text, so its headings begin one level down.

    `members` are those that each common-cause event fails. By those and the `triggers`, a cut set
    is found in a diagram.
    """

    title: str
    language: Language
    blocks: Sequence[Block]
    excerpt: bool = False
    cover: Cover | None = None
    running_heads: RunningHeads | None = None
    members: Mapping[str, Sequence[str]] = {}
    triggers: Sequence[Trigger] = ()


def walk(blocks: Iterable[Block]) -> Iterator[Block]:
    """Every block, each before those inside it."""
    for block in blocks:
        yield block
        if isinstance(block, Section | Entry):
            yield from walk(block.blocks)


def pieces(line: Line) -> list[str | Piece]:
    return line if isinstance(line, list) else [line]


def joined(lines: Iterable[Line], separator: str) -> list[str | Piece]:
    return [piece for line in lines for piece in (separator, *pieces(line))][1:]


def is_blank(line: Line) -> bool:
    return not line or (
        isinstance(line, Piece) and line.text == UNKNOWN.text and line.value is None
    )


def without_pictures(blocks: Iterable[Block]) -> list[Block]:
    """The blocks that text can show. A section left with nothing in it goes too."""
    kept: list[Block] = []
    for block in blocks:
        if isinstance(block, Section):
            if inner := without_pictures(block.blocks):
                kept.append(block._replace(blocks=inner))
        elif not isinstance(block, Picture):
            kept.append(block)
    return kept
