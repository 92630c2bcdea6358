import difflib
import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fdsl.base import plain
from fdsl.base.diagnostics import ModelError, Span
from fdsl.syntax import nodes
from fdsl.syntax.format_line import format_expression
from fdsl.syntax.formatter import format_statements, format_text
from fdsl.syntax.parser import parse

HERE = Span("test.fdsl")
NAMES = ["a", "泵", "data", "`pump-1`", "a_rather_long_name_for_an_input", "主泵一号电机绕组短路"]
NUMBERS = ["1", ".5", "2E-3", "0.20%", "2×10⁻³", "1.500"]
STRINGS = ['"Pump"', '"a # is no comment here"', '"says \\"no\\""', '"""two\n  lines """', '"泵"']


def formatted(text):
    return format_text(text, "test.fdsl")


class RandomModel:
    """The words of a random model with every kind of statement, and ways to set them out."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.words = [word for _ in range(4) for word in self.statement(may_be_tree=True)]

    def pick(self, *choices):
        return self.random.choice(choices)

    def joined(self, make, *separators):
        words = make()
        for _ in range(self.pick(1, 1, 2, 5)):
            words += [self.pick(*separators), *make()]
        return words

    def path(self):
        return self.pick([], [], [self.pick(*NAMES), "."]) + [self.pick(*NAMES)]  # noqa: RUF005

    def formula(self, depth=2):
        def inner():
            return self.formula(depth - 1)

        return self.pick(
            self.path,
            lambda: ["not", *self.path()],
            *[
                lambda: ["(", *inner(), ")"],
                lambda: ["not", "(", *inner(), ")"],
                lambda: self.joined(inner, "or", "and", "+", "·"),
                lambda: ["atleast", "(", "2", ",", *self.joined(inner, ","), ")"],
            ]
            * bool(depth),
        )()

    def value(self, depth=2):
        def inner():
            return self.value(depth - 1)

        def argument():
            return self.pick([], [self.pick(*NAMES), "="]) + self.pick(inner, self.string)()

        return self.pick(
            self.path,
            lambda: [self.pick(*NUMBERS)],
            lambda: ["f", "(", ")"],
            *[
                lambda: ["-", *inner()],
                lambda: ["(", *inner(), self.pick("<", "==", "and"), *inner(), ")"],
                lambda: ["[", *self.joined(inner, ","), "]"],
                lambda: self.joined(inner, "+", "-", "*", "/", "^"),
                lambda: [
                    *self.path(),
                    "(",
                    *self.joined(argument, ","),
                    *self.pick([], [","]),
                    ")",
                ],
            ]
            * bool(depth),
        )()

    def string(self):
        return [self.pick(*STRINGS)]

    def statement(self, may_be_tree):
        label = self.pick([], self.string())
        head = [self.pick(*NAMES), *label]
        because = self.pick([], [], ["because", *self.string()])

        def tree():
            body = [w for _ in range(self.pick(0, 1, 3)) for w in self.statement(False)]
            ending = self.pick(because, [*because, "{", *body, "}"], ["{", *body, "}", *because])
            return ["tree", *head, "=", *self.formula(), *ending]

        def overrides():
            return self.pick([], self.joined(lambda: [*self.path(), "=", *self.value(1)], ","))

        return self.pick(
            *[tree] * 3 * may_be_tree,
            lambda: ["gate", *head, "=", *self.formula(), *because],
            lambda: [self.pick("event", "let", "assess"), *head, "=", *self.value(), *because],
            lambda: ["normal", *head, *because],
            lambda: ["phase", "functioning"],
            lambda: ["import", *self.pick(self.string(), ["csv", "(", *self.string(), ")"])],
            lambda: ["require", *label, *self.value(1), "<=", *self.value(1), *because],
            lambda: ["claim", *label, *self.value(1), "=", self.pick(*NUMBERS), *because],
            lambda: ["case", *head, "{", *overrides(), "}", *because],
            lambda: ["note", *self.string(), "=", *self.string()],
        )()

    def text(self, *gaps):
        """Each `#` in a gap becomes a numbered comment."""
        return "".join(
            self.pick(*gaps).replace("#", f"# remark {n}.") + word
            for n, word in enumerate([*self.words, ""])
        )

    def with_comments(self):
        plain = [" "] * self.pick(2, 10, 60)
        return self.text(*plain, "\n", "\n\n\n", " #\n", "\n#\n", "\n\n  #\n\n", " #\n#  \n")


models = st.integers(0, 10**6).map(RandomModel)
often = settings(max_examples=150)


def kept_words(text):
    """Found without the parser, less optional punctuation. Reasons are apart: they may move."""
    pattern = r'because|"""[^"]*"""|"(?:\\"|[^"])*"|#.*|[^\s,{}]'
    words = [word for word in re.findall(pattern, text) if not word.startswith("#")]
    reasons = {n + step for n, word in enumerate(words) if word == "because" for step in (0, 1)}
    moved = sorted(words[n] for n in reasons)
    return [word for n, word in enumerate(words) if n not in reasons], moved


@often
@given(models)
def test_formatting_twice_changes_nothing_more(model):
    once = formatted(model.with_comments())
    assert formatted(once) == once


@often
@given(models)
def test_every_comment_and_every_word_is_kept_in_its_order(model):
    text = model.with_comments()
    after = formatted(text)
    assert re.findall(r"# remark \d+\.", after) == re.findall(r"# remark \d+\.", text)
    assert kept_words(after) == kept_words(text)


@given(models)
def test_line_breaks_and_indentation_do_not_change_the_layout(model):
    assert formatted(model.text(" ")) == formatted(model.text("  ", "\n", "\n\t  "))


def changed_lines(before, after):
    lines = difflib.ndiff(formatted(before).splitlines(), formatted(after).splitlines())
    return [line for line in lines if line[0] in "+-"]


@pytest.mark.parametrize("place", [1, 17, 40])
@pytest.mark.parametrize(
    ("template", "separator", "line"),
    [("gate G = {}", " or ", "+   or new"), ("gate G = atleast(2, {})", ", ", "+   new,")],
)
def test_an_input_added_to_a_long_list_is_a_diff_of_one_line(template, separator, line, place):
    inputs = [f"valve_{n}" for n in range(40)]
    more = [*inputs[:place], "new", *inputs[place:]]
    texts = (template.format(separator.join(each)) for each in (inputs, more))
    assert changed_lines(*texts) == [line]


def test_a_longer_name_moves_nothing_on_other_lines():
    rest = "event b = 0.2 # two\nevent c = 0.3 # three\n"
    assert changed_lines(
        f"event a = 0.1 # one\n{rest}", f"event much_longer = 0.1 # one\n{rest}"
    ) == [
        "- event a = 0.1  # one",
        "+ event much_longer = 0.1  # one",
    ]


def test_the_layout():
    long = "the_name_of_an_input_that_takes_room"
    text = f"""

    import   "a.fdsl"
    tree T"Top"=a·b+not c because "why"{{#opens

      phase functioning


      event a=part.spring(P1=2e-6,b1=loaded,) because "so"
      event b "{long}" = exponential(rate = {long}, time = 1)
      event c "{long}" = weibull(scale = {long}, shape = {long}) because "fit"
      gate G = a and ({long} or {long} or {long}) or atleast(2, a, # first
      b, c)
      #closes

    }} tree U = T {{ }} case C{{T.h=true,x=-2 ^ 3}} require T<=1E-06 claim "A" T=1.50%"""
    assert (
        formatted(text)
        == f"""\
import "a.fdsl"
tree T "Top" = a · b + not c
  because "why"
{{  #opens
  phase functioning

  event a = part.spring(P1 = 2e-6, b1 = loaded)
    because "so"
  event b "{long}" =
    exponential(rate = {long}, time = 1)
  event c "{long}" = weibull(
    scale = {long}, shape = {long}
  ) because "fit"
  gate G =
    a
      and (
        {long}
        or {long}
        or {long}
      )
    or atleast(
      2,
      a,  # first
      b,
      c,
    )
  #closes
}}
tree U = T
case C {{ T.h = true, x = -2^3 }}
require T <= 1E-06
claim "A" T = 1.50%
"""
    )


def test_a_chinese_character_takes_two_columns():
    fitting = f'event a "{"泵" * 42}" = 0.1\n'
    assert plain.width(fitting.strip()) == 100
    assert formatted(fitting) == fitting
    assert formatted(fitting.replace("0.1", "0.12")).endswith(" =\n  0.12\n")


def test_full_width_forms_become_plain_outside_strings_and_comments():
    assert (
        formatted("gate　G“泵（甲）”＝（a＋b）＃注：１") == 'gate G "泵（甲）" = (a + b)  #注：１\n'
    )


@pytest.mark.parametrize(("text", "result"), [("", ""), ("\n \n", ""), ("\n # only ", "# only\n")])
def test_a_file_without_statements(text, result):
    assert formatted(text) == result


def test_a_syntax_error_is_refused_with_its_place():
    with pytest.raises(ModelError, match=r"test\.fdsl:2:"):
        formatted("event a = 0.1\ngate G = a or or b\n")


def test_output_that_would_say_something_else_is_refused():
    with pytest.raises(ModelError, match=r"test\.fdsl:2:1: error\[cannot-format\]"):
        formatted("let a = 1\nevent b “C:\\dir\\” = 0.1")


def test_the_deepest_nesting_allowed_is_formatted():
    text = "gate G = " + "a or b and (" * 99 + "c" + ")" * 99
    assert kept_words(formatted(text)) == kept_words(text)


def arithmetic(operands):
    def run(signs, most):
        return st.builds(
            lambda parts, sign: nodes.Arithmetic(tuple(parts), (sign,) * (len(parts) - 1), HERE),
            st.lists(operands, min_size=2, max_size=most),
            st.sampled_from(signs),
        )

    return st.one_of(
        run("+-*/", 3),
        run(["^", "<", "=="], 2),
        st.builds(nodes.Unary, st.sampled_from(["-", "not"]), operands, st.just(HERE)),
        st.builds(
            nodes.Connective,
            st.sampled_from(["and", "or"]),
            st.tuples(operands, operands),
            st.just(HERE),
            st.just(()),
        ),
    )


def shape(node):
    match node:
        case nodes.Brackets():
            return shape(node.inner)
        case nodes.Arithmetic():
            return node.operators, [*map(shape, node.operands)]
        case nodes.Connective():
            return node.kind, [*map(shape, node.operands)]
        case nodes.Unary():
            return node.operator, shape(node.operand)
    return node.spelling


@often
@given(st.recursive(st.just(nodes.Number(2, "2", HERE)), arithmetic, max_leaves=8))
def test_a_made_expression_reads_back_with_the_same_structure(value):
    let = nodes.Definition("let", nodes.Name(("x",), HERE), None, value, None, HERE)
    for text in (format_statements([let]), f"let x = {format_expression(value)}"):
        [statement], _, diagnostics = parse(text, "test.fdsl")
        assert not diagnostics
        assert shape(statement.value) == shape(value)


@pytest.mark.parametrize("text", ["1 - 2 * 3^-4^5", "-a^2", "not a < b and c or d", "(a + b) * c"])
def test_no_bracket_is_added_where_none_is_needed(text):
    [statement], _, _ = parse(f"let x = {text}", "test.fdsl")
    assert format_expression(statement.value) == text
