"""An event tree's diagram: a column for each barrier, success upwards, and the ends at the right.

Each sheet stands alone. It draws its paths from the initiating event, under their own columns.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from fdsl.base.monitor import checkpoint
from fdsl.base.wording import Language, say_in
from fdsl.report.document import Sheet
from fdsl.report.drawing import markup
from fdsl.report.drawing.markup import ACCENT, BOLD, END, MUTED, START, escaped
from fdsl.report.drawing.text import LINE, shortened, width, wrapped

PATHS_ON_A_SHEET = 22
_MARGIN, _PADDING, _ROW = 12, 6, 36
_WIDEST_COLUMN, _NARROWEST_COLUMN, _ROOM_FOR_COLUMNS = 120, 72, 600
_WIDEST_END, _NARROWEST_SHEET = 220, 520
_LABEL_LINES, _NAME_LINES = 4, 2
_HEAD_FILL = "#f3f6fb"


class Heading(NamedTuple):
    """`link` is the id of what it leads to."""

    name: str
    label: str
    link: str | None = None


class Turn(NamedTuple):
    column: int
    barrier: str
    fails: bool


class Route(NamedTuple):
    turns: tuple[Turn, ...]
    end: Heading
    figures: tuple[str, ...]


class Chart(NamedTuple):
    """`titles` are those of the routes' figures, and `notes` stand at the foot of every sheet."""

    start: Heading
    columns: Sequence[Heading]
    titles: Sequence[str]
    routes: Sequence[Route]
    notes: Sequence[str]


