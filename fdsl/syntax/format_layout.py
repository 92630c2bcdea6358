"""The layout of each kind of statement, and of the blank lines and comments between them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence

from fdsl.base.diagnostics import Place
from fdsl.base.monitor import checkpoint
from fdsl.syntax import nodes
from fdsl.syntax.format_line import on_one_line
from fdsl.syntax.format_wrap import STEP, Lines, Remark, fits, opening_place

_END_OF_FILE = (2**62, 0)
_EVENTS = ("event", "undeveloped", "normal", "condition", "house")


class _Layout(Lines, ABC):
    """Lays out single statements. What stands between them is for a subclass to say."""

    @abstractmethod
    def add_block(self, statements: Sequence[nodes.Statement], indent: str, end: Place) -> None:
        """The statements of a file or of a tree's braces, which close at `end`."""

    def text(self, statements: Sequence[nodes.Statement]) -> str:
        self.add_block(statements, "", _END_OF_FILE)
        return "".join(f"{line}\n" for line in self.lines)

    def add_statement(self, statement: nodes.Statement, indent: str) -> None:
        checkpoint()
        match statement:
            case nodes.Definition():
                self._add_definition(statement, indent)
            case nodes.Requirement() | nodes.Claim():
                self._add_test(statement, indent)
            case nodes.Show(label, subject, because):
                self._add_value(self._header("show", (label,), indent), subject, indent)
                self._add_reason(because, indent)
            case nodes.Case():
                self._add_case(statement, indent)
            case nodes.Note():
                on = statement.tree and nodes.Name(("on",), statement.title.span)
                header = self._header("note", (statement.title, on, statement.tree), indent)
                header += " last" * statement.is_last + " with figures" * statement.has_figures
                self._add_value(f"{header} =", statement.content, indent)
            case nodes.Accept(code, target, because):
                on = target and nodes.Name(("on",), code.span)
                self.add(indent + self._header("accept", (code, on, target), indent))
                self._add_reason(because, indent)
            case nodes.Import():
                self._add_value("import", statement.source, indent)
            case nodes.Phase():
                self.add(indent + self._header("phase", (statement.name,), indent))
            case _:
                raise ValueError("a statement with a syntax error has no layout")

    def _header(
        self, keyword: str, words: Iterable[nodes.Name | nodes.Text | None], indent: str
    ) -> str:
        """The keyword, name and label share a line, so a comment among them moves above it."""
        present = [word for word in words if word]
        while present and self.has_comment_before(present[-1].span.end):
            self.add_comment(indent, on_its_own_line=True)
        return " ".join((keyword, *map(on_one_line, present)))

    def _add_definition(self, definition: nodes.Definition, indent: str) -> None:
        header = self._header(definition.kind, (definition.name, definition.label), indent)
        first_line = len(self.lines)
        if definition.value is None:
            self.add(indent + header)
        else:
            self._add_value(f"{header} =", definition.value, indent)
        body_start = definition.body[0].span.start if definition.body else _END_OF_FILE
        self._add_reason(definition.because, indent, body_start)
        end = definition.span.end
        if definition.body or self.has_comment_before(end):
            alone = len(self.lines) > first_line + 1 and self.lines[-1] != f"{indent})"
            if alone or not fits(f"{self.lines[-1]} {{"):
                self.add(f"{indent}{{")
            else:
                self.lines[-1] += " {"
            self.add_block(definition.body, indent + STEP, end)
            self.add(f"{indent}}}")

    def _add_test(self, test: nodes.Requirement | nodes.Claim, indent: str) -> None:
        if isinstance(test, nodes.Claim):
            keyword, left, sign = "claim", test.subject, "="
            right: nodes.Expression = test.stated
            right = nodes.Quantity(right, test.unit, right.span) if test.unit else right
        else:
            keyword, left, sign, right = "require", test.left, test.comparison, test.right
        comparison = nodes.Arithmetic((left, right), (sign,), left.span.through(right.span))
        self._add_value(self._header(keyword, (test.label,), indent), comparison, indent)
        self._add_reason(test.because, indent)

    def _add_case(self, case: nodes.Case, indent: str) -> None:
        header = self._header("case", (case.name, case.label), indent)
        listed = ", ".join(map(on_one_line, case.overrides))
        braces = f"{{ {listed} }}" if listed else "{}"
        if not self.add_if_it_fits(f"{indent}{header} {braces}", case.span):
            self.add_list(case.overrides, case.span, indent, f"{header} {{", "}")
        self._add_reason(case.because, indent)

    def _add_value(self, header: str, value: nodes.Expression, indent: str) -> None:
        """Beside its header; else on the next line; else wrapped."""
        text = on_one_line(value)
        if self.add_if_it_fits(f"{indent}{header} {text}", value.span):
            return
        has_comment = self.has_comment_before(value.span.end)
        if has_comment or not fits(indent + STEP + text):
            opening = _opening(value)
            stays_beside = opening is not None and fits(f"{indent}{header} {opening}")
            if stays_beside and not self.has_comment_before(opening_place(value)):
                self.add_part(value, indent, f"{header} ")
                return
        self.add(indent + header)
        self.add_part(value, indent + STEP)

    def _add_reason(
        self, reason: nodes.Text | None, indent: str, limit: Place = _END_OF_FILE
    ) -> None:
        if reason is None:
            return
        if reason.span.start < limit:
            self.add_comments_before(reason.span.start, indent + STEP)
        words = f"because {on_one_line(reason)}"
        if self.lines[-1] in (f"{indent})", f"{indent}}}") and fits(f"{self.lines[-1]} {words}"):
            self.lines[-1] += f" {words}"
        else:
            self.add(indent + STEP + words)


