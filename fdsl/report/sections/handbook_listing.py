"""The handbook's listing: its index, and the entries that a word finds."""

from __future__ import annotations

from collections.abc import Sequence

from fdsl import handbook
from fdsl.base.diagnostics import did_you_mean, mistake, nearest
from fdsl.base.numerals import shortest
from fdsl.base.wording import Language, say_in, translate
from fdsl.report.document import Block, Column, Document, Entry, Paragraph, Table
from fdsl.report.sections.voice import code

_CIRCUIT_WORDS = ("circuit", "electronic", "电路", "电子", "5.4.8")


def index(language: Language) -> Document:
    blocks: list[Block] = []
    for phase in handbook.phases().values():
        rows = [
            (mode.name, _range(mode, language), translate(mode.label, language))
            for mode in handbook.search("")
            if mode.phase == phase.name
        ]
        head = f"phase {phase.name}  # {translate(phase.label, language)} ({phase.clause})"
        blocks.append(Entry(head, [_headless("mode range meaning", rows)]))
    blocks.append(Entry(say_in(language, "handbook.more"), _circuits(language), indented=False))
    return Document(say_in(language, "handbook.title"), language, blocks)


def entries(word: str, language: Language) -> Document:
    found: dict[str, list[handbook.Mode]] = {}
    for mode in handbook.search(word):
        found.setdefault(mode.name, []).append(mode)
    blocks = [block for modes in found.values() for block in _entry(modes, language)]
    if any(each in word.casefold() for each in _CIRCUIT_WORDS):
        blocks.append(Entry("", _circuits(language), indented=False))
    if not blocks:
        words = {part for name in handbook.modes() for part in (name, *name.split("."))}
        # This only leads to another look-up, so a part of the word will do.
        inside = (each for each in sorted(words) if each in word.casefold())
        hint = did_you_mean(nearest(word, words) or next(inside, None))
        raise mistake("review.unknown-mode", word=word, hint=hint)
    return Document("", language, blocks)


def _circuits(language: Language) -> list[Paragraph]:
    return [*map(Paragraph, say_in(language, "handbook.circuits").split("\n"))]


def _headless(keys: str, rows: Sequence[Sequence[str]]) -> Table:
    return Table([Column(key, "") for key in keys.split()], rows)


def _range(mode: handbook.Mode, language: Language) -> str:
    return say_in(language, "handbook.range", low=shortest(mode.low), high=shortest(mode.high))


def _entry(modes: list[handbook.Mode], language: Language) -> list[Block]:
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
    body: list[Block] = [
        _headless("phase range source meaning", ranges),
        *(Paragraph(f"P1: {text} ({', '.join(clauses)})") for text, clauses in advice.items()),
        _headless("coefficient answers question", questions),
    ]
    line = code(f'event {first.mode} "{label}" = {first.name}({", ".join(answers)})')
    category = translate(handbook.categories()[first.category], language)
    return [
        Entry(f"{first.name}  {category}: P = {formula}", body),
        Entry("", [Paragraph(say_in(language, "handbook.paste")), Paragraph(line)]),
    ]
