"""What reports and warnings say, from one catalogue a language.

A catalogue is a folder of TOML files. The key `report.verdict.title` is `title` under `[verdict]`
in `report.toml`. Values are `str.format` templates. A file is read when it is first needed.
"""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Any, Literal

Language = Literal["en", "zh"]
LANGUAGES: tuple[Language, ...] = ("en", "zh")


class Phrase(str):
    """English text that remembers its key and values, so that it can be said in any language."""

    key: str
    values: dict[str, object]


def say(key: str, /, **values: object) -> str:
    phrase = Phrase(say_in("en", key, **values))
    phrase.key, phrase.values = key, values
    return phrase


def say_in(language: Language, key: str, /, **values: object) -> str:
    section, *path = key.split(".")
    entry: Any = catalogue_section(language, section)
    for step in path:
        entry = entry[step]
    translated = {
        name: translate(value, language) if isinstance(value, Phrase) else value
        for name, value in values.items()
    }
    return str(entry.format(**translated))


def bilingual(english: str, chinese: str) -> str:
    """A phrase whose two forms come from data, such as the handbook's tables."""
    return say("common.bilingual", en=english, zh=chinese)


def translate(text: str, language: Language) -> str:
    """A phrase in `language`. Other text, such as a user's label, stays as it is."""
    return say_in(language, text.key, **text.values) if isinstance(text, Phrase) else text


@cache
def catalogue_section(language: Language, section: str) -> dict[str, Any]:
    import tomllib

    file = Path(__file__).parent / language / f"{section}.toml"
    return tomllib.loads(file.read_text(encoding="utf-8"))