def _opening(value: nodes.Expression) -> str | None:
    """What a wrapped value leaves on the line where it starts, if it has brackets of its own."""
    if isinstance(value, nodes.Call):
        return f"{on_one_line(value.function)}("
    return "(" if isinstance(value, nodes.Brackets | nodes.ListOf) else None


class WrittenLayout(_Layout):
    """For statements parsed from text: comments are kept, and blank lines, one at a time."""

    def __init__(self, remarks: Iterable[Remark], source: str) -> None:
        super().__init__(remarks)
        self._blank = [not line.strip() for line in source.split("\n")]
        self._last_line = 0

    def add_block(self, statements: Sequence[nodes.Statement], indent: str, end: Place) -> None:
        opened = False
        for statement in statements:
            opened = self._add_comments_between(statement.span.start, indent, opened)
            self._keep_blank_above(statement.span.line, opened)
            self.add_statement(statement, indent)
            self._last_line, opened = statement.span.end_line, True
        self._add_comments_between(end, indent, opened)

    def _add_comments_between(self, place: Place, indent: str, opened: bool) -> bool:
        while self.has_comment_before(place):
            remark, count = self.pending[0], len(self.lines)
            if not remark.follows_code:
                self._keep_blank_above(remark.place[0], opened)
            self.add_comment(indent)
            if len(self.lines) > count:
                self._last_line, opened = remark.place[0], True
        return opened

    def _keep_blank_above(self, line: int, opened: bool) -> None:
        if opened and line > self._last_line + 1 and self._blank[line - 2]:
            self.add("")


class MadeLayout(_Layout):
    """For statements that a program made. `comments` go above the definitions with those names."""

    def __init__(self, comments: Mapping[nodes.Name, Sequence[str]]) -> None:
        super().__init__()
        self._comments = comments

    def add_block(self, statements: Sequence[nodes.Statement], indent: str, end: Place) -> None:
        previous = None
        for statement in statements:
            name = statement.name if isinstance(statement, nodes.Definition) else None
            paragraph = _paragraph(statement)
            if previous and paragraph != previous:
                self.add("")
            for comment in self._comments.get(name, ()) if name else ():
                if comment:
                    self.add(f"{indent}# {comment}")
                elif self.lines and self.lines[-1] and not (indent and previous is None):
                    self.add("")
            self.add_statement(statement, indent)
            previous = paragraph


def _paragraph(statement: nodes.Statement) -> object:
    """Statements of one sort stand together, and a tree with braces stands apart."""
    if not isinstance(statement, nodes.Definition):
        return type(statement)
    if statement.body:
        return statement.name
    return "event" if statement.kind in _EVENTS else statement.kind
