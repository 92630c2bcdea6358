"""Resolves an event whose value is a handbook mode, and says what it assumes or strays from."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from fdsl import handbook
from fdsl.base.diagnostics import Diagnostic, Fix, change_to, nearest, warning
from fdsl.base.wording import say
from fdsl.compiler.number_expressions import UNKNOWN, Numbers
from fdsl.compiler.symbol_table import Symbols
from fdsl.model.terms import Constant, Term
from fdsl.model.types import Derivation, Event, Factor
from fdsl.syntax import nodes
from fdsl.syntax.arguments import bare_word
from fdsl.syntax.format_line import format_expression


def is_mode(value: nodes.Expression, numbers: Numbers) -> bool:
    """Whether the value names a handbook category, as `part.spring(…)` or bare."""
    name = value.function if isinstance(value, nodes.Call) else value
    if not isinstance(name, nodes.Name) or len(name.parts) != 2:
        return False
    defined = numbers.symbols.find(name.parts[0], numbers.tree)
    is_result = value is name and defined is not None and defined.kind == "assess"
    return name.parts[0] in handbook.categories() and not is_result


def known_phase(name: nodes.Name, symbols: Symbols) -> bool:
    phases = list(handbook.phases())
    if name.parts and name.dotted not in phases:
        meant = nearest(name.dotted, phases)
        symbols.misspelt("handbook.unknown-phase", name, meant, name=name.dotted, phases=phases)
    return name.dotted in phases


def derive(
    value: nodes.Expression, phase: nodes.Name | None, numbers: Numbers
) -> Derivation | None:
    call = nodes.Call(value, (), value.span) if isinstance(value, nodes.Name) else value
    assert isinstance(call, nodes.Call)
    name, symbols = call.function, numbers.symbols
    if name.dotted not in handbook.modes():
        siblings = [mode for mode in handbook.modes() if mode.startswith(f"{name.parts[0]}.")]
        close = nearest(name.parts[1], [mode.partition(".")[2] for mode in siblings])
        meant = close and f"{name.parts[0]}.{close}"
        symbols.misspelt("handbook.unknown-mode", name, meant, name=name.dotted, modes=siblings)
        return None
    coefficients = handbook.coefficients().get(name.parts[0], ())
    accepted = ["P1", *(each.name for each in coefficients), "phase"]
    usage = f"{name.dotted}({', '.join(f'{each} = …' for each in accepted)})"
    bound = symbols.bind(call, accepted, usage=usage)
    if bound is None:
        return None
    mode = _mode(name, _as_name(bound["phase"]) if "phase" in bound else phase, symbols)
    given = {each: bound.get(each.name) for each in coefficients}
    factors = tuple(_factor(each, value, mode, name, numbers) for each, value in given.items())
    if mode is None:
        return None
    p1 = bound.get("P1")
    if p1 is None:
        return Derivation(mode, Constant(mode.high), True, name.span, factors)
    term = _word_or_number(p1, {"low": mode.low, "high": mode.high}, numbers)
    if term is None:
        symbols.error("handbook.unknown-answer.p1", p1.span, value=format_expression(p1))
    return Derivation(mode, term or UNKNOWN, False, p1.span, factors)


def _as_name(value: nodes.Expression) -> nodes.Name:
    if isinstance(value, nodes.Name):
        return value
    return nodes.Name((bare_word(value) or "…",), value.span)


def _mode(name: nodes.Name, phase: nodes.Name | None, symbols: Symbols) -> handbook.Mode | None:
    listed = handbook.modes()[name.dotted]
    choices = {"mode": name.dotted, "phases": list(listed), "first": next(iter(listed))}
    if phase is None:
        symbols.error("handbook.missing-phase", name.span, **choices)
    elif phase.dotted in listed:
        return listed[phase.dotted]
    elif known_phase(phase, symbols):
        symbols.error("handbook.mode-not-in-phase", name.span, phase=phase.dotted, **choices)
    return None


def _word_or_number(
    value: nodes.Expression, words: dict[str, float], numbers: Numbers
) -> Term | None:
    """None for a bare word that is neither one of `words` nor a defined name."""
    if isinstance(value, nodes.Boolean):  # As the number 1, `true` could be the opposite answer.
        return None
    word = bare_word(value)
    defined = numbers.symbols.find(word, numbers.tree) if word else None
    if word in words:
        if defined and defined.kind == "let":
            numbers.symbols.warn("handbook.ambiguous-name", value.span, word=word)
        return Constant(words[word])
    if word is not None and "." not in word and not defined and numbers.symbols.whole:
        return None
    return numbers.term(value)


def _factor(
    coefficient: handbook.Coefficient,
    value: nodes.Expression | None,
    mode: handbook.Mode | None,
    name: nodes.Name,
    numbers: Numbers,
) -> Factor:
    applies = mode is None or mode.asks(coefficient)
    if value is None:
        default = coefficient.worst_value if applies else 1.0
        return Factor(coefficient, Constant(default), applies, applies, name.span)
    term = _word_or_number(value, coefficient.answers, numbers)
    if term is None:
        numbers.symbols.error(
            "handbook.unknown-answer.factor",
            value.span,
            hint=_question(coefficient),
            fixes=[change_to(answer, value.span) for answer in coefficient.answers],
            value=format_expression(value),
            name=coefficient.name,
        )
    return Factor(coefficient, term or UNKNOWN, False, applies, value.span)


def _question(coefficient: handbook.Coefficient) -> str:
    return say("handbook.question", **coefficient._asdict())


def handbook_warnings(event: Event) -> Iterator[Diagnostic]:
    derivation = event.derivation
    assert derivation is not None
    mode, span = derivation.mode, derivation.p1_span
    warn = partial(warning, subject=event.name, event=event.name)
    row = {"low": mode.low, "high": mode.high, "table": mode.table}
    if derivation.p1_assumed:
        fixes = _additions(event, "P1", ["low", "high"])
        yield warn("handbook.assumed-value.p1", span, hint=mode.guidance, fixes=fixes, **row)
    elif not mode.covers(derivation.p1):
        yield warn("handbook.outside-handbook.p1", span, p1=derivation.p1, **row)
    for factor in derivation.factors:
        coefficient, span = factor.coefficient, factor.span
        values = {**coefficient._asdict(), "value": factor.value, "answer": factor.answer}
        if factor.assumed:
            fixes = _additions(event, coefficient.name, list(coefficient.answers))
            yield warn("handbook.assumed-value.factor", span, fixes=fixes, **values)
        elif factor.answer is None and factor.applies:
            hint = _question(coefficient)
            yield warn("handbook.outside-handbook.factor", span, hint=hint, **values)
        elif factor.answer is None:
            yield warn("handbook.outside-handbook.springs_only", span, **values)


def _additions(event: Event, name: str, answers: list[str]) -> list[Fix]:
    """Edits that add `name = answer` to the event's value."""
    value = event.written
    if value is None or value.span.cell:
        return []
    if isinstance(value, nodes.Call) and value.arguments:
        last, form = value.arguments[-1].span, ", {}"
        span = last._replace(line=last.end_line, column=last.end_column)
    else:
        assert event.derivation is not None
        span, form = value.span, f"{event.derivation.mode.name}({{}})"
    added = [f"{name} = {answer}" for answer in answers]
    return [Fix(say("handbook.add", argument=each), span, form.format(each)) for each in added]
