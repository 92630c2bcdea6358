"""The handbook as text: its index, and the entries that a word finds."""

from __future__ import annotations

from fdsl import handbook
from fdsl.base.diagnostics import ModelError, nearest, old_error
from fdsl.base.numerals import shortest
from fdsl.base.plain import table
from fdsl.base.wording import Language, say_in, translate

_CIRCUIT_WORDS = ("circuit", "electronic", "电路", "电子", "5.4.8")


def index(language: Language) -> str:
    lines = [say_in(language, "handbook.title"), ""]
    for phase in handbook.phases().values():
        lines.append(f"phase {phase.name}  # {translate(phase.label, language)} ({phase.clause})")
        rows = [
            (mode.name, _range(mode, language), translate(mode.label, language))
            for mode in handbook.search("")
            if mode.phase == phase.name
        ]
        lines += [*_indented(table(rows)), ""]
    return "\n".join(
        [*lines, *(say_in(language, f"handbook.{key}") for key in ("more", "circuits")), ""]
    )


def entries(word: str, language: Language) -> str:
    found: dict[str, list[handbook.Mode]] = {}
    for mode in handbook.search(word):
        found.setdefault(mode.name, []).append(mode)
    asks_for_circuits = any(each in word.casefold() for each in _CIRCUIT_WORDS)
    circuits = [say_in(language, "handbook.circuits") + "\n"] * asks_for_circuits
    if not found and not circuits:
        words = {part for name in handbook.modes() for part in (name, *name.split("."))}
        meant = nearest(word, sorted(words))
        hint = f"did you mean `{meant}`?" if meant else "`fdsl handbook` alone lists every mode"
        raise ModelError(
            old_error("unknown-mode", f"the handbook has nothing on `{word}`", hint=hint)
        )
    return "\n".join([*(_entry(modes, language) for modes in found.values()), *circuits])


def _range(mode: handbook.Mode, language: Language) -> str:
    return say_in(language, "handbook.range", low=shortest(mode.low), high=shortest(mode.high))


def _entry(modes: list[handbook.Mode], language: Language) -> str:
    """One mode, in each of the phases found."""
    first = modes[0]
    asked = [each for each in first.coefficients if first.asks(each)]
    formula = " × ".join([*(each.name for each in asked), "P1"])
    ranges = [
        (
            mode.phase,
            _range(mode, language),
            say_in(language, "handbook.place", table=mode.table, clause=mode.clause),
            translate(mode.label, language),
        )
        for mode in modes
    ]
    questions = [
        (
            each.name,
            " | ".join(f"{answer} = {shortest(value)}" for answer, value in each.answers.items()),
            translate(each.question, language),
        )
        for each in asked
    ]
    advice: dict[str, list[str]] = {}
    for mode in modes:
        advice.setdefault(translate(mode.guidance, language), []).append(mode.guidance_clause)
    answers = [f"phase = {first.phase}", "P1 = high", *(f"{c.name} = {c.worst}" for c in asked)]
    label = translate(first.label, language)
    body = [
        *table(ranges),
        *(f"P1: {text} ({', '.join(clauses)})" for text, clauses in advice.items()),
        *table(questions),
        "",
        say_in(language, "handbook.paste"),
        f'event {first.mode} "{label}" = {first.name}({", ".join(answers)})',
    ]
    category = translate(handbook.categories()[first.category], language)
    return "\n".join([f"{first.name}  {category}: P = {formula}", *_indented(body), ""])


def _indented(lines: list[str]) -> list[str]:
    return [f"  {line}".rstrip() for line in lines]
