"""The VS Code extension's files, held to the language and to each other."""

import json
import re

import pytest

from fdsl.model.gate_kinds import CALLED_GATES, GATES, usage
from fdsl.syntax.spelling import CHINESE_OPERATORS
from fdsl.syntax.tokens import STATEMENT_KEYWORDS
from tests.reference import ROOT

FOLDER = ROOT / "editors" / "vscode"


def text_of(name):
    return (FOLDER / name).read_text("utf-8")


def coloured(line, scope):
    """The words that get this scope. As in TextMate, the earliest match wins, then the first."""
    rules = json.loads(text_of("syntaxes/fdsl.tmLanguage.json"))["patterns"]
    rules = [rule for rule in rules if "match" in rule]
    classes = {r"\p{L}": r"A-Za-z\u4e00-\u9fff", r"\p{N}": "0-9", r"\p{M}": ""}
    either = "|".join(f"(?P<r{number}>{rule['match']})" for number, rule in enumerate(rules))
    for match in re.finditer(re.sub(r"\\p\{.\}", lambda found: classes[found[0]], either), line):
        if rules[int(match.lastgroup[1:])].get("name", "storage").startswith(scope):
            yield match[0].split()[0]


def test_every_gate_and_keyword_is_highlighted():
    operators = [
        *(name for name, kind in GATES.items() if kind.notation != "call"),
        *CHINESE_OPERATORS,
    ]
    for word in operators:
        assert [*coloured(f"(a) {word} b", "keyword.control.logical")] == [word]
    for name in CALLED_GATES:
        assert [*coloured(usage(name), "support.function")] == [name]
    for word in STATEMENT_KEYWORDS:
        assert [*coloured(f"{word} x", ("storage", "keyword"))] == [word]


@pytest.mark.parametrize(
    ("line", "operators"),
    [
        ("event 与 = 1", []),
        ("tree T = 非 or 与", ["or"]),
        ("tree T = 非 与 b", ["与"]),
        ("tree T = a与b", []),
        ("tree T = data 与 非 (a 或 b)", ["与", "非", "或"]),
    ],
)
def test_a_chinese_name_is_not_coloured_as_an_operator(line, operators):
    assert [*coloured(line, "keyword.control.logical")] == operators


def test_every_text_has_its_chinese():
    keys = set(re.findall(r'"%(\w+)%"', text_of("package.json")))
    for name in ("package.nls.json", "package.nls.zh-cn.json"):
        assert set(json.loads(text_of(name))) == keys
    said = set(
        re.findall(r'l10n\.t\(\s*"([^"]+)"', text_of("extension.js") + text_of("diagram.js"))
    )
    assert set(json.loads(text_of("l10n/bundle.l10n.zh-cn.json"))) == said
