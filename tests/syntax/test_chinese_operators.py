from itertools import product

import pytest

import fdsl
from fdsl.syntax import nodes
from fdsl.syntax.formatter import format_text
from fdsl.syntax.parser import parse
from tests.helpers import errors, solve

CHANCES = {"a": 0.1, "b": 0.2, "与": 0.3, "或": 0.4, "非": 0.6, "data": 0.7, "normal": 0.8}


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("a 与 b", 0.02),
        ("a 或 b", 0.28),
        ("非 a", 0.9),
        ("非 非 a", 0.1),
        ("非 (a 或 b)", 0.72),
        ("非（a）与（b）", 0.18),
        ("a 或 b 与 非 data", 1 - 0.9 * (1 - 0.2 * 0.3)),
        ("a\n  或 b", 0.28),
        ("atleast(2, 非 a, b 与 与)", 0.9 * 0.06),
        ("非 or 与", 0.72),
        ("非", 0.6),
        ("非 与 b", 0.12),
        ("非 与", 0.7),
        ("非 非", 0.4),
        ("非 与 与 或", 0.7 * 0.4),
        ("与 与 或", 0.12),
        ("data 与 a", 0.07),
        ("非 (normal)", 0.2),
        ('非 data because "x"', 0.3),
    ],
)
def test_they_are_operators_only_where_no_name_could_stand(formula, expected):
    assert solve(f"tree T = {formula}", **CHANCES).probability.exact == pytest.approx(expected)


@pytest.mark.parametrize(
    "following",
    [
        'because "x"',
        "event event = 1",
        'gate 与 "x" = a',
        "normal 或",
        "phase p",
        "case c { a = 1 }",
        "require -T < 1",
        "require (T) < 1",
        'claim "x" T = 1',
        'note "x" = "y"',
        'import csv("x")',
        "{ event a = 1 }",
    ],
)
def test_a_name_before_the_next_statement_stays_a_name(following):
    parsed = parse(f"tree T = 非 {following}", "m")
    assert (parsed.diagnostics, parsed.statements[0].value.parts) == ((), ("非",))


def test_every_short_formula_with_one_reading_gets_it():
    """The oracle tries each word both ways, with English operators and backticked names."""
    english = {"与": "and", "或": "or", "非": "not"}

    def shape(words):
        parsed = parse(f"tree T = {' '.join(words)}\nevent z = 1", "m")
        return None if parsed.diagnostics else plain(parsed.statements[0].value)

    def plain(node):
        if isinstance(node, nodes.Connective):
            return node.kind, *map(plain, node.operands)
        return ("not", plain(node.operand)) if isinstance(node, nodes.Unary) else node.parts

    for words in (w for size in (1, 2, 3, 4) for w in product("与非a", repeat=size)):
        ways = product(*({f"`{word}`", english.get(word, word)} for word in words))
        readings = set(map(shape, ways)) - {None}
        assert shape(words) in (readings or {None}), words


@pytest.mark.parametrize(
    ("test", "expected"), [("非 x > 1 与 x > 0", 1), ("x > 1 或 非 (x < 1)", 0)]
)
def test_they_join_tests_among_numbers(test, expected):
    assert (
        solve(f"let x = 0.5\ntree T = e\nevent e = if({test}, 1, 0)").probability.exact == expected
    )


def test_the_formatter_keeps_them_and_a_mistake_in_a_wrapped_formula_is_told_once():
    assert format_text("tree T=非(a)与(b 或  非 c)", "m") == "tree T = 非 (a) 与 (b 或 非 c)\n"
    assert len(parse("tree T = a $\n  或 b\n  或 c", "m").diagnostics) == 1
    with pytest.raises(fdsl.ModelError, match="nested more than"):
        format_text(f"tree T = {'非 ' * 200}a", "m")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("a与b", "a 与 b"), ("非a", "非 a"), ("非正常或非b", "非正常 或 非 b"), ("a 与b", "与 b")],
)
def test_an_operator_that_touches_a_name_gets_a_hint(typed, meant):
    [fault] = errors(f"tree T = {typed}\nevent a = 0.1\nevent b = 0.1\nevent 非正常 = 0.1")
    assert fault.hint.endswith(f"need spaces around them: `{meant}`")
