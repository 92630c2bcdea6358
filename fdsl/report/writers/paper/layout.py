"""Each block of a Document as elements on paper, with its headings and captions numbered."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import Literal, assert_never

from fdsl.base import plain
from fdsl.base.images import POINTS_A_PIXEL
from fdsl.base.monitor import checkpoint
from fdsl.base.wording import say_in
from fdsl.report import charts
from fdsl.report.charts import strips
from fdsl.report.document import (
    Bar,
    Block,
    Chart,
    Derivation,
    Derivations,
    Diagram,
    Document,
    Entry,
    Equations,
    Facts,
    Line,
    Paragraph,
    Piece,
    Prose,
    Ranking,
    Section,
    Signatures,
    Table,
    Tiles,
    pieces,
)
from fdsl.report.writers.paper.column_widths import fitted
from fdsl.report.writers.paper.elements import (
    TABLE_TYPE,
    Caption,
    Cell,
    Drawing,
    Element,
    Figure,
    Grid,
    Heading,
    Inline,
    Room,
    Run,
    RunStyle,
    Text,
    words,
)
from fdsl.report.writers.paper.note_elements import note_elements

_CAPTION_HEIGHT = 42
_LEAD_LINE = 44  # A heading, or a row of tiles.
_CHART_SCALE = 0.62
_STRIP_SCALE = 0.5
_FACTS_TYPE = 9.0
_TILES_ACROSS = 5
_LONGEST_LEAD = 4
_LONGEST_LARGE_FIGURE = 10
_LONGEST_LEADING_TEXT = 400
_BAR_COLOURS = ("#d9733a", "#8fb2dc")
_BAR_SHARE_OF_PAGE = 0.17
_STYLES: dict[str, RunStyle] = {
    "quoted": "code",
    "range": "number",
    "share": "number",
    "place": "aside",
}


def laid_out(document: Document, room: Room) -> list[Element]:
    elements = [*_Layout(document, room).blocks(document.blocks)]
    for index, element in enumerate(elements):
        before = elements[index - 1] if index else None
        if isinstance(element, Grid | Equations) and isinstance(before, Text):
            is_short = len(words(before.content)) < _LONGEST_LEADING_TEXT
            elements[index - 1] = before._replace(leads=is_short and before.role != "legend")
        # Signatures do not stand on a page alone, where they could be put under any report.
        signed = [index - 2] if index > 1 and getattr(element, "look", "") == "form" else []
        for place in (*lead_of(elements, index), *signed):
            if isinstance(leading := elements[place], Text | Grid):
                elements[place] = leading._replace(leads=True)
    return elements


def has_own_page(entries: int) -> bool:
    """Whether a list of contents is alone on its page. The report goes on under a short one."""
    return 20 < entries < 42


def lead_of(elements: Sequence[Element], index: int) -> range:
    """Where the headings and figures are that share a page with a diagram's first sheet."""
    if isinstance(figure := elements[index], Figure) and figure.sheet == 1:
        for start in range(index - 1, max(index - _LONGEST_LEAD, 0) - 1, -1):
            if isinstance(heading := elements[start], Heading) and heading.level == 1:
                return range(start, index)
        return range(max(index - 1, 0), index)
    return range(index, index)


def height_left(elements: Sequence[Element], index: int, room: Room) -> float:
    """The height that a figure may have, beside its caption and its lead."""
    lead = (elements[place] for place in lead_of(elements, index))
    taken = sum(
        _LEAD_LINE * (len(each.rows) + 0.3 if isinstance(each, Grid) else 1) for each in lead
    )
    return max(room.height - _CAPTION_HEIGHT - taken, room.height / 2)


