"""Everything that fdsl says, from one catalogue a language.

A catalogue is a folder of TOML files, each read when it is first needed. The key
`report.verdict.title` is `title` under `[verdict]` in `report.toml`. A table with a `message`, and
perhaps a `hint`, is an error or a warning, and the first part of its name is its code.

Values are `str.format` templates. A placeholder states the type of its argument:

    {name}             text, a phrase or a whole number
    {count:,}          a whole number, in thousands
    {count:cell|cells} the word that suits a count of one, or any other
    {value:number}     a number as a person would type it
    {value:figure}     a result, to three digits
    {words:list}       several texts or phrases; `and` and `or` put that word before the last
    {names:names}      several names, each in backticks; also `names and` and `names or`
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

from fdsl.base import numerals

Language = Literal["en", "zh"]
LANGUAGES: tuple[Language, ...] = ("en", "zh")


def language_of(locale: str) -> Language | None:
    """The language of a name such as `zh`, `zh-CN` or `zh_CN.UTF-8`, if we have it."""
    code = re.split("[-_.@]", locale.strip().lower())[0]
    return next((each for each in LANGUAGES if each == code), None)


class Phrase(str):
    """A key and its values, to be worded in any language. As a string it is the English."""

    key: str
    values: Mapping[str, object]


def say(key: str, /, **values: object) -> str:
    phrase = Phrase(say_in("en", key, **values))
    phrase.key, phrase.values = key, values
    return phrase


def say_in(language: Language, key: str, /, **values: object) -> str:
    template, is_typed = _template(language, key)
    if is_typed:
        return template.format(**{name: _Typed(each, language) for name, each in values.items()})
    worded = {name: _worded(each, language) for name, each in values.items()}
    return (_with_code_apart(template, worded) if language == "zh" else template).format(**worded)


def _with_code_apart(template: str, values: Mapping[str, object]) -> str:
    """Chinese takes a space beside a value in backticks, but none beside a value in words."""
    for name, value in values.items():
        if isinstance(value, str) and value.startswith("`"):
            template = re.sub(rf"(?<=\w)(?={{{name}}})", " ", template)
        if isinstance(value, str) and value.endswith("`"):
            template = re.sub(rf"(?<={{{name}}})(?=\w)", " ", template)
    return template


def message_and_hint(key: str, values: Mapping[str, object]) -> tuple[str, str | None]:
    hint = say(f"{key}.hint", **values) if "hint" in entry("en", key) else None
    return say(f"{key}.message", **values), hint


def first_few(texts: Iterable[str], most: int) -> list[str]:
    """For a list in a message. An ellipsis stands for the rest."""
    listed = list(texts)
    return listed[:most] + ["…"] * (len(listed) > most)


def bilingual(english: str, chinese: str) -> str:
    """A phrase whose two forms come from data, such as the handbook's tables."""
    return say("common.bilingual", en=english, zh=chinese)


def translate(text: str, language: Language) -> str:
    """A phrase in `language`. Other text, such as a user's label, stays as it is."""
    return say_in(language, text.key, **text.values) if isinstance(text, Phrase) else text


def setting_in(language: Language, value: float | bool) -> str:
    """The value of a `let` or a house."""
    text = numerals.setting(value)
    return say_in(language, f"common.{text}") if isinstance(value, bool) else text


def entry(language: Language, key: str) -> Any:
    """A template, or a table of them."""
    section, *path = key.split(".")
    found: Any = catalogue_section(language, section)
    for step in path:
        found = found[step]
    return found


@cache
def catalogue_section(language: Language, section: str) -> dict[str, Any]:
    import tomllib

    file = Path(__file__).parent / language / f"{section}.toml"
    return tomllib.loads(file.read_text(encoding="utf-8"))


@cache
def message_codes() -> frozenset[str]:
    """The code of every error and warning."""

    def holds_a_message(table: object) -> bool:
        return isinstance(table, dict) and (
            "message" in table or any(map(holds_a_message, table.values()))
        )

    return frozenset(
        code
        for file in (Path(__file__).parent / "en").glob("*.toml")
        for code, table in catalogue_section("en", file.stem).items()
        if holds_a_message(table)
    )


@cache
def _template(language: Language, key: str) -> tuple[str, bool]:
    template: str = entry(language, key)
    return template, bool(re.search(r"\{\w+:", template))


def _worded(value: object, language: Language) -> object:
    return translate(value, language) if isinstance(value, Phrase) else value


class _Typed(NamedTuple):
    value: Any
    language: Language

    def __format__(self, kind: str) -> str:
        if "|" in kind:
            one, many = kind.split("|")
            return one if self.value == 1 else many
        match kind.split():
            case ["number"]:
                return numerals.shortest(self.value)
            case ["figure"]:
                return numerals.significant(self.value)
            case ["list" | "and" | "or" as last]:
                return self._joined(self.value, last)
            case ["names", *last]:
                return self._joined([f"`{name}`" for name in self.value], *last)
        return format(_worded(self.value, self.language), kind)

    def _joined(self, items: Iterable[object], last: str = "list") -> str:
        joints = entry(self.language, "common.joints")
        texts = [str(_worded(each, self.language)) for each in items]
        head = [joints["list"].join(texts[:-1])] if len(texts) > 1 else []
        return str(joints[last].join([*head, *texts[-1:]]))
