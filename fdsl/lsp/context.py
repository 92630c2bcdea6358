"""What the words before the cursor say about the next one. The statement need not be whole."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from itertools import pairwise

from fdsl.base.diagnostics import Place
from fdsl.lsp.documents import Document
from fdsl.syntax.builder import Word
from fdsl.syntax.spelling import CHINESE_OPERATORS, name_from
from fdsl.syntax.tokens import NAME_TYPES, STATEMENT_TYPES, tokenize

_WORDS = NAME_TYPES | {"AND", "OR", "NOT", "TRUE", "FALSE"}
_VALUE_ENDS = NAME_TYPES | {"NUMBER", "STRING", "RPAR", "RSQB", "TRUE", "FALSE"}

_LABELLED = ("require", "claim", "show")
_TREES = ("tree", "event_tree")
_OPEN_NOTE = re.compile(
    r'''with\s+figures\s*[=＝]\s*(?:"""(?:(?!""")[\s\S])*+|"(?:\\"|[^"\n])*+|“[^”\n]*+)\Z'''
)
_OPEN_BRACES = re.compile(r"(?<!\\)[{｛]{2}(?=[^{}｛｝]*\Z)")


@dataclass
class OpenCall:
    """A bracket that is still open. `function` is empty for one that only groups."""

    function: str
    given: list[str] = field(default_factory=list)
    argument: str | None = None
    position: int = 0


@dataclass
class Context:
    """`qualifier` holds the parts before the last dot, and the word being typed is at `start`.

    `previous` is the type of the word before those, or `KEYWORD` if that starts the statement.
    """

    start: Place
    qualifier: tuple[str, ...] = ()
    keyword: str | None = None
    tree: str | None = None
    phase: str | None = None
    previous: str | None = None
    follows_number: bool = False
    divides_number: bool = False
    follows_call: bool = False
    has_value: bool = False
    in_braces: bool = False
    in_event_tree: bool = False
    brackets: list[OpenCall] = field(default_factory=list)

    @property
    def call(self) -> OpenCall | None:
        return next((each for each in reversed(self.brackets) if each.function), None)

    @property
    def starts_argument(self) -> bool:
        is_directly_inside = bool(self.brackets and self.brackets[-1].function)
        return is_directly_inside and self.previous in ("LPAR", "COMMA")

    @property
    def follows_value(self) -> bool:
        return self.previous in _VALUE_ENDS


def quoted_line(document: Document, place: Place) -> str | None:
    """Within the `{{…}}` of a note, the line with all before them blanked, at its own number."""
    line = document.lines[place[0] - 1]
    opening = _OPEN_BRACES.search(line[: place[1] - 1])
    if not opening or not _OPEN_NOTE.search(document.before(place)):
        return None
    return "\n" * (place[0] - 1) + " " * opening.end() + line[opening.end() :]


def context_at(document: Document, place: Place) -> Context | None:
    """None inside a comment, a number, or a string outside the figures that a note quotes."""
    quoted = quoted_line(document, place)
    before = quoted[: sum(place) - 2] if quoted else document.before(place)
    words, comments = tokenize(before, "")
    words.pop()
    if comments and comments[-1].span.end == place:
        return None
    context = Context(place, keyword="show", previous="KEYWORD") if quoted else Context(place)
    strays = [w for w in words if w.type == "STRAY" and w.span.line == place[0]]
    touched = words[-1].type if words and words[-1].span.end == place else None
    if strays and strays[0] == "`":
        context.start = strays[0].span.start
    elif touched == "NUMBER" or any(stray in '"“' for stray in strays) or _is_in_long_string(words):
        return None
    elif touched in _WORDS:
        context.start = words[-1].span.start
    words = [word for word in words if word.span.start < context.start]
    context.follows_number = any(w.type == "NUMBER" and w.span.line == place[0] for w in words[-1:])
    context.divides_number = [each.type for each in words[-2:]] == ["NUMBER", "SLASH"]
    while len(words) > 1 and words[-1].type == "DOT" and words[-2].type in NAME_TYPES:
        context.qualifier = (name_from(words[-2]), *context.qualifier)
        del words[-2:]
    context.follows_call = [each.type for each in words[-2:]] == ["RPAR", "DOT"]
    _Scanner(context, words).run()
    return context


def _is_in_long_string(words: list[Word]) -> bool:
    """Three quotation marks that are not closed are lexed as strays."""
    pairs = pairwise(words)
    return any(a == '"' and b.startswith('"') and a.span.end == b.span.start for a, b in pairs)


class _Scanner:
    def __init__(self, context: Context, words: list[Word]) -> None:
        self.context, self.words = context, words
        self.name = ""

    def run(self) -> None:
        for at in range(len(self.words)):
            if self._starts_statement(at):
                self._begin(at)
                self.context.previous = "KEYWORD"
            else:
                self._step(at)
                self.context.previous = self._type(at)

    def _type(self, at: int) -> str:
        """The parser looks ahead to tell 非 from a name. Here an operand is taken to be coming."""
        word, context = self.words[at], self.context
        if word == "on" and context.keyword in ("accept", "note") and context.previous == "STRING":
            return "ON"
        if word.type == "STRING" and context.previous == "KEYWORD" and context.keyword in _LABELLED:
            return "LABEL"
        if word == "非":
            return word.type if context.previous in ("KEYWORD", "DOT") else "NOT"
        joins = word in CHINESE_OPERATORS and (context.follows_value or self.words[at - 1] == "非")
        return "AND" if joins else word.type

    def _starts_statement(self, at: int) -> bool:
        word, context = self.words[at], self.context
        if word.type not in STATEMENT_TYPES:
            return False
        following = self.words[at + 1] if at + 1 < len(self.words) else None
        if word.starts_line and following and not following.starts_line:
            return following.type in NAME_TYPES or following.type == "STRING"
        if word.starts_line and not following and not context.brackets:
            return True
        after_statement = context.follows_value or context.previous in (None, "LBRACE", "RBRACE")
        return after_statement and not context.brackets

    def _begin(self, at: int) -> None:
        context = self.context
        if context.keyword in _TREES:  # It had no braces.
            context.tree = None
        context.keyword, context.has_value, context.brackets = str(self.words[at]), False, []
        self.name = name_from(self.words[at + 1]) if at + 1 < len(self.words) else ""
        if context.keyword in _TREES:
            context.in_event_tree = context.keyword == "event_tree"
            context.tree, context.phase, context.in_braces = None, None, False
        elif context.keyword == "phase":
            context.phase = self.name

    def _step(self, at: int) -> None:
        context, kind = self.context, self.words[at].type
        if kind in ("LPAR", "LSQB"):
            context.brackets.append(OpenCall(self._path_before(at) if kind == "LPAR" else ""))
        elif kind in ("RPAR", "RSQB"):
            del context.brackets[-1:]
        elif kind == "COMMA" and context.brackets:
            context.brackets[-1].argument = None
            context.brackets[-1].position += 1
        elif kind == "COMMA":
            context.has_value = False
        elif kind == "EQUAL" and context.brackets:
            context.brackets[-1].argument = self._path_before(at)
            context.brackets[-1].given.append(self._path_before(at))
        elif kind == "BECAUSE" and context.keyword == "accept":
            context.has_value = True
        elif kind == "EQUAL":
            context.has_value = True
            # A tree's own formula sees the names in its braces.
            context.tree = self.name if context.keyword in _TREES else context.tree
        elif kind == "LBRACE" and context.keyword != "case":
            context.tree = self.name if context.keyword in _TREES else context.tree
            context.keyword, context.brackets, context.in_braces = None, [], True
            context.has_value = False
        elif kind == "RBRACE":
            if context.keyword != "case":
                context.tree, context.phase, context.in_braces = None, None, False
            context.keyword, context.brackets, context.has_value = None, [], False

    def _path_before(self, at: int) -> str:
        parts: list[str] = []
        while at > 0 and self.words[at - 1].type in NAME_TYPES:
            parts.insert(0, name_from(self.words[at - 1]))
            if at < 2 or self.words[at - 2].type != "DOT":
                break
            at -= 2
        return ".".join(parts)