def event_tree_sheets(chart: Chart, title: str, language: Language, id_prefix: str) -> list[Sheet]:
    count = max(-(-len(chart.routes) // PATHS_ON_A_SHEET), 1)
    cuts = [len(chart.routes) * number // count for number in range(count + 1)]
    sheets = []
    for number in range(1, count + 1):
        checkpoint()
        part = chart._replace(routes=chart.routes[cuts[number - 1] : cuts[number]])
        page = say_in(language, "diagram.sheet_of", number=number, count=count)
        across, down, body = _Painter(part, language).paint(title, page)
        name = f"{markup.safe_id(id_prefix)}s{number}"
        attributes = (
            f'class="sheet" id="{name}" role="group" aria-label="{escaped(title)} · {page}"'
        )
        drawn = markup.canvas(across, down, attributes, body)
        sheets.append(Sheet(number, chart.start.name, across, down, drawn, name))
    return sheets


class _Painter:
    def __init__(self, chart: Chart, language: Language) -> None:
        self.chart, self.language = chart, language
        used = sorted({turn.column for route in chart.routes for turn in route.turns})
        fitting = _ROOM_FOR_COLUMNS // (len(used) + 1)
        self.pitch = min(max(fitting, _NARROWEST_COLUMN), _WIDEST_COLUMN)
        self.left = {column: _MARGIN + at * self.pitch for at, column in enumerate(used, 1)}
        self.right = _MARGIN + (len(used) + 1) * self.pitch
        self.lines: list[str] = []
        self.words: list[str] = []

    def say(self, key: str) -> str:
        return say_in(self.language, f"event_trees.{key}")

    def paint(self, title: str, page: str) -> tuple[int, int, str]:
        chart, routes = self.chart, self.chart.routes
        ends = [Heading(self.say("column.sequence"), ""), *(route.end for route in routes)]
        wanted = max(max(width(end.name, bold=True), width(end.label)) for end in ends)
        edges = [self.right + int(min(wanted, _WIDEST_END)) + 2 * _PADDING + 1]
        for at, heading in enumerate(chart.titles):
            widest = max([width(heading, bold=True), *(width(each.figures[at]) for each in routes)])
            edges.append(edges[-1] + int(widest) + 3 * _PADDING)
        across = max(edges[-1] + _MARGIN, _NARROWEST_SHEET)
        top, head = self._head(edges)
        bottom = top + _ROW * len(routes) + _PADDING
        guides = "".join(f"M{x} {top}V{bottom}" for x in (*self.left.values(), self.right))
        rows = [top + _ROW * at + _ROW * 2 // 3 for at in range(len(routes))]
        if routes:
            self._branch(list(zip(rows, routes, strict=True)), 0, _MARGIN)
        ends_drawn = "".join(self._end(*each, edges) for each in zip(rows, routes, strict=True))
        down = self._foot(title, page, bottom, across)
        body = (
            f'{head}<path d="{guides}" fill="none" stroke-opacity=".15"/>'
            f'<path class="paths" d="{"".join(self.lines)}" fill="none" stroke-width="1.5"'
            f' stroke-linecap="square"/>{ends_drawn}{markup.words(self.words)}'
        )
        return across, down, body

    def _head(self, edges: list[int]) -> tuple[int, str]:
        """Where the headings end, and their boxes."""
        room = self.pitch - _PADDING
        headings = {_MARGIN: self.chart.start}
        headings |= {x: self.chart.columns[column] for column, x in self.left.items()}
        texts = {
            x: [("label", line, "") for line in wrapped(each.label, room, _LABEL_LINES)]
            + [("name", line, BOLD) for line in wrapped(each.name, room, _NAME_LINES, True)]
            for x, each in headings.items()
        }
        height = LINE * max(1, *map(len, texts.values())) + 2 * _PADDING
        baseline, boxes = _MARGIN + height - _PADDING - 3, []

        def box(x: int, across: int) -> str:
            place = f'x="{x}" y="{_MARGIN}" width="{across}" height="{height}"'
            return f'<rect class="box" {place} fill="{_HEAD_FILL}"/>'

        for x, heading in headings.items():
            lines = [
                markup.text(role, x + self.pitch // 2, baseline - LINE * up, line, style)
                for up, (role, line, style) in enumerate(reversed(texts[x]))
            ]
            boxes.append(_linked(heading, box(x, self.pitch) + markup.words(lines[::-1])))
        titles = [
            markup.text(
                "title", self.right + _PADDING, baseline, self.say("column.sequence"), START + BOLD
            )
        ]
        for x, title in zip(edges[1:], self.chart.titles, strict=True):
            titles.append(markup.text("title", x - _PADDING, baseline, title, END + BOLD))
        boxes.append(box(self.right, edges[-1] - self.right) + markup.words(titles))
        return _MARGIN + height, "".join(boxes)

    def _branch(self, routes: list[tuple[int, Route]], depth: int, start: int) -> int:
        """Draws routes that agree up to `depth`, from `start` on. Returns where they come in."""
        ahead = [self.left[route.turns[depth].column] for _, route in routes if route.turns[depth:]]
        is_fork = len(routes) > 1 or ahead
        fork = max(min(ahead, default=self.right - _PADDING), start) if is_fork else self.right
        heights = []
        for turns, group in groupby(routes, lambda each: each[1].turns[depth : depth + 1]):
            if not turns:
                ended = [y for y, _ in group]
                self.lines += [f"M{fork} {y}H{self.right}" for y in ended]
                heights += ended
                continue
            heights.append(y := self._branch([*group], depth + 1, fork))
            [(column, _, fails)] = turns
            word = self.say("failure" if fails else "success")
            style = START + (f' fill="{ACCENT}"' if fails else MUTED)
            self.words.append(
                markup.text("state", self.left[column] + _PADDING, y - 5, word, style)
            )
        middle = (heights[0] + heights[-1]) // 2
        self.lines.append(f"M{start} {middle}H{fork}M{fork} {heights[0]}V{heights[-1]}")
        return middle

    def _end(self, y: int, route: Route, edges: list[int]) -> str:
        end, x = route.end, self.right + _PADDING
        name = shortened(end.name, _WIDEST_END, bold=True)
        lines = [markup.text("name", x, y - 3 if end.label else y + 4, name, START + BOLD)]
        if end.label:
            lines.append(markup.text("label", x, y + 11, shortened(end.label, _WIDEST_END), START))
        for edge, figure in zip(edges[1:], route.figures, strict=True):
            lines.append(markup.text("figure", edge - _PADDING, y + 4, figure, END))
        return _linked(end, markup.words(lines))

    def _foot(self, title: str, page: str, top: int, across: int) -> int:
        """Returns the height of the sheet."""
        room = across - 2 * _MARGIN
        lines = [line for note in self.chart.notes for line in wrapped(note, room, 3)]
        lines += wrapped(title, room - width(page) - _MARGIN, 3)
        for at, line in enumerate(lines, 1):
            y = top + _PADDING + LINE * at
            self.words.append(markup.text("caption", _MARGIN, y, line, START + MUTED))
        self.words.append(markup.text("caption", across - _MARGIN, y, page, END + MUTED))
        return y + _MARGIN


def _linked(heading: Heading, drawn: str) -> str:
    drawn = f"<title>{escaped(f'{heading.name} {heading.label}'.strip())}</title>{drawn}"
    return f'<a href="#{escaped(heading.link)}">{drawn}</a>' if heading.link else f"<g>{drawn}</g>"
