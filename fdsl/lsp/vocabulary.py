"""The language's functions and their arguments, from the registries and the handbook."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from fdsl import handbook
from fdsl.base.numerals import given, shortest
from fdsl.base.signatures import Parameter, Signature
from fdsl.base.units import Unit, in_hourly_unit, is_plural, read_unit
from fdsl.base.wording import Language, say
from fdsl.compiler.common_cause_groups import MODELS, SPLITS
from fdsl.compiler.symbol_table import EVENT_KINDS, GATE_KINDS
from fdsl.formats.tables import life_records, node_sheets
from fdsl.formats.tables import shot_records as records
from fdsl.formats.tables.data_files import COUNTS_ARGUMENTS
from fdsl.formats.tables.table import FORMATS
from fdsl.laws import LAWS
from fdsl.laws.functions import FUNCTIONS, WRITTEN_AS_OPERATORS
from fdsl.lsp.context import Context
from fdsl.model.figure_kinds import FIGURES
from fdsl.model.gate_kinds import CALLED_GATES, DEPENDENCIES, usage

Takes = Literal["number", "let", "logic", "object", "word"]

ARITHMETIC = tuple(name for name in FUNCTIONS if name not in WRITTEN_AS_OPERATORS)

_UNITS = (
    "h",
    "years",
    "months",
    "weeks",
    "days",
    "min",
    "s",
    "per hour",
    "per year",
    "FIT",
    "FPMH",
)
_CHINESE_UNITS = ("小时", "年", "个月", "周", "天", "分钟", "秒", "每小时", "每年")


class Slot(NamedTuple):
    """An argument: what it `takes`, and the bare `words` that it knows, each with its meaning."""

    description: str = ""
    takes: Takes = "number"
    words: Mapping[str, str] = {}
    positional: bool = False


def signature_of(function: str, keyword: str | None) -> Signature | None:
    is_method = keyword == "assess" and function not in LAWS
    return (_methods() if is_method else LAWS).get(function)


def openings(keyword: str | None) -> dict[str, str]:
    """The calls that can follow a statement's `=`, with a summary of each."""
    if keyword == "assess":
        return {name: each.summary for name, each in _methods().items()}
    if keyword in GATE_KINDS:
        return {name: usage(name) for name in CALLED_GATES} | {"copy": ""}
    if keyword == "dependency":
        return {name: kind.usage for name, kind in DEPENDENCIES.items()}
    names = {
        "data": [*FORMATS, "counts"],
        "import": FORMATS,
        "common_cause": MODELS,
        "note": ["file"],
    }
    return dict.fromkeys(names.get(keyword or "", ()), "")


def mode_in(name: str, phase: str | None) -> handbook.Mode | None:
    """The mode's row in that phase, or else its first."""
    rows = handbook.modes().get(name, {})
    return rows.get(phase or "") or next(iter(rows.values()), None)


def p1_range(mode: handbook.Mode) -> str:
    low, high = shortest(mode.low), shortest(mode.high)
    return say("editor.range", low=low, high=high, table=mode.table, clause=mode.clause)


def unit_meanings(language: Language) -> dict[str, str]:
    words = [*_UNITS, *(_CHINESE_UNITS if language == "zh" else ())]
    return {word: unit_meaning(unit) for word in words if (unit := read_unit(word))}


def time_units(language: Language) -> dict[str, str]:
    """Those that follow the stroke of a rate."""
    words = ["h", "year", "day", *(("小时", "年", "天") if language == "zh" else ())]
    return {word: unit_meaning(unit) for word in words if (unit := read_unit(word))}


def unit_meaning(unit: Unit) -> str:
    one = unit.after("1").removesuffix("s") if is_plural(unit.text) else unit.after("1")
    return f"{one} = {in_hourly_unit(given(unit.in_hours(1), 4), unit)}"


def phase_labels() -> dict[str, str]:
    return {name: each.label for name, each in handbook.phases().items()}


def slots(context: Context) -> dict[str, Slot]:
    """The named arguments of the call that the cursor is in."""
    function, keyword = context.call.function if context.call else "", context.keyword
    if keyword in EVENT_KINDS and (mode := mode_in(function, context.phase)):
        return _handbook_slots(mode)
    if signature := signature_of(function, keyword):
        return {name: _slot(each) for name, each in signature.parameters.items()}
    if keyword == "dependency" and (kind := DEPENDENCIES.get(function)):
        names = dict.fromkeys(kind.needed, Slot(takes="logic", positional=True))
        return names | dict.fromkeys(kind.optional, Slot())
    if function in MODELS:
        members = Slot(takes="logic", positional=True)
        return {"members": members, MODELS[function]: Slot(), "split": _choice(SPLITS)}
    if function in FORMATS:
        own = (
            [*records.LAYOUT.roles, *records.OWN_ARGUMENTS, *life_records.LAYOUT.roles]
            if keyword == "data"
            else [*node_sheets.GATES.roles, *node_sheets.OWN_ARGUMENTS]
        )
        return dict.fromkeys([*FORMATS[function], *own], Slot(takes="word"))
    if function == "counts":
        return dict.fromkeys(COUNTS_ARGUMENTS, Slot())
    figure = FIGURES.get(function.rpartition(".")[2])
    return {
        each.name: _choice(each.choices) if each.choices else Slot(takes="let")
        for each in (figure.parameters if figure else ())
    }


def _choice(words: Sequence[str]) -> Slot:
    return Slot(" | ".join(words), "word", dict.fromkeys(words, ""))


def _methods() -> Mapping[str, Signature]:
    from fdsl.assess.methods import METHODS

    return METHODS


def _slot(parameter: Parameter) -> Slot:
    if parameter.kind == "object":
        return Slot(parameter.wanted, "object", positional=parameter.positional)
    if parameter.kind == "choice":
        slot = _choice(parameter.choices)
    elif parameter.domain.name == "switch":
        slot = _choice(("true", "false"))
    else:
        one = parameter.domain.description
        text = say("editor.list_of", domain=one) if parameter.kind == "numbers" else one
        slot = Slot(text, positional=parameter.positional)
    noted = say("editor.with_default", text=slot.description, default=parameter.default)
    return slot if parameter.default is None else slot._replace(description=noted)


def _handbook_slots(mode: handbook.Mode) -> dict[str, Slot]:
    ends = {"low": shortest(mode.low), "high": shortest(mode.high)}
    advice = say("editor.advice", range=p1_range(mode), guidance=mode.guidance)
    found = {"P1": Slot(advice, words=ends)}
    for coefficient in filter(mode.asks, mode.coefficients):
        answers = {answer: shortest(value) for answer, value in coefficient.answers.items()}
        found[coefficient.name] = Slot(coefficient.question, words=answers)
    labels = phase_labels()
    listed = {phase: labels[phase] for phase in handbook.modes()[mode.name]}
    return found | {"phase": Slot(takes="word", words=listed)}
