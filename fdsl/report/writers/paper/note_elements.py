"""A note's Markdown as headings, paragraphs, lists, tables, quotations and code."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

from markdown_it.tree import SyntaxTreeNode

from fdsl.base import plain
from fdsl.report.writers.notes import note_tokens
from fdsl.report.writers.paper.column_widths import fitted
from fdsl.report.writers.paper.elements import (
    INDENT,
    Cell,
    Code,
    Element,
    Grid,
    Heading,
    Items,
    Quote,
    Rule,
    Run,
    Text,
)

DEEPEST_INDENT = 8
_ALIGNS: dict[object, Literal["left", "right", "center"]] = {
    "text-align:right": "right",
    "text-align:center": "center",
}


def note_elements(markdown: str, under_level: int, room: float) -> list[Element]:
    """`room` is the width that the note's tables take."""
    return _elements(SyntaxTreeNode(note_tokens(markdown, under_level)), room, 0)


def _elements(parent: SyntaxTreeNode, room: float, depth: int) -> list[Element]:
    return [each for node in parent.children for each in _element(node, room, depth)]


def _element(node: SyntaxTreeNode, room: float, depth: int) -> Iterator[Element]:
    match node.type:
        case "paragraph":
            yield Text([*_runs(node, Run(""))])
        case "heading":
            yield Heading(int(node.tag[1]), "", [*_runs(node, Run(""))])
        case "blockquote" | "bullet_list" | "ordered_list" | "list_item" if depth == DEEPEST_INDENT:
            yield from _elements(node, room, depth)
        case "blockquote":
            yield Quote(_elements(node, room - INDENT, depth + 1))
        case "bullet_list" | "ordered_list":
            start = int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None
            yield Items(start, [_elements(x, room - INDENT, depth + 1) for x in node.children])
        case "table":
            yield _table(node, room)
        case "hr":
            yield Rule()
        case _:
            lines = node.content.rstrip("\n").expandtabs(4).split("\n")
            yield Code("\n".join(map(plain.for_xml, lines)))


def _table(node: SyntaxTreeNode, room: float) -> Grid:
    def cell(found: SyntaxTreeNode) -> Cell:
        return Cell([*_runs(found, Run(""))], _ALIGNS.get(found.attrs.get("style"), "left"))

    head, *rows = ([*map(cell, row.children)] for part in node.children for row in part.children)
    return fitted(head, rows, room)


def _runs(parent: SyntaxTreeNode, around: Run) -> Iterator[Run]:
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
