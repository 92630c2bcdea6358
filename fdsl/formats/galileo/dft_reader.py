"""Reads a Galileo file as statements."""

from __future__ import annotations

import math
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fdsl.base import monitor
from fdsl.base.diagnostics import Diagnostic, ModelError, Span, has_errors, mistake, warning
from fdsl.base.sources import Sources
from fdsl.syntax import nodes
from fdsl.syntax.spelling import name_as_written, name_from, number_as_written

TIME = "mission_time"

_TOKEN = re.compile(
    r"""(?P<comment>//[^\n]*|/\*[\s\S]*?\*/)|(?P<end>;)|"(?P<quoted>[^"\n]*)"
    |(?P<word>(?:[^\s;"/=]|/(?![/*]))++(?:(?<=<)=|[ \t]*=[ \t]*(?:"[^\s;"]*"|[^\s;"/]*))?)
    |(?P<stray>/\*[\s\S]*|\S)""",
    re.VERBOSE,
)
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_STATED_TIME = re.compile(rf"^// {TIME} = ({_NUMBER.pattern})[ \t\r]*$", re.MULTILINE)
_VOTE = re.compile(r"vot([0-9]{1,9})|([0-9]{1,9})of([0-9]{1,9})")
_CALLS = {
    **dict.fromkeys(("pand", "pand-incl", "pand<="), "pand"),
    **dict.fromkeys(("por", "por-incl", "por<="), "por"),
    **dict.fromkeys(("wsp", "csp", "hsp", "spare"), "spare"),
}
_DEPENDENCIES = {"seq": "in_order", "mutex": "exclusive", "fdep": "triggers", "pdep": "triggers"}
_EXCLUSIVE = ("pand-excl", "pand<", "por-excl", "por<")
_ATTRIBUTES = ("lambda", "prob", "dorm", "phases", "repl", "interval")
_UNSUPPORTED = re.compile(r"repair|cov|res|aph|param|rdep|[0-9]*insp.*|inspection.*")
_STATED_DORMANCY = {"csp": 0.0, "hsp": 1.0}


class _Word(NamedTuple):
    text: str
    is_quoted: bool
    span: Span

    @property
    def key(self) -> str:
        """What stands before any `=`, in lower case."""
        text = self.text.lower()
        return text if text.endswith("<=") else text.partition("=")[0].strip()

    @property
    def name(self) -> str:
        return name_from(name_as_written(self.text))


def read(files: Sequence[str], sources: Sources) -> tuple[list[nodes.Statement], list[Diagnostic]]:
    try:
        text = sources.text(files[0], None)
    except ModelError as fault:
        return [], list(fault.diagnostics)
    return read_text(text, files[0])


def read_text(text: str, file: str) -> tuple[list[nodes.Statement], list[Diagnostic]]:
    """There are no statements if there is a mistake."""
    try:
        translation = _Translation(list(_lines(text, file)), file, _time(text, file))
    except ModelError as fault:
        return [], list(fault.diagnostics)
    statements = translation.statements()
    return [] if has_errors(translation.diagnostics) else statements, translation.diagnostics


def as_text(files: Sequence[str], sources: Sources) -> tuple[str, list[Diagnostic]]:
    """The file as `.fdsl` text, in which its comments come first. Raises ModelError."""
    from fdsl.syntax.formatter import format_statements

    statements, diagnostics = read(files, sources)
    if has_errors(diagnostics):
        raise ModelError(diagnostics)
    text = _STATED_TIME.sub("", sources.text(files[0], None), count=1)
    comments = (each["comment"] or "" for each in _TOKEN.finditer(text))
    lines = [line.strip("/* \t") for comment in comments for line in comment.splitlines()]
    remarks = "".join(f"# {line}\n" for line in lines if line)
    return remarks + "\n" * bool(remarks) + format_statements(statements), []


def _time(text: str, file: str) -> float:
    """Galileo has no mission time, so the writer keeps it in a comment."""
    if not (stated := _STATED_TIME.search(text)):
        return 1.0
    line = text.count("\n", 0, stated.start()) + 1
    span = Span(file, line, 1, line, len(stated[0]) + 1)
    return _value(_Word(f"{TIME}={stated[1]}", False, span))


