import ast
import re
from pathlib import Path
from string import Formatter

import pytest

from fdsl import handbook
from fdsl.base import wording
from tests.reference import ROOT

FOLDER = Path(wording.__file__).parent
SECTIONS = sorted({file.stem for file in FOLDER.glob("*/*.toml")} - {"common"})
SAYING = ("say", "error", "warning", "mistake", "of", "misspelt", "warn", "task")
DETAILS = {"hint", "subject", "related", "fixes"}


def entries(table, path=()):
    for key, value in table.items():
        if isinstance(value, dict):
            yield from entries(value, (*path, key))
        else:
            yield ".".join((*path, key)), value


def typed_fields(text):
    """Chinese has no plurals, so a choice between two words is no type."""
    parsed = Formatter().parse(text)
    return {(field, kind) for _, field, kind, _ in parsed if field and "|" not in kind}


def placeholders(language, section):
    return {
        key: typed_fields(text)
        for key, text in entries(wording.catalogue_section(language, section))
    }


@pytest.mark.parametrize("section", SECTIONS)
def test_both_languages_have_the_same_keys_and_placeholders(section):
    assert placeholders("zh", section) == placeholders("en", section)


@pytest.mark.parametrize("section", SECTIONS)
def test_no_english_sentence_is_left_in_the_chinese(section):
    for key, text in entries(wording.catalogue_section("zh", section)):
        prose = re.sub(r"`[^`]*`|\{[^}]*\}", "", text)
        assert not re.search(r"(\b[a-z]{2,} ){4}", prose), key


def test_every_answer_of_the_handbook_has_its_words():
    coefficients = (each for listed in handbook.coefficients().values() for each in listed)
    answers = {answer for each in coefficients for answer in each.answers}
    assert set(wording.catalogue_section("zh", "page")["answer"]) == answers


def uses():
    """Each call in the source that names a whole key, with the values that it gives."""
    for file in (ROOT / "fdsl").rglob("*.py"):
        for call in ast.walk(ast.parse(file.read_text("utf-8"))):
            key = isinstance(call, ast.Call) and call.args and getattr(call.args[0], "value", None)
            section, _, rest = key.partition(".") if isinstance(key, str) else ("", "", "")
            is_whole = rest and section in (*SECTIONS, "common") and key != "common.bilingual"
            if is_whole and ast.unparse(call.func).rpartition(".")[2] in SAYING:
                is_method = ast.unparse(call.func).endswith(".say")
                if not is_method and all(each.arg for each in call.keywords):
                    yield f"{file.name}:{call.lineno}", key, {each.arg for each in call.keywords}


def test_every_use_of_a_message_gives_exactly_its_arguments():
    wrong = []
    for place, key, given in uses():
        found = wording.entry("en", key)
        texts = [found] if isinstance(found, str) else [found["message"], found.get("hint", "")]
        wanted = {field for text in texts for _, field, _, _ in Formatter().parse(text) if field}
        if wanted ^ (given - (set() if isinstance(found, str) else DETAILS)):
            wrong.append((place, key, wanted, given))
    assert wrong == []


@pytest.mark.parametrize(
    ("template", "value", "english", "chinese"),
    [
        ("{x:names and}", ["a", "b", "c"], "`a`, `b` and `c`", "`a`、`b` 和 `c`"),
        ("{x:or}", ["a"], "a", "a"),
        ("{x:list}", [wording.bilingual("pump", "泵"), "b"], "pump, b", "泵、b"),
        ("{x:,} {x:cell|cells}", 1200, "1,200 cells", "1,200 cells"),
        ("{x:number} {x:figure}", 0.000012345, "1.2345e-5 1.23e-5", "1.2345e-5 1.23e-5"),
    ],
)
def test_an_argument_is_worded_by_its_type(template, value, english, chinese, monkeypatch):
    for language, expected in (("en", english), ("zh", chinese)):
        monkeypatch.setitem(wording.catalogue_section(language, "common"), template, template)
        assert wording.say_in(language, f"common.{template}", x=value) == expected


def test_chinese_sets_code_apart_from_words_but_not_from_punctuation():
    wanted = wording.say("syntax.word.either", first="`,`", second="`)`")
    found = wording.say("syntax.word.string")
    said = wording.say_in("zh", "syntax.syntax.unexpected.message", wanted=wanted, found=found)
    assert said == "此处应为 `,` 或 `)`，却遇到了字符串"
