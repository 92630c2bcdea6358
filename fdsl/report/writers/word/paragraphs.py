"""The report's elements as the body of a Word file, and the list of its contents."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple, assert_never

from docx.document import Document as WordFile

from fdsl.report.document import Equations
from fdsl.report.writers.paper.elements import (
    INDENT,
    Caption,
    Code,
    Element,
    Figure,
    Grid,
    Heading,
    Items,
    Quote,
    Room,
    Rule,
    Text,
    drawings,
    words,
)
from fdsl.report.writers.paper.layout import has_own_page, height_left, lead_of
from fdsl.report.writers.word import omml
from fdsl.report.writers.word.page_setup import PageSetup
from fdsl.report.writers.word.runs import Runs
from fdsl.report.writers.word.word_styles import Styles
from fdsl.report.writers.word.word_tables import table
from fdsl.report.writers.word.word_xml import (
    FIELD_END,
    TWIPS,
    field,
    field_start,
    for_word_alone,
    paragraph,
    run,
    value,
)

_CONTENTS = r'TOC \o "1-2" \h \z'
_WORTH_TURNING = 1.25
_POINTS_A_CHARACTER = 8
_KEEP, _NEW_PAGE, _TAB = "<w:keepNext/>", "<w:pageBreakBefore/>", "<w:r><w:tab/></w:r>"
_FLUSH = '<w:ind w:firstLineChars="0" w:firstLine="0"/>'
_RULE = '<w:pBdr><w:bottom w:val="single" w:sz="4" w:color="D9DEE4"/></w:pBdr>'


class _Nesting(NamedTuple):
    """Where in a note's lists and quotations a paragraph stands."""

    style: str = "BodyText"
    depth: int = 0

    @property
    def indent(self) -> str:
        return f'<w:ind w:left="{self.depth * INDENT * TWIPS}"/>' if self.depth else ""


