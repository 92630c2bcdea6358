"""A gate's logic in the reader's language."""

from __future__ import annotations

from collections.abc import Iterator

from fdsl.analysis.dependence import described
from fdsl.base.wording import Language, entry
from fdsl.model import printer
from fdsl.model.types import Formula, Gate, Operation
from fdsl.report.document import Line, Piece
from fdsl.report.sections.voice import NAMES_IN_A_CELL, Voice, name

_NAMES_IN_A_FORMULA = 4 * NAMES_IN_A_CELL


def operation_word(kind: str, language: Language) -> str:
    """A kind of gate that the catalogue does not name keeps its keyword."""
    return str(entry(language, "report.logic").get(kind, kind))


def logic_line(formula: Formula, voice: Voice) -> Line:
    def abridge(operands: tuple[Formula, ...]) -> list[Formula | printer.Word]:
        rest = len(operands) - _NAMES_IN_A_FORMULA
        more = [printer.Word("rest", voice.say("more", count=rest))] if rest > 0 else []
        return [*operands[:_NAMES_IN_A_FORMULA], *more]

    words = printer.words(formula) if voice.whole else printer.words(formula, abridge)
    return [_worded(word, voice) for word in words]


def unnamed_input(gate: Gate, description: str, voice: Voice) -> Line:
    """The part of a gate that a `Dependence` describes in the words of the language."""
    part = next(each for each in _unnamed_parts(gate.formula) if described(each) == description)
    return [_worded(word, voice) for word in printer.words(part, printer.names_only, inner=True)]


def _unnamed_parts(formula: Formula) -> Iterator[Formula]:
    if not isinstance(formula, str):
        yield formula
    for operand in formula.operands if isinstance(formula, Operation) else ():
        yield from _unnamed_parts(operand)


def _worded(word: printer.Word, voice: Voice) -> str | Piece:
    match word:
        case "name", text:
            return name(text)
        case "constant", text:
            return voice.setting(text == "true")
        case "gate", text:
            return text.replace(text.strip(), operation_word(text.strip(), voice.language))
    return word.text