def _lines(text: str, file: str) -> Iterator[list[_Word]]:
    """The words of each statement."""
    starts = [0, *(each.end() for each in re.finditer("\n", text))]
    words: list[_Word] = []
    for token in _TOKEN.finditer(text):
        kind, line = token.lastgroup or "", bisect_right(starts, token.start())
        column = token.start() - starts[line - 1] + 1
        width = 1 if kind == "stray" else len(token[0])
        span = Span(file, line, column, line, column + width)
        if kind == "stray":
            raise mistake("galileo.syntax.unclosed", span, mark=token[0][:2])
        if kind == "end" and words:
            monitor.checkpoint()
            yield words
            words = []
        elif kind in ("quoted", "word"):
            words.append(_Word(token[kind], kind == "quoted", span))
    if words:
        raise mistake("galileo.syntax.no_end", words[-1].span)


class _Translation:
    def __init__(self, lines: list[list[_Word]], file: str, duration: float) -> None:
        self.diagnostics: list[Diagnostic] = []
        self.duration = duration
        tops = [each for each in lines if not each[0].is_quoted and each[0].key == "toplevel"]
        if len(tops) != 1 or len(tops[0]) != 2:
            raise mistake("galileo.syntax.top", tops[-1][0].span if tops else Span(file))
        self.top = tops[0][1]
        self.lines = [each for each in lines if each is not tops[0]]
        self.by_name = {each[0].name: each for each in self.lines}
        self.time = self._unused(TIME)
        self.top_event: str | None = None
        if self.top.name not in self.by_name:
            raise mistake("galileo.unknown-name", self.top.span, name=self.top.name)
        if self._kind(self.top) in _DEPENDENCIES:
            raise mistake("galileo.unsupported.top", self.top.span, name=self.top.name)
        if self._kind(self.top) in _ATTRIBUTES:
            self.top_event = self._unused(f"{self.top.name}_event")

    def _unused(self, name: str) -> str:
        while name in self.by_name:
            name += "_"
        return name

    def _kind(self, name: _Word) -> str | None:
        line = self.by_name.get(name.name, ())
        return line[1].key if len(line) > 1 else None

    def _name(self, word: _Word) -> nodes.Name:
        if not word.text or not word.text.isprintable():
            raise mistake("galileo.syntax.name", word.span)
        if "=" in word.text and not word.is_quoted:
            raise mistake("galileo.syntax.word", word.span, word=word.text)
        if word.name not in self.by_name:
            raise mistake("galileo.unknown-name", word.span, name=word.name)
        is_top = word.name == self.top.name
        return nodes.Name(((is_top and self.top_event) or word.name,), word.span)

    def statements(self) -> list[nodes.Statement]:
        span = self.top.span
        time = nodes.Name((self.time,), span)
        found = [_definition("let", time, _number(self.duration, span), span)]
        if self.top_event:
            event = nodes.Name((self.top_event,), span)
            found.append(_definition("tree", nodes.Name((self.top.name,), span), event, span))
        for line in self.lines:
            try:
                found.append(self._statement(line))
            except ModelError as fault:
                self.diagnostics += fault.diagnostics
        return list(found)

    def _statement(self, line: list[_Word]) -> nodes.Definition:
        first, *words = line
        if not first.is_quoted and first.key == "param":
            raise mistake("galileo.unsupported.word", first.span, word="param")
        if not words or words[0].is_quoted:
            raise mistake("galileo.syntax.statement", first.span, name=first.text)
        name, span, kind = self._name(first), first.span.through(line[-1].span), words[0].key
        if kind in _EXCLUSIVE:
            raise mistake("galileo.unsupported.exclusive", words[0].span, word=kind)
        if kind in _DEPENDENCIES:
            return _definition("dependency", name, self._dependency(words, span), span)
        if "=" in words[0].text and kind not in _CALLS:
            return _definition("event", name, self._event(first, words, span), span)
        gate = self._gate(first, words, span)
        return _definition("tree" if first.name == self.top.name else "gate", name, gate, span)

    def _gate(self, gate: _Word, words: list[_Word], span: Span) -> nodes.Expression:
        kind, vote = words[0].key, _VOTE.fullmatch(words[0].key)
        if not (vote or kind in _CALLS or kind in ("and", "or")) or words[0].text.lower() != kind:
            raise _unknown(words[0])
        given = [each for each in words[1:] if self._kind(each) not in _DEPENDENCIES]
        inputs = tuple(map(self._name, given))
        if not inputs:
            raise mistake("galileo.syntax.no_inputs", span, name=gate.text)
        if vote:
            if vote[3] and int(vote[3]) not in (len(inputs), len(words) - 1):
                raise mistake("galileo.bad-vote", words[0].span, word=kind, count=len(inputs))
            count = _number(float(vote[1] or vote[2]), words[0].span)
            return _call("atleast", span, count, *inputs)
        if kind in _STATED_DORMANCY:
            self._check_dormancy(words[0], given[1:])
        if kind in _CALLS:
            return _call(_CALLS[kind], span, *inputs)
        if len(inputs) == 1:
            return inputs[0]
        return nodes.Connective("and" if kind == "and" else "or", inputs, span)

    def _check_dormancy(self, keyword: _Word, spares: list[_Word]) -> None:
        for spare in spares:
            given = {each.key: each for each in self.by_name[spare.name][1:] if not each.is_quoted}
            dormancy = _value(given["dorm"]) if "dorm" in given else 1.0
            if "lambda" in given and dormancy != _STATED_DORMANCY[keyword.key]:
                values = {"word": keyword.key, "name": spare.name, "dormancy": dormancy}
                found = warning("galileo.spare-keyword", keyword.span, subject=spare.name, **values)
                self.diagnostics.append(found)

    def _dependency(self, words: list[_Word], span: Span) -> nodes.Call:
        kind, members = words[0].key, tuple(map(self._name, words[1:]))
        if kind != "pdep" and "=" in words[0].text:
            raise _unknown(words[0])
        if _DEPENDENCIES[kind] != "triggers":
            return _call(_DEPENDENCIES[kind], span, nodes.ListOf(members, span))
        chance = {"probability": _fraction(words[0])} if kind == "pdep" else {}
        dependants = tuple({each.dotted: each for each in members[1:]}.values())
        return _call("triggers", span, *members[:1], nodes.ListOf(dependants, span), **chance)

    def _event(self, event: _Word, words: list[_Word], span: Span) -> nodes.Call:
        given: dict[str, _Word] = {}
        for word in words:
            if word.is_quoted or word.key not in _ATTRIBUTES:
                raise _unknown(word)
            if given.setdefault(word.key, word) is not word:
                raise mistake("galileo.syntax.twice", word.span, word=word.key)
        values = {key: _number(_value(word), word.span) for key, word in given.items()}
        if "repl" in values and values["repl"].value != 1:
            raise mistake("galileo.unsupported.word", given["repl"].span, word=given["repl"].text)
        dormancy = {"dormancy": _fraction(given["dorm"])} if "dorm" in given else {}
        is_staged = "phases" in values and values["phases"].value != 1
        if ("lambda" in given) == ("prob" in given) or ("prob" in given and is_staged):
            raise mistake("galileo.syntax.law", span, name=event.text)
        if "prob" in given:
            return _call("at_start", span, _fraction(given["prob"]))
        rate, time = values["lambda"], nodes.Name((self.time,), span)
        if is_staged:
            return _call("erlang", span, rate=rate, stages=values["phases"], time=time)
        return _call("exponential", span, rate=rate, time=time, **dormancy)


