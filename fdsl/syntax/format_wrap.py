"""Lines of output: expressions wrapped to the width, with the comments woven back in.

What does not fit on a line goes one part to a line, never filled, so that adding an input to a
long list is a diff of one line.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fdsl.base import plain
from fdsl.base.diagnostics import Place, Span
from fdsl.syntax import nodes
from fdsl.syntax.format_line import argument_head, call_tail, on_one_line, operators, unary_head

WIDTH = 100
STEP = "  "

Part = nodes.Expression | nodes.Argument
_Run = nodes.Connective | nodes.Arithmetic


class Remark(NamedTuple):
    """A comment. One that `follows_code` on its line stays at the end of a line."""

    place: Place
    text: str
    follows_code: bool


def fits(text: str) -> bool:
    """Of a string that spans lines, only the first line is ours to place."""
    line = text.partition("\n")[0]
    return len(line) <= 2 * WIDTH and plain.width(line) <= WIDTH


def opening_place(part: Part) -> Place:
    """Comments up to here have no line break to stand at, so they go before the part."""
    match part:
        case nodes.Argument():
            return opening_place(part.value)
        case nodes.Unary():
            return opening_place(part.operand)
        case nodes.Connective() | nodes.Arithmetic():
            return opening_place(part.operands[0])
        case nodes.Call() | nodes.ListOf() | nodes.Brackets():
            return part.span.start
    return part.span.end


class Lines:
    """The output so far, and the comments still to be placed, in their order."""

    def __init__(self, remarks: Iterable[Remark] = ()) -> None:
        self.lines: list[str] = []
        self.pending = deque(remarks)
        self._ends_in_comment = False

    def add(self, line: str) -> None:
        self.lines.append(line)
        self._ends_in_comment = False

    def has_comment_before(self, place: Place) -> bool:
        return bool(self.pending) and self.pending[0].place < place

    def add_comment(self, indent: str, *, on_its_own_line: bool = False) -> None:
        remark = self.pending.popleft()
        if remark.follows_code and not (on_its_own_line or self._ends_in_comment):
            self.lines[-1] += f"  {remark.text}"
        else:
            self.lines.append(indent + remark.text)
        self._ends_in_comment = True

    def add_comments_before(self, place: Place, indent: str) -> None:
        while self.has_comment_before(place):
            self.add_comment(indent)

    def add_if_it_fits(self, line: str, through: Span) -> bool:
        """Add the line unless it is too wide, or would swallow a comment."""
        if self.has_comment_before(through.end) or not fits(line):
            return False
        self.add(line)
        return True

    def add_part(self, part: Part, indent: str, head: str = "", tail: str = "") -> None:
        """A part that starts a line, between `head` and `tail`."""
        self.add_comments_before(opening_place(part), indent)
        if not self.add_if_it_fits(indent + head + on_one_line(part) + tail, part.span):
            self._add_wrapped(part, indent, head, tail)

    def _add_wrapped(self, part: Part, indent: str, head: str, tail: str) -> None:
        match part:
            case nodes.Argument():
                self._add_wrapped(part.value, indent, head + argument_head(part), tail)
            case nodes.Unary():
                self._add_wrapped(part.operand, indent, head + unary_head(part), tail)
            case nodes.Connective() | nodes.Arithmetic():
                self._add_run(part, indent, head, tail, hanging=bool(head))
            case nodes.Call():
                opening = f"{head}{on_one_line(part.function)}("
                self.add_list(part.arguments, part.span, indent, opening, call_tail(part) + tail)
            case nodes.ListOf():
                self.add_list(part.items, part.span, indent, f"{head}[", f"]{tail}")
            case nodes.Brackets():
                self.add(f"{indent}{head}(")
                self.add_part(part.inner, indent + STEP)
                self.add_comments_before(part.span.end, indent + STEP)
                self.add(f"{indent}){tail}")
            case _:
                self.add(indent + head + on_one_line(part) + tail)

    def _add_run(self, run: _Run, indent: str, head: str, tail: str, *, hanging: bool) -> None:
        """Each operator leads its line. An inner run hangs further in than the one around it."""
        first, *rest = run.operands
        if not isinstance(first, _Run):
            self.add_part(first, indent, head)
        elif not self.add_if_it_fits(indent + head + on_one_line(first), first.span):
            self._add_run(first, indent, head, "", hanging=True)
        further = indent + STEP if hanging else indent
        for number, (sign, operand) in enumerate(zip(operators(run), rest, strict=True), 1):
            self.add_part(operand, further, f"{sign} ", tail if number == len(rest) else "")

    def add_list(
        self, items: Sequence[Part], span: Span, indent: str, opening: str, closing: str
    ) -> None:
        """The items together on a line of their own if they fit, and otherwise one to a line."""
        self.add(indent + opening)
        inner = indent + STEP
        if items and not self.add_if_it_fits(inner + ", ".join(map(on_one_line, items)), span):
            for item in items:
                self.add_part(item, inner, tail=",")
        self.add_comments_before(span.end, inner)
        self.add(indent + closing)
