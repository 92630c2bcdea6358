"""A note's Markdown as headings, paragraphs, lists, tables, quotations, code and pictures."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

from markdown_it.tree import SyntaxTreeNode

from fdsl.base import plain
from fdsl.base.images import Image
from fdsl.report.document import Prose
from fdsl.report.drawing.user_images import as_svg
from fdsl.report.writers.notes import note_tokens
from fdsl.report.writers.paper.column_widths import fitted
from fdsl.report.writers.paper.elements import (
    INDENT,
    Cell,
    Code,
    Drawing,
    Element,
    Grid,
    Heading,
    Inline,
    Items,
    Quote,
    Room,
    Rule,
    Run,
    Text,
)

DEEPEST_INDENT = 8
_PICTURE_SHARE = 0.75  # Of a page's height, or of a column's width.
_ALIGNS: dict[object, Literal["left", "right", "center"]] = {
    "text-align:right": "right",
    "text-align:center": "center",
}


def note_elements(note: Prose, under_level: int, room: Room) -> list[Element]:
    """`room` is what the note's tables and pictures may take."""
    return _elements(SyntaxTreeNode(note_tokens(note.markdown, under_level, note.images)), room, 0)


def drawing_of(image: Image, description: str = "") -> Drawing:
    bitmap = None if image.is_svg else image
    return Drawing(as_svg(image), image.width, image.height, description, bitmap)


def _elements(parent: SyntaxTreeNode, room: Room, depth: int) -> list[Element]:
    return [each for node in parent.children for each in _element(node, room, depth)]


def _element(node: SyntaxTreeNode, room: Room, depth: int) -> Iterator[Element]:
    indented = room._replace(width=room.width - INDENT)
    match node.type:
        case "paragraph":
            yield Text(_content(node, room))
        case "heading":
            yield Heading(
                int(node.tag[1]), "", [x for x in _content(node, room) if isinstance(x, Run)]
            )
        case "blockquote" | "bullet_list" | "ordered_list" | "list_item" if depth == DEEPEST_INDENT:
            yield from _elements(node, room, depth)
        case "blockquote":
            yield Quote(_elements(node, indented, depth + 1))
        case "bullet_list" | "ordered_list":
            start = int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None
            yield Items(start, [_elements(x, indented, depth + 1) for x in node.children])
        case "table":
            yield _table(node, room)
        case "hr":
            yield Rule()
        case _:
            lines = node.content.rstrip("\n").expandtabs(4).split("\n")
            yield Code("\n".join(map(plain.for_xml, lines)))


def _table(node: SyntaxTreeNode, room: Room) -> Grid:
    def cell(found: SyntaxTreeNode) -> Cell:
        width = room.width / len(found.siblings) * _PICTURE_SHARE
        return Cell(
            _content(found, Room(width, room.height / 2)),
            _ALIGNS.get(found.attrs.get("style"), "left"),
        )

    head, *rows = ([*map(cell, row.children)] for part in node.children for row in part.children)
    return fitted(head, rows, room.width)


def _content(parent: SyntaxTreeNode, room: Room) -> list[Inline]:
    inline, height = _runs(parent, Run("")), room.height * _PICTURE_SHARE
    return [x.within(room.width, height) if isinstance(x, Drawing) else x for x in inline]


def _runs(parent: SyntaxTreeNode, around: Run) -> Iterator[Inline]:
    """`around` has the emphasis and the link that are in force."""
    for node in parent.children:
        match node.type:
            case "inline":
                yield from _runs(node, around)
            case "strong" | "em" | "s":
                emphasis = dict.fromkeys((*around.emphasis, node.type))
                yield from _runs(node, around._replace(emphasis=tuple(emphasis)))
            case "link":
                yield from _runs(node, around._replace(link=str(node.attrs["href"])))
            case "image":
                yield drawing_of(node.meta["image"], plain.for_xml(node.content))
            case "hardbreak":
                yield Run("\n")
            case "softbreak":
                yield around._replace(text="" if _is_within_chinese(node) else " ")
            case "code_inline":
                yield around._replace(text=plain.for_xml(node.content), style="code")
            case _:
                yield around._replace(text=plain.for_xml(node.content))


def _is_within_chinese(line_end: SyntaxTreeNode) -> bool:
    """Chinese has no spaces, so the end of a line does not become one."""
    before, after = (
        each.content if each and each.type == "text" else ""
        for each in (line_end.previous_sibling, line_end.next_sibling)
    )
    return plain.width(before[-1:] + after[:1]) == 4
