"""What a name, a handbook mode, a function or an argument is, in Markdown."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import partial

from lsprotocol import types as lsp

from fdsl import handbook
from fdsl.assess.life_record import LifeRecord
from fdsl.assess.record import Record
from fdsl.base.diagnostics import ModelError, Place, Span, has_errors
from fdsl.base.numerals import shortest, significant
from fdsl.base.signatures import said_or
from fdsl.base.units import in_hourly_unit, unit_named
from fdsl.base.wording import Language, say, say_in, translate
from fdsl.lsp import vocabulary
from fdsl.lsp.context import Context, context_at, quoted_line
from fdsl.lsp.documents import Document, touches
from fdsl.lsp.figures import gate_probability
from fdsl.lsp.navigation import target_at
from fdsl.model import Model
from fdsl.model.event_laws import source_of
from fdsl.model.figure_kinds import FIGURES
from fdsl.model.gate_kinds import CALLED_GATES, DEPENDENCIES, usage
from fdsl.model.types import Derivation, Event, Symbol
from fdsl.report.writers import markdown_escapes as markup
from fdsl.syntax.format_line import format_expression
from fdsl.syntax.tokens import tokenize

_MARKUP = re.compile(r"[\\`*_\[\]<>|&#~$]|(?<=\w)[:.@](?=\S)")
_LONGEST_SOURCE = 300


def hover(
    document: Document, place: Place, models: list[Model], language: Language
) -> lsp.Hover | None:
    writer = _Writer(language)
    if target := target_at(models, document.path, place):
        span, paragraphs = target.span, list(writer.symbol(target.symbol, target.model))
    elif found := _word_at(document, place):
        word, span, following = found
        context = context_at(document, span.end)
        paragraphs = list(writer.word(word, following, context, models[0])) if context else []
    else:
        return None
    text = "\n\n".join(translate(each, language) for each in paragraphs if each)
    content = lsp.MarkupContent(lsp.MarkupKind.Markdown, text)
    return lsp.Hover(content, document.range(span)) if text else None


def _word_at(document: Document, place: Place) -> tuple[str, Span, str] | None:
    """The dotted word at a place, its span, and the type of the token after it."""
    line = quoted_line(document, place) or "\n" * (place[0] - 1) + document.lines[place[0] - 1]
    words, _ = tokenize(line, "")
    for first, word in enumerate(words):
        if word.isidentifier() and touches(word.span, place):
            last = first
            while first > 1 and words[first - 1].type == "DOT" and words[first - 2] != ")":
                first -= 2
            while words[last + 1].type == "DOT" and words[last + 2].isidentifier():
                last += 2
            span = words[first].span.through(words[last].span)
            return "".join(words[first : last + 1]), span, words[last + 1].type
    return None


def _meaning_of(kind: str) -> str:
    return said_or(f"editor.order.{kind}", "")


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.split()))


def _code(text: str) -> str:
    shown = text if len(text) <= _LONGEST_SOURCE else f"{text[:_LONGEST_SOURCE]} …"
    return f"```fdsl\n{' '.join(shown.split())}\n```"


def _table(header: list[str], rows: list[list[str]]) -> str:
    return "\n".join(markup.table(header, rows))


class _Writer:
    def __init__(self, language: Language) -> None:
        self.language = language
        self.worded = partial(translate, language=language)

    def say(self, key: str, **values: object) -> str:
        return say_in(self.language, f"editor.{key}", **values)

    def symbol(self, symbol: Symbol, model: Model) -> Iterator[str]:
        name, statement = symbol.name, symbol.statement
        label, value, because = (getattr(statement, f, None) for f in ("label", "value", "because"))
        yield _code(f"{symbol.kind} {name}" + (f" = {format_expression(value)}" if value else ""))
        yield _escaped(label.value) if label else ""
        if event := model.events.get(name) or model.members.get(name):
            yield from self.event(event, model)
        elif name in model.gates:
            yield self.gate(model, name)
        elif name in model.lets and not math.isnan(model.lets[name].value):
            yield f"= **{in_hourly_unit(shortest(model.lets[name].value), model.lets[name].unit)}**"
        elif name in model.assessments and (outcome := model.assessments[name].outcome):
            rows = [[f"`{field}`", significant(x, 6)] for field, x in outcome.figures().items()]
            yield _table([self.say("field"), self.say("value")], rows)
        elif name in model.data and isinstance(record := model.data[name].record, LifeRecord):
            yield self.say("lives", units=record.units, failures=record.failures)
        elif name in model.data and isinstance(record := model.data[name].record, Record):
            shots = sum(row.trials for row in record.rows)
            responses = sum(row.responses for row in record.rows)
            levels = len({row.stimulus for row in record.rows})
            yield self.say("record", shots=shots, responses=responses, levels=levels)
        yield self.say("because", reason=_escaped(because.value)) if because else ""
        if statement.span.cell:
            yield self.say("from_cell", place=_escaped(str(statement.span)))

    def gate(self, model: Model, name: str) -> str:
        if has_errors(model.diagnostics):
            return self.say("unsound")
        try:
            found = gate_probability(model, name)
        except ModelError as fault:
            return self.worded(fault.diagnostics[0].message)
        if found is None:
            return self.say("too_large")
        is_sequence = model.definitions[name].kind == "sequence"
        return self.say("conditional" if is_sequence else "exact", value=significant(found, 4))

    def event(self, event: Event, model: Model) -> Iterator[str]:
        if event.probability is None:
            yield self.worded(say("unnumbered.none_given"))
            return
        if math.isnan(event.probability):
            return
        if source_of(model, event.name).is_initiator:
            yield self.say("initiator")
            return
        if model.is_dynamic(event.name):  # A spare or a dependant does not fail by its law alone.
            yield self.gate(model, event.name)
            return
        derivation = event.derivation
        rows = self.factors(derivation) if derivation else []
        product = f" = {' × '.join(row[1] for row in rows)}" if len(rows) > 1 else ""
        yield self.say("probability", value=significant(event.probability, 4)) + product
        if event.group:
            yield self.say("member", group=_escaped(event.group))
        if derivation:
            label = self.worded(derivation.mode.label)
            yield _table(
                [label, ""], [[f"{name} = {x} {answer}", why] for name, x, answer, why in rows]
            )
            yield self.guidance(derivation.mode)

    def factors(self, derivation: Derivation) -> list[tuple[str, str, str, str]]:
        """The name, value, answer and basis of P1 and of each coefficient."""
        assumed = self.say("assumed")
        basis = self.worded(vocabulary.p1_range(derivation.mode))
        rows = [("P1", shortest(derivation.p1), assumed if derivation.p1_assumed else "", basis)]
        for factor in derivation.factors:
            answer = f"`{factor.answer}`" if factor.answer else ""
            answer += f" {assumed}" if factor.assumed else ""
            question = self.worded(factor.coefficient.question)
            if factor.applies or factor.value != 1:
                rows.append((factor.coefficient.name, shortest(factor.value), answer, question))
        return rows

    def guidance(self, mode: handbook.Mode) -> str:
        return self.say("guidance", advice=mode.guidance, clause=mode.guidance_clause)

    def word(self, word: str, following: str, context: Context, model: Model) -> Iterator[str]:
        slots = vocabulary.slots(context)
        argument = word if following == "EQUAL" else context.call and context.call.argument
        owner, _, field = word.rpartition(".")
        assessment = model.assessments.get(owner)
        if word in handbook.modes():
            yield from self.mode(word, context.phase)
        elif following == "LPAR" and (signature := vocabulary.signature_of(word, context.keyword)):
            yield from (_code(str(signature)), signature.summary)
        elif following == "LPAR" and word in CALLED_GATES:
            yield from (_code(usage(word)), _meaning_of(word))
        elif following == "LPAR" and word in DEPENDENCIES:
            yield from (_code(DEPENDENCIES[word].usage), _meaning_of(word))
        elif following == "LPAR" and word == "sil":
            yield say("editor.sil")
        elif word in handbook.phases():
            yield handbook.phases()[word].label
        elif (slot := slots.get(argument or "")) and (word == argument or word in slot.words):
            yield _escaped(self.worded(slot.description))
            yield ", ".join(
                f"`{w}` = {self.worded(meaning)}" for w, meaning in slot.words.items() if meaning
            )
        elif assessment and assessment.outcome and field in assessment.outcome.figures():
            yield f"= **{significant(assessment.outcome.figures()[field], 6)}**"
        elif owner in model.definitions and field in FIGURES:
            yield from (_code(f"{owner}.{FIGURES[field].usage}"), FIGURES[field].meaning)
        elif context.follows_call and word in FIGURES:
            yield FIGURES[word].meaning
        elif following not in ("LPAR", "EQUAL") and (unit := unit_named(word)):
            yield vocabulary.unit_meaning(unit)

    def mode(self, name: str, phase: str | None) -> Iterator[str]:
        rows = handbook.modes()[name]
        phases = vocabulary.phase_labels()
        for mode in [rows[phase]] if phase in rows else rows.values():
            yield f"**{self.worded(mode.label)}** ({self.worded(phases[mode.phase])})"
            yield f"{self.worded(vocabulary.p1_range(mode))} {self.guidance(mode)}"
        yield "\n".join(
            f"- `{each.name}` {self.worded(each.question)} `{each.best}` = "
            f"{shortest(each.best_value)}, `{each.worst}` = {shortest(each.worst_value)}"
            for each in filter(mode.asks, mode.coefficients)
        )
