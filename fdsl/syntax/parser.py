"""Text to statements. After a syntax error it skips to the next statement and carries on."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from lark import UnexpectedToken

from fdsl.base import limits, monitor
from fdsl.base.diagnostics import Diagnostic, Fix, ModelError, Span, error
from fdsl.base.wording import say
from fdsl.syntax import chinese_operators, mistakes, nodes
from fdsl.syntax.builder import Skipped, Word
from fdsl.syntax.grammar import grammar
from fdsl.syntax.habits import find_repair
from fdsl.syntax.misreadings import misreadings
from fdsl.syntax.quantities import unit_at
from fdsl.syntax.spelling import CHINESE_OPERATORS, mantissa_and_exponent, name_from, number_from
from fdsl.syntax.tokens import DEFINING_KEYWORDS, SOFT_KEYWORDS, STATEMENT_TYPES, tokenize, word

_NAMES = ("NAME", "QUOTED_NAME")
_NESTING_WORDS = frozenset({"LPAR", "LSQB", "LBRACE", "NOT", "MINUS", "PLUS", "CARET"})
_TREES = frozenset({"TREE", "EVENT_TREE"})
_DOUBLED = frozenset({"SLASH", "STAR", "EQUAL"})
_WORDS_OF_A_HEADER = frozenset({"on", "last", "with", "figures"})
_MOST_MISTAKES = 1000


class Parsed(NamedTuple):
    statements: tuple[nodes.Statement, ...]
    comments: tuple[nodes.Comment, ...]
    diagnostics: tuple[Diagnostic, ...]


def parse(text: str, file: str) -> Parsed:
    """Never raises on bad syntax: a statement with an error becomes `nodes.Broken`."""
    words, comments = tokenize(text, file)
    parser = _RecoveringParser(words, "start")
    statements = parser.run()
    return Parsed(tuple(statements), tuple(comments), tuple(parser.diagnostics))


def parse_value(text: str, span: Span) -> nodes.Expression:
    """One value that stands outside a model file, such as in a cell. Every node gets `span`."""
    try:
        value: nodes.Expression = _respan(_one_value(tokenize(text, span.file)[0]), span)
    except ModelError as fault:
        raise ModelError(fault.diagnostics[0]._replace(span=span, fixes=())) from None
    return value


def parse_embedded(text: str, span: Span) -> nodes.Expression:
    """One value that stands at `span`, within a line of other text. Each node has its own place."""
    words, _ = tokenize(text, span.file)
    for each in words:
        start, end = (span.column - 1 + x for x in (each.span.column, each.span.end_column))
        each.span = span._replace(column=start, end_column=end)
    return _one_value(words)


def _one_value(words: list[Word]) -> nodes.Expression:
    parser = _Parser(words, "cell")
    try:
        value: nodes.Expression = parser.run()
    except ModelError as fault:
        parser.diagnostics += fault.diagnostics
    if parser.diagnostics:
        raise ModelError(parser.diagnostics[0])
    return value


def _respan(node: Any, span: Span) -> Any:
    if isinstance(node, Span):
        return span
    if not isinstance(node, tuple):
        return node
    parts = [_respan(part, span) for part in node]
    return tuple(parts) if type(node) is tuple else type(node)(*parts)


def _name(written: Word) -> nodes.Name:
    return nodes.Name((name_from(written),), written.span, (written.span,))


class _Parser:
    """Feeds Lark's parser a word at a time, and stops at the first mistake."""

    def __init__(self, words: list[Word], start: str) -> None:
        limits.allow_nesting()
        self.words = words
        self.at = 0
        self.lark = grammar().parse_interactive(start=start)
        self.state = self.lark.parser_state
        self.diagnostics = list(misreadings(words))

    def run(self) -> Any:
        while True:
            here = self.words[self.at]
            if here.starts_line:
                monitor.checkpoint()
            if here.type in _DOUBLED and self.repair_habit(only_pairs=True):
                continue
            here, length = self.unit_here() or (here, 1)
            try:
                result = self.feed(here)
            except UnexpectedToken:
                self.recover()
                continue
            if here.type == "$END":
                return result
            self.at += length
            if len(self.state.value_stack) > limits.NESTING and self.too_deep():
                self.give_up(error("syntax.limit.nesting", here.span, most=limits.NESTING))

    def unit_here(self) -> tuple[Word, int] | None:
        follows_amount = self.words[self.at - 1].type in ("NUMBER", "RPAR")
        if follows_amount and self.words[self.at].type in ("NAME", "SLASH"):
            return unit_at(self.words, self.at, self.lark.choices())
        return None

    def feed(self, here: Word) -> Any:
        if here.type == "STRAY":
            raise UnexpectedToken(here, set())
        if here.type in SOFT_KEYWORDS and "NAME" in self.lark.choices():
            here = word("NAME", here.value, here.span)
        elif here.value in _WORDS_OF_A_HEADER and here.value.upper() in self.lark.choices():
            here = word(here.value.upper(), here.value, here.span)
        elif here.value in CHINESE_OPERATORS:
            here.type = chinese_operators.type_here(self.words, self.at, self.lark.choices())
        elif here.type == "NUMBER":
            self.check_range(here)
        return self.lark.feed_token(here)

    def check_range(self, number: Word) -> None:
        value = number_from(number)
        if math.isinf(value) or (not value and mantissa_and_exponent(number)[0].strip("0.")):
            key = "syntax.bad-number.large" if value else "syntax.bad-number.small"
            self.diagnostics.append(error(key, number.span, number=number[:40]))

    def too_deep(self) -> bool:
        types = [each.type for each in self.stacked_words()]
        in_tree = not _TREES.isdisjoint(types)
        return sum(each in _NESTING_WORDS for each in types) - in_tree > limits.NESTING

    def stacked_words(self) -> list[Word]:
        """Those that the parser has taken and not yet made into a node."""
        return [each for each in self.state.value_stack if isinstance(each, Word)]

    def repair_habit(self, only_pairs: bool = False) -> bool:
        if only_pairs and self.words[self.at + 1].type not in ("SLASH", "STAR", "COMPARISON"):
            return False
        repair = find_repair(self.words, self.at, self.lark.accepts())
        if repair:
            self.diagnostics.append(repair.diagnostic)
            self.at += repair.length
            if repair.replacement:
                self.at -= 1
                self.words[self.at] = repair.replacement
        return repair is not None

    def recover(self) -> None:
        self.repair_habit()
        self.give_up(mistakes.unexpected(self.words, self.at, self.lark.accepts(), None))

    def give_up(self, fault: Diagnostic) -> None:
        raise ModelError(fault)


