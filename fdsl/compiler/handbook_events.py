"""Resolves an event whose value is a handbook mode, and says what it assumes or strays from."""

from __future__ import annotations

from collections.abc import Iterator

from fdsl import handbook
from fdsl.base.diagnostics import Diagnostic, Fix, Span, nearest, old_error, old_warning
from fdsl.base.numerals import shortest
from fdsl.base.wording import say
from fdsl.compiler.calls import bare_word, bind
from fdsl.compiler.numbers import UNKNOWN, Numbers
from fdsl.model.terms import Constant, Term
from fdsl.model.types import Derivation, Event, Factor
from fdsl.syntax import nodes
from fdsl.syntax.format_line import format_expression


def is_mode(value: nodes.Expression, numbers: Numbers) -> bool:
    """Whether the value names a handbook category, as `part.spring(…)` or bare."""
    name = value.function if isinstance(value, nodes.Call) else value
    if not isinstance(name, nodes.Name) or len(name.parts) != 2:
        return False
    defined = numbers.symbols.find(name.parts[0], numbers.tree)
    is_result = value is name and defined is not None and defined.kind == "assess"
    return name.parts[0] in handbook.categories() and not is_result


def known_phase(name: nodes.Name, numbers: Numbers) -> bool:
    if name.parts and name.dotted not in handbook.phases():
        message = f"the handbook has no phase `{name.dotted}`"
        meant, listed = nearest(name.dotted, handbook.phases()), ", ".join(handbook.phases())
        numbers.symbols.misspelt("unknown-phase", message, name, meant, f"the phases are {listed}")
    return name.dotted in handbook.phases()


def derive(
    value: nodes.Expression, phase: nodes.Name | None, numbers: Numbers
) -> Derivation | None:
    call = nodes.Call(value, (), value.span) if isinstance(value, nodes.Name) else value
    assert isinstance(call, nodes.Call)
    name = call.function
    if name.dotted not in handbook.modes():
        siblings = [mode for mode in handbook.modes() if mode.startswith(f"{name.parts[0]}.")]
        close = nearest(name.parts[1], [mode.partition(".")[2] for mode in siblings])
        meant, hint = close and f"{name.parts[0]}.{close}", f"its modes are {', '.join(siblings)}"
        message = f"the handbook has no mode `{name.dotted}`"
        numbers.symbols.misspelt("unknown-mode", message, name, meant, hint)
        return None
    coefficients = handbook.coefficients().get(name.parts[0], ())
    accepted = ["P1", *(each.name for each in coefficients), "phase"]
    usage = f"{name.dotted}({', '.join(f'{each} = …' for each in accepted)})"
    bound = bind(call, numbers.symbols, accepted, usage=usage)
    if bound is None:
        return None
    mode = _mode(name, _as_name(bound["phase"]) if "phase" in bound else phase, numbers)
    given = {each: bound.get(each.name) for each in coefficients}
    factors = tuple(_factor(each, value, mode, name, numbers) for each, value in given.items())
    if mode is None:
        return None
    p1 = bound.get("P1")
    if p1 is None:
        return Derivation(mode, Constant(mode.high), True, name.span, factors)
    term = _word_or_number(p1, {"low": mode.low, "high": mode.high}, numbers)
    if term is None:
        hint = "give a number, `low` or `high`"
        numbers.symbols.error(
            "unknown-answer", f"`P1` cannot be `{format_expression(p1)}`", p1.span, hint
        )
    return Derivation(mode, term or UNKNOWN, False, p1.span, factors)


def _as_name(value: nodes.Expression) -> nodes.Name:
    if isinstance(value, nodes.Name):
        return value
    return nodes.Name((bare_word(value) or "…",), value.span)


def _mode(name: nodes.Name, phase: nodes.Name | None, numbers: Numbers) -> handbook.Mode | None:
    listed = handbook.modes()[name.dotted]
    phases = ", ".join(listed)
    if phase is None:
        message = f"`{name.dotted}` needs a phase, and is listed in {phases}"
        first = next(iter(listed))
        hint = f"put `phase {first}` in the tree, or `phase = {first}` in the event"
        numbers.symbols.error("missing-phase", message, name.span, hint)
    elif known_phase(phase, numbers):
        if phase.dotted in listed:
            return listed[phase.dotted]
        message = f"phase `{phase.dotted}` does not list `{name.dotted}`; it is listed in {phases}"
        hint = f"choose another mode, or give the event `phase = {next(iter(listed))}`"
        numbers.symbols.error("mode-not-in-phase", message, name.span, hint)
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
            message = say("model.ambiguous.word", word=word)
            found = old_warning(
                "ambiguous-name", message, value.span, say("model.ambiguous.word_hint")
            )
            numbers.symbols.diagnostics.append(found)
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
        message = f"`{format_expression(value)}` is not an answer to {coefficient.name}"
        fixes = [Fix(f"Change to {each}", value.span, each) for each in coefficient.answers]
        hint = _question(coefficient)
        fault = old_error("unknown-answer", message, value.span, hint, fixes=fixes)
        numbers.symbols.diagnostics.append(fault)
    return Factor(coefficient, term or UNKNOWN, False, applies, value.span)


def _question(coefficient: handbook.Coefficient) -> str:
    return say(
        "model.handbook.question",
        question=coefficient.question,
        name=coefficient.name,
        best=coefficient.best,
        best_value=shortest(coefficient.best_value),
        worst=coefficient.worst,
        worst_value=shortest(coefficient.worst_value),
    )


def handbook_warnings(event: Event) -> Iterator[Diagnostic]:
    derivation = event.derivation
    assert derivation is not None
    mode = derivation.mode

    def warn(
        code: str, key: str, span: Span, hint: str, fixes: list[Fix], **values: object
    ) -> Diagnostic:
        message = say(f"model.handbook.{key}", event=event.name, **values)
        return old_warning(code, message, span, hint, subject=event.name, fixes=fixes)

    table = {"low": shortest(mode.low), "high": shortest(mode.high), "table": mode.table}
    if derivation.p1_assumed:
        fixes = _additions(event, "P1", ["low", "high"])
        yield warn("assumed-value", "p1_assumed", derivation.p1_span, mode.guidance, fixes, **table)
    elif not mode.covers(derivation.p1):
        hint, p1 = say("model.handbook.outside_hint"), shortest(derivation.p1)
        yield warn("outside-handbook", "p1_outside", derivation.p1_span, hint, [], p1=p1, **table)
    for factor in derivation.factors:
        name, question = factor.coefficient.name, _question(factor.coefficient)
        values = {"name": name, "value": shortest(factor.value)}
        if factor.assumed:
            fixes = _additions(event, name, list(factor.coefficient.answers))
            asked = {"question": factor.coefficient.question, "answer": factor.answer, **values}
            hint = say(
                "model.handbook.choose", name=name, answers=" | ".join(factor.coefficient.answers)
            )
            yield warn("assumed-value", "assumed", factor.span, hint, fixes, **asked)
        elif factor.answer is None and factor.applies:
            yield warn("outside-handbook", "outside", factor.span, question, [], **values)
        elif factor.answer is None:
            hint = say("model.handbook.springs_hint", name=name)
            yield warn("outside-handbook", "springs_only", factor.span, hint, [], **values)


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
    return [Fix(f"Add {name} = {each}", span, form.format(f"{name} = {each}")) for each in answers]