class _Layout:
    def __init__(self, document: Document, room: Room) -> None:
        self.language, self.room = document.language, room
        self.captions: Counter[str] = Counter()

    def blocks(
        self, blocks: Iterable[Block], number: tuple[int, ...] = (), key: str = ""
    ) -> Iterator[Element]:
        """`number` and `key` are those of the section that they stand in."""
        sections = count(1)
        for block in blocks:
            checkpoint()
            match block:
                case Section():
                    inner = (*number, next(sections))
                    yield _heading(block, inner)
                    yield from self.blocks(block.blocks, inner, block.key)
                case Entry():
                    yield Text([_strong(block.head)], leads=True)
                    yield from self.blocks(block.blocks, number)
                case Paragraph():
                    is_headline = key == "verdict" and block.tone
                    yield Text(_runs(block.text), "headline" if is_headline else "body", block.tone)
                case Prose():
                    yield from self.note(block, len(number))
                case Table():
                    yield from self.table(block)
                case Facts():
                    yield from self.facts(block, key)
                case Tiles():
                    yield self.tiles(
                        [
                            Cell([_run(x.figure, "figure"), Run("\n"), _run(x.title)], tone=x.tone)
                            for x in block.tiles
                        ]
                    )
                case Ranking():
                    yield self.ranking(block)
                case Derivations():
                    yield from map(self.derivation, block.events)
                case Chart():
                    svg = charts.svg(block.plot, self.language)
                    drawing = _drawing(svg, block.caption, _CHART_SCALE)
                    yield Figure(drawing, self.caption("figure", block.caption))
                case Diagram():
                    yield from self.diagram(block)
                case Equations():
                    yield block
                case Signatures():
                    yield self.signatures(block)
                case _:
                    assert_never(block)

    def caption(self, kind: Literal["table", "figure"], text: str) -> Caption:
        self.captions[kind] += 1
        label = say_in(self.language, f"documents.caption.{kind}")
        return Caption(kind, label, self.captions[kind], plain.for_xml(text))

    def note(self, note: Prose, under_level: int) -> Iterator[Element]:
        """A picture that is a paragraph of its own is a numbered figure."""
        for element in note_elements(note, under_level, self.room):
            match element:
                case Text([Drawing() as alone]):
                    yield Figure(alone, self.caption("figure", alone.description))
                case _:
                    yield element

    def table(self, table: Table) -> Iterator[Element]:
        aligns: list[Literal["left", "right"]]
        aligns = ["right" if each.numeric else "left" for each in table.columns]
        head = [Cell([_run(x.title)], side) for x, side in zip(table.columns, aligns, strict=True)]
        rows = [[*map(Cell, map(_runs, row), aligns)] for row in table.rows]
        if table.strips:
            ticks = _strip(strips.head(table.strips.rows[0]))
            head.append(Cell([_run(table.strips.title), Run("\n"), ticks], "center"))
            for row, strip in zip(rows, table.strips.rows, strict=True):
                row.append(Cell([_strip(strips.svg(strip))], "center"))
        foot = [*_totals(table, len(head))]
        has_head = any(each.title for each in table.columns)
        grid = fitted(head if has_head else (), rows, self.room.width, foot)
        caption = self.caption("table", table.caption) if table.caption else None
        yield grid._replace(caption=caption, leads=bool(table.strips))
        if table.strips:
            keys: list[Inline] = []
            for mark, meaning in table.strips.legend.items():
                keys += [_strip(strips.key(mark)), _run(f"\xa0{meaning}     ")]
            yield Text(keys, "legend")

    def facts(self, facts: Facts, key: str) -> Iterator[Grid]:
        if not facts.pairs:
            return
        if key == "tree":
            yield self.tiles([_tree_figure(title, value) for title, value in facts.pairs])
            return
        is_glossary = key == "methods"
        rows = [
            [Cell([_strong(title) if is_glossary else _run(title, "aside")]), Cell(_runs(value))]
            for title, value in facts.pairs
        ]
        widths = [self.room.width * share for share in (0.24, 0.76)]
        yield Grid("ruled" if is_glossary else "bare", (), rows, (), widths, _FACTS_TYPE)

    def tiles(self, cells: list[Cell]) -> Grid:
        down = -(-len(cells) // _TILES_ACROSS)
        across = -(-len(cells) // down)
        cells += [Cell((), tone="neutral")] * (across * down - len(cells))
        rows = [cells[start : start + across] for start in range(0, len(cells), across)]
        return Grid("tiles", (), rows, (), [self.room.width / across] * across, TABLE_TYPE)

    def ranking(self, ranking: Ranking) -> Grid:
        def bar(shown: Bar, colour: str) -> Cell:
            length = round(1 + shown.length * self.room.width * _BAR_SHARE_OF_PAGE, 1)
            svg = (
                f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {length} 6">'
                f'<rect width="{length}" height="6" fill="{colour}"/></svg>'
            )
            return Cell([Drawing(svg, length, 6), _run(f" {shown.figure.text}", "number")])

        head = [Cell([_run(each)]) for each in ranking.heads]
        rows = [[Cell(_runs(name)), *map(bar, bars, _BAR_COLOURS)] for name, *bars in ranking.rows]
        widths = [self.room.width * share for share in (0.42, 0.28, 0.3)]
        caption = self.caption("table", f"{ranking.caption} · {ranking.heads[0]}")
        return Grid("ruled", head, rows, (), widths, TABLE_TYPE, caption)

    def derivation(self, found: Derivation) -> Grid:
        title = [*_runs(found.event), Run("   "), *_runs(found.place), Run("\n")]
        rows = [[Cell([*title, *_runs(found.mode)], span=4, tone="neutral")]]
        for index, step in enumerate(found.steps):
            answer: list[Inline] = [_strip(strips.svg(step.strip)), Run(" ")] if step.strip else []
            answer += _runs(step.answer)
            answer += [x for flag in step.flags for x in (Run("\n"), *_runs(flag))]
            figure = Cell([_run(f"{'× ' if index else ''}{step.figure.text}")], "right")
            symbol, question = Cell([_strong(step.symbol)]), Cell(_runs(step.question))
            rows.append([symbol, question, Cell(answer), figure])
        why = [_run(found.because), Run("\n" if found.because and found.written else "")]
        product = Cell([_strong(f"= {found.product.text}")], "right")
        foot = [Cell([_strong("P")]), Cell([*why, *_runs(found.written)], span=2), product]
        widths = [self.room.width * share for share in (0.06, 0.45, 0.36, 0.13)]
        return Grid("card", (), rows, [foot], widths, TABLE_TYPE)

    def diagram(self, diagram: Diagram) -> Iterator[Figure]:
        for sheet in diagram.sheets:
            text = diagram.caption
            if (sheets := len(diagram.sheets)) > 1:
                text = say_in(
                    self.language,
                    "documents.caption.sheet",
                    caption=text,
                    number=sheet.number,
                    count=sheets,
                )
            yield Figure(_drawing(sheet.svg, text), self.caption("figure", text), sheet.number)

    def signatures(self, form: Signatures) -> Grid:
        blanks = [Cell(())] * (len(form.heads) - 1)
        rows = [[Cell([_run(role)]), *blanks] for role in form.roles]
        widths = [self.room.width / len(form.heads)] * len(form.heads)
        return Grid("form", [Cell([_run(x)]) for x in form.heads], rows, (), widths, _FACTS_TYPE)


def _heading(section: Section, number: tuple[int, ...]) -> Heading:
    subject = [_run(section.subject, "subject"), Run(" ")] if section.subject else []
    return Heading(len(number), ".".join(map(str, number)), [*subject, _run(section.title)])


def _tree_figure(title: str, value: Line) -> Cell:
    runs = _runs(value)
    text = words(each for each in runs if each.style != "aside").strip()
    figure = Run(text, "figure") if len(text) <= _LONGEST_LARGE_FIGURE else _strong(text)
    asides = (x._replace(text=f"\n{x.text}") for x in runs if x.style == "aside")
    return Cell([_run(title, "aside"), Run("\n"), figure, *asides], tone="neutral")


def _totals(table: Table, columns: int) -> Iterator[list[Cell]]:
    for index, (title, figure) in enumerate(table.totals, start=1):
        before = [each.key for each in table.columns].index("probability")
        styled = _strong if index == len(table.totals) else _run
        cells = [Cell([styled(title)], "right", before), Cell([styled(figure.text)], "right")]
        yield cells + [Cell(())] * (columns - before - 1)


def _drawing(svg: str, description: str, scale: float = POINTS_A_PIXEL) -> Drawing:
    size = re.search(r'viewBox="0 0 ([\d.]+) ([\d.]+)"', svg)
    assert size
    return Drawing(svg, float(size[1]) * scale, float(size[2]) * scale, plain.for_xml(description))


def _strip(svg: str) -> Drawing:
    return _drawing(svg, "", _STRIP_SCALE)


def _run(text: str, style: RunStyle = "plain") -> Run:
    return Run(plain.for_xml(text), style)


def _strong(text: str) -> Run:
    return Run(plain.for_xml(text), emphasis=("strong",))


def _runs(line: Line) -> list[Run]:
    runs = []
    for piece in pieces(line):
        if isinstance(piece, Piece):
            runs.append(_run(piece.text, _STYLES.get(piece.style, piece.style)))  # type: ignore[arg-type]
            runs += [_run(f" {piece.label}")] if piece.label else []
        elif piece:
            runs.append(_run(piece))
    return runs