def _unknown(word: _Word) -> ModelError:
    if _UNSUPPORTED.fullmatch(word.key) and not word.is_quoted:
        return mistake("galileo.unsupported.word", word.span, word=word.key)
    return mistake("galileo.syntax.word", word.span, word=word.text)


def _value(word: _Word) -> float:
    text = word.text.partition("=")[2].strip(' \t"')
    if not _NUMBER.fullmatch(text) or not 0 <= float(text) < math.inf:
        raise mistake("galileo.bad-number.number", word.span, word=word.key)
    return float(text) + 0.0


def _fraction(word: _Word) -> nodes.Number:
    if _value(word) > 1:
        raise mistake("galileo.bad-number.fraction", word.span, word=word.key)
    return _number(_value(word), word.span)


def _number(value: float, span: Span) -> nodes.Number:
    return nodes.Number(value, number_as_written(value), span)


def _call(
    function: str, span: Span, *leading: nodes.Expression, **named: nodes.Expression
) -> nodes.Call:
    arguments = [nodes.Argument(None, each, each.span) for each in leading]
    arguments += [nodes.Argument(nodes.Name((n,), x.span), x, x.span) for n, x in named.items()]
    return nodes.Call(nodes.Name((function,), span), tuple(arguments), span)


def _definition(
    kind: nodes.DefinitionKind, name: nodes.Name, value: nodes.Expression, span: Span
) -> nodes.Definition:
    return nodes.Definition(kind, name, None, value, None, span)