class _RecoveringParser(_Parser):
    """Reports a mistake, puts a broken statement in place of the one at fault, and goes on."""

    def recover(self) -> None:
        here, accepted = self.words[self.at], self.lark.accepts()
        between_statements = "STRAY" in accepted
        if here.type in ("$END", *_TREES) and between_statements:
            self.close_braces()
        elif len(self.diagnostics) >= _MOST_MISTAKES:
            fault = error("syntax.limit.mistakes", here.span, most=_MOST_MISTAKES)
            self.give_up(fault, to_end=True)
        elif self.repair_habit():
            pass
        elif self.took_keyword_for_name():
            self.at -= 1
            last = self.words[self.at - 1]
            self.give_up(mistakes.unfinished(last, {"NAME", "LPAR"}, self.keyword()))
        elif between_statements and (here.starts_line or self.keyword() is None):
            self.skip_unknown_statement(accepted)
        elif here.type == "$END" or (here.starts_line and self.starts_statement(self.at)):
            self.give_up(mistakes.unfinished(self.words[self.at - 1], accepted, self.keyword()))
        else:
            self.give_up(mistakes.unexpected(self.words, self.at, accepted, self.keyword()))

    def statement_start(self) -> int | None:
        """Where on the parser's stack the statement in hand begins."""
        stack = self.state.value_stack
        marks = [
            (index, each.type)
            for index, each in enumerate(stack)
            if isinstance(each, Word) and each.type in (*STATEMENT_TYPES, "LBRACE", "RBRACE")
        ]
        if marks and marks[-1][1] == "LBRACE" and len(marks) > 1 and marks[-2][1] == "CASE":
            return marks[-2][0]
        return marks[-1][0] if marks and marks[-1][1] in STATEMENT_TYPES else None

    def keyword(self) -> str | None:
        start = self.statement_start()
        return None if start is None else str(self.state.value_stack[start])

    def took_keyword_for_name(self) -> bool:
        """An unfinished line swallows the keyword that starts the next one."""
        last, stack = self.words[self.at - 1], self.state.value_stack
        taken = bool(stack) and isinstance(stack[-1], Word) and stack[-1].type == "NAME"
        return taken and last.type in STATEMENT_TYPES and self.starts_statement(self.at - 1)

    def starts_statement(self, at: int) -> bool:
        here, following = self.words[at], self.words[min(at + 1, len(self.words) - 1)]
        named = following.type in (*_NAMES, "STRING") and not following.starts_line
        if here in CHINESE_OPERATORS:
            return False
        if here.type in STATEMENT_TYPES:
            defined_name = self.words[at - 1].type in STATEMENT_TYPES and not here.starts_line
            leads_line = here.starts_line and following.type not in ("EQUAL", "COMMA", "RPAR")
            return (named and not defined_name) or (leads_line and not following.starts_line)
        return here.type == "NAME" and here.starts_line and named

    def close_braces(self) -> None:
        opening = [each for each in self.stacked_words() if each.type == "LBRACE"]
        closed = sum(each.type == "RBRACE" for each in self.stacked_words())
        last = self.words[self.at - 1].span
        end = Span(last.file, last.end_line, last.end_column, last.end_line, last.end_column)
        span, fixes = opening[-1 - closed].span, [Fix(say("syntax.add_brace"), end, "\n}")]
        # A brace at the end would make the tree's own what was written outside it.
        if any(w.span.line > span.line and w.span.column == 1 for w in self.words[: self.at]):
            fixes = []
        self.diagnostics.append(error("syntax.syntax.open_brace", span, line=end.line, fixes=fixes))
        self.lark.feed_token(word("RBRACE", "}", end))

    def skip_unknown_statement(self, accepted: set[str]) -> None:
        first, following = self.words[self.at : self.at + 2]
        kind, name = None, None
        if first.type in _NAMES:
            fault, kind = mistakes.unknown_statement(first, following)
            named = first if following.type == "EQUAL" else following
            if named.type in _NAMES and (kind is None or kind in DEFINING_KEYWORDS):
                name = _name(named)
        else:
            fault = mistakes.unexpected(self.words, self.at, accepted - {"PLUS"}, None)
        self.diagnostics.append(fault)
        self.at += 1
        self.skip(nodes.Broken(kind, name, first.span))

    def give_up(self, fault: Diagnostic, to_end: bool = False) -> None:
        self.diagnostics.append(fault)
        stack, start = self.state.value_stack, self.statement_start()
        broken = nodes.Broken(None, None, self.words[self.at].span)
        if start is not None:
            keyword, name = stack[start], None
            if keyword in DEFINING_KEYWORDS and len(stack) > start + 1:
                name = stack[start + 1]
            if isinstance(name, Word):
                name = _name(name)
            broken = nodes.Broken(str(keyword), name, keyword.span)
            del stack[start:], self.state.state_stack[start + 1 :]
        elif "STRAY" not in self.lark.accepts():  # A `because` with no string, after braces.
            del stack[-1:], self.state.state_stack[-1:]
        if to_end:
            self.at = len(self.words) - 1
        self.skip(broken)

    def skip(self, broken: nodes.Broken) -> None:
        """Pass over the rest of a statement, though not over a tree's body, which is still read."""
        braces = [each.type for each in self.stacked_words()]
        in_body = braces.count("LBRACE") > braces.count("RBRACE")
        in_case = broken.kind == "case"
        while (kind := self.words[self.at].type) != "$END" and not self.starts_statement(self.at):
            opens_body = kind == "LBRACE" and not in_body
            if not in_case and (opens_body or (kind == "RBRACE" and in_body)):
                break
            in_case = in_case and kind != "RBRACE"
            self.at += 1
        marker = Skipped("STRAY", "")
        marker.span = broken.span.through(self.words[self.at - 1].span)
        marker.statement = broken
        self.lark.feed_token(marker)