class Body:
    def __init__(
        self, file: WordFile, styles: Styles, setup: PageSetup, elements: Sequence[Element]
    ) -> None:
        self.styles, self.setup, self.elements = styles, setup, [*elements]
        self.turned = self._fit_figures()
        self.runs = Runs(file, styles, drawings(elements))
        taken = map(int, file.element.xpath("//w:bookmarkStart/@w:id"))
        self.bookmarks = count(max(taken, default=0) + 1)
        self.listed: list[tuple[Heading, str]] = []

    def _fit_figures(self) -> set[int]:
        """Gives the places of the elements on turned pages: sheets that are much larger there."""
        turned: set[int] = set()

        def fitted(figure: Figure, index: int, room: Room) -> Figure:
            height = height_left(self.elements, index, room)
            return figure._replace(drawing=figure.drawing.within(room.width, height))

        for index, element in enumerate(self.elements):
            if isinstance(element, Figure):
                rooms = self.setup.room, self.setup.turned_room
                upright, sideways = (fitted(element, index, room) for room in rooms)
                gain = sideways.drawing.width / upright.drawing.width
                turns = element.sheet and gain >= _WORTH_TURNING
                self.elements[index] = sideways if turns else upright
                turned.update((*lead_of(self.elements, index), index) if turns else ())
        return turned

    def report(self) -> str:
        sheets = (i for i, x in enumerate(self.elements) if isinstance(x, Figure) and x.sheet)
        new_pages, written = {lead_of(self.elements, each).start for each in sheets}, []
        for index, element in enumerate(self.elements):
            is_turned = index in self.turned
            if is_turned != (index - 1 in self.turned):
                written.append(
                    self.paragraph("AfterTable", "", self.setup.section_end(not is_turned))
                )
                written += self.element(element, _Nesting())
            else:
                written += self.element(element, _Nesting(), _NEW_PAGE * (index in new_pages))
            following = next(iter(self.elements[index + 1 : index + 2]), None)
            # Two tables with no paragraph between them would become one.
            if isinstance(element, Grid) and not isinstance(following, Heading | Text):
                written.append(self.paragraph("AfterTable", "", _KEEP * element.leads))
        if len(self.elements) - 1 in self.turned:
            written.append(self.paragraph("AfterTable", "", self.setup.section_end(turned=True)))
        return "".join(written)

    def contents(self, title: str, *, starts_page: bool, may_end_page: bool) -> str:
        """Of the headings that `report` wrote.

        Word numbers the pages as it opens the file. LibreOffice does so only for references that
        are outside a contents field, so the field itself is hidden from it.
        """
        lines = [self.paragraph("TOCHeading", run(title), _NEW_PAGE * starts_page)]
        for index, (heading, bookmark) in enumerate(self.listed):
            stops = (
                f'<w:tabs><w:tab w:val="left" w:pos="{440 if heading.level == 1 else 1060}"/>'
                '<w:tab w:val="right" w:leader="dot"'
                f' w:pos="{round(self.setup.room.width * TWIPS)}"/></w:tabs>'
            )
            entry = run(heading.number) + _TAB + run(words(heading.content)) + _TAB
            entry += field(rf"PAGEREF {bookmark} \h", run(" "))
            entry = f'<w:hyperlink w:anchor="{bookmark}">{entry}</w:hyperlink>'
            start = "" if index else for_word_alone(field_start(_CONTENTS))
            lines.append(self.paragraph(f"TOC{heading.level}", start + entry, stops))
        end = for_word_alone(FIELD_END) if self.listed else ""
        turn = '<w:r><w:br w:type="page"/></w:r>' * (
            may_end_page and has_own_page(len(self.listed))
        )
        lines.append(self.paragraph("AfterTable", end + turn))
        return "".join(lines)

    def paragraph(self, style: str, content: str, properties: str = "") -> str:
        return paragraph(self.styles[style], content, properties)

    def element(self, element: Element, nesting: _Nesting, start: str = "") -> Iterator[str]:
        """`start` is what its first paragraph has: a new page, or the number of a list's item."""
        match element:
            case Heading():
                yield self.heading(element, start)
            case Text():
                yield self.text(element, nesting, start)
            case Grid():
                yield self.caption(element.caption, _KEEP + _FLUSH) if element.caption else ""
                yield table(element, self.runs, self.styles, nesting.depth * INDENT)
                yield self.paragraph("AfterTable", "") if nesting.depth else ""
            case Figure():
                yield self.paragraph("Figure", self.runs([element.drawing]), start)
                yield self.caption(element.caption, _FLUSH + value("jc", "center"))
            case Equations(lines, True):
                yield from (self.paragraph("Equation", omml.displayed(each)) for each in lines)
            case Equations():
                width = int(self.setup.room.width / _POINTS_A_CHARACTER)
                for line in element.lines:
                    yield self.paragraph("RunningEquation", omml.running(line, width))
            case Items():
                yield from self.items(element, _Nesting("ListParagraph", nesting.depth + 1))
            case Quote():
                for each in element.elements:
                    yield from self.element(each, _Nesting("Quote", nesting.depth + 1))
            case Code():
                yield self.paragraph("CodeBlock", run(element.text), nesting.indent)
            case Rule():
                yield self.paragraph("AfterTable", "", _RULE + nesting.indent)
            case _:
                assert_never(element)

    def heading(self, heading: Heading, start: str) -> str:
        content = self.runs(heading.content)
        own_list = self.styles.heading_lists.get(heading.level)
        if heading.is_in_contents:
            number = next(self.bookmarks)
            self.listed.append((heading, name := f"_Toc9{number:08}"))
            mark = f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>'
            content = f'{mark}{content}<w:bookmarkEnd w:id="{number}"/>'
        if not heading.number:
            numbering = _numbered(0, 0)
        else:
            numbering = _numbered(own_list, heading.level - 1) if own_list else ""
        return self.paragraph(f"Heading{min(heading.level, 6)}", content, start + numbering)

    def text(self, text: Text, nesting: _Nesting, number: str) -> str:
        style = "Legend" if text.role == "legend" else nesting.style
        large = "<w:b/>" + value("sz", 23) if text.role == "headline" else ""
        return self.paragraph(
            f"Callout{text.tone.title()}" if text.tone else style,
            self.runs(text.content, large),
            _KEEP * text.leads + (number or nesting.indent),
        )

    def caption(self, caption: Caption, properties: str) -> str:
        label = value("rStyle", self.styles["RunLabel"])
        number = field(rf"SEQ {caption.label} \* ARABIC", run(str(caption.number), label))
        content = run(f"{caption.label} ", label) + number + run(f"\u2002{caption.text}")
        return self.paragraph("Caption", content, properties)

    def items(self, items: Items, nesting: _Nesting) -> Iterator[str]:
        number = _numbered(self.styles.new_list(items.start), nesting.depth - 1)
        for item in items.items:
            first, *rest = item if item and isinstance(item[0], Text) else (Text(()), *item)
            yield from self.element(first, nesting, number)
            for each in rest:
                yield from self.element(each, nesting)


def _numbered(list_id: int, level: int) -> str:
    return f"<w:numPr>{value('ilvl', level)}{value('numId', list_id)}</w:numPr>"
