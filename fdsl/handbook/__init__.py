"""The tables of 引信故障树底事件数据手册 (Fuze Fault Tree Basic-Event Data Handbook).

An event's probability is a base value P1, taken from the range of its phase and mode, times the
coefficients of its category. Texts are phrases: `wording.translate` gives the handbook's Chinese.
"""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import NamedTuple

from fdsl.base.numerals import compared
from fdsl.base.wording import bilingual


class Phase(NamedTuple):
    name: str
    clause: str
    label: str


class Coefficient(NamedTuple):
    name: str
    category: str
    question: str
    best: str
    best_value: float
    worst: str
    worst_value: float

    @property
    def answers(self) -> dict[str, float]:
        return {self.best: self.best_value, self.worst: self.worst_value}

    def answer_for(self, value: float) -> str | None:
        return next((name for name, each in self.answers.items() if each == compared(value)), None)


class Mode(NamedTuple):
    """One row of a table of P1, with the advice on where in the range to take it."""

    phase: str
    category: str
    mode: str
    low: float
    high: float
    table: int
    clause: str
    label: str
    guidance: str
    guidance_clause: str

    @property
    def name(self) -> str:
        return f"{self.category}.{self.mode}"

    @property
    def coefficients(self) -> tuple[Coefficient, ...]:
        return coefficients().get(self.category, ())

    def asks(self, coefficient: Coefficient) -> bool:
        """b4 is in the formula of every part, but the handbook defines it for springs only."""
        return coefficient.name != "b4" or self.mode == "spring"

    def covers(self, p1: float) -> bool:
        return self.low <= compared(p1) <= self.high


def _rows(table: str) -> list[dict[str, str]]:
    import csv

    with (Path(__file__).parent / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _text(row: dict[str, str], column: str) -> str:
    return bilingual(row[column], row[f"{column}_zh"])


@cache
def phases() -> dict[str, Phase]:
    return {r["phase"]: Phase(r["phase"], r["clause"], _text(r, "label")) for r in _rows("phases")}


@cache
def categories() -> dict[str, str]:
    """The label of each category."""
    return {row["category"]: _text(row, "label") for row in _rows("categories")}


@cache
def coefficients() -> dict[str, tuple[Coefficient, ...]]:
    """By category; one whose probability is P1 alone is left out."""
    found: dict[str, tuple[Coefficient, ...]] = {}
    for row in _rows("coefficients"):
        coefficient = Coefficient(
            name=row["coefficient"],
            category=row["category"],
            question=_text(row, "question"),
            best=row["best_name"],
            best_value=float(row["best_value"]),
            worst=row["worst_name"],
            worst_value=float(row["worst_value"]),
        )
        found[coefficient.category] = (*found.get(coefficient.category, ()), coefficient)
    return found


@cache
def modes() -> dict[str, dict[str, Mode]]:
    """By the mode's name, such as `part.spring`, and then by each phase that lists it."""
    guidance = {(row["phase"], row["category"]): row for row in _rows("guidance")}
    found: dict[str, dict[str, Mode]] = {}
    for row in _rows("base_values"):
        advice = guidance[row["phase"], row["category"]]
        mode = Mode(
            phase=row["phase"],
            category=row["category"],
            mode=row["mode"],
            low=float(row["low"]),
            high=float(row["high"]),
            table=int(row["table"]),
            clause=row["clause"],
            label=_text(row, "label"),
            guidance=_text(advice, "guidance"),
            guidance_clause=advice["clause"],
        )
        found.setdefault(mode.name, {})[mode.phase] = mode
    return found


def search(word: str) -> list[Mode]:
    """The rows that mention every part of `word`, in either language, in the handbook's order."""
    rows = [mode for listed in modes().values() for mode in listed.values()]
    rows.sort(key=lambda mode: mode.table)
    # The handbook calls a spring both 弹簧 and 簧类零件.
    wanted = word.casefold().replace("弹簧", "簧").split()
    for describe in (_identity, _everything):
        if found := [m for m in rows if all(part in describe(m).casefold() for part in wanted)]:
            return found
    return []


def _both_languages(*phrases: str) -> str:
    return " ".join(str(text) for each in phrases for text in vars(each)["values"].values())


def _identity(mode: Mode) -> str:
    labels = _both_languages(mode.label, categories()[mode.category], phases()[mode.phase].label)
    return f"{mode.name} {mode.phase} {mode.clause} {labels}"


def _everything(mode: Mode) -> str:
    asked = [each for each in mode.coefficients if mode.asks(each)]
    words = " ".join(f"{each.name} {each.best} {each.worst}" for each in asked)
    questions = _both_languages(mode.guidance, *(each.question for each in asked))
    return f"{_identity(mode)} {words} {questions}"
