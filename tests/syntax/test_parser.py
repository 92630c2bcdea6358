import codecs
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import fdsl
from fdsl.syntax import nodes
from fdsl.syntax.parser import parse
from fdsl.syntax.spelling import name_as_written, number_as_written, text_as_written
from fdsl.syntax.tokens import STATEMENT_KEYWORDS
from tests.helpers import analyze, codes, cut_sets, errors, solve


def value_of(expression):
    return fdsl.loads(f"let x = {expression}").lets["x"].value


@pytest.mark.parametrize(
    "spelling",
    [
        "0.002",
        ".002",
        "2e-3",
        "2E-3",
        "0.2%",
        "0.2 %",
        "2×10^-3",
        "2 × 10^-3",
        "2×10⁻³",
        "２ｅ－３",
        "０．２％",
        "0。002",
        "2e−3",
        "2×10^(-3)",
        "2 * 10⁻³",
    ],
)
def test_every_spelling_of_a_number(spelling):
    assert value_of(spelling) == 0.002


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("1 + 2 * 3", 7),
        ("8 / 4 / 2", 1),
        ("8 - 4 - 2", 2),
        ("2×10 - 6 + 2×100", 214),
        ("2 ^ 3 ^ 2", 512),
        ("-2 ^ 2", -4),
        ("2 ^ -1", 0.5),
        ("min(3, 1, 2,) + max(1, 5)", 6),
        ("ln(exp(2)) + log10(1000) + sqrt(16)", 9),
        ("cos(pi)", -1),
        ("if(1 > 2, 1 / 0, 2 >= 2 and not false, 7, 8)", 7),
        ("1 - 0.999999", 1e-6),
        ("1 - exp(-1e-30)", 1e-30),
    ],
)
def test_arithmetic(expression, value):
    assert value_of(expression) == approx(value, rel=1e-14, abs=0)


def test_not_binds_tightest_then_and_then_or():
    top = solve("tree T = a or not b and c", a=0.1, b=0.2, c=0.3)
    assert top.probability.exact == approx(0.1 + 0.9 * 0.8 * 0.3)


def test_the_handbooks_operators_can_be_typed_as_printed():
    top = solve("tree T = a · b + c * d", a=0.1, b=0.2, c=0.3, d=0.4)
    assert cut_sets(top) == {("a", "b"), ("c", "d")}


@pytest.mark.parametrize("keyword", sorted(STATEMENT_KEYWORDS | {"because", "copy", "atleast"}))
def test_a_keyword_takes_no_name_away(keyword):
    text = f"tree T = {keyword} or b event {keyword} = 0.1 event b = 0.2 require {keyword} < 1"
    assert cut_sets(solve(text)) == {(keyword,), ("b",)}


def test_names_of_any_script_and_in_backticks():
    top = solve("tree 顶 = 泵1 and `pump-2` and पंप event `pump-2` = 0.1", 泵1=0.2, पंप=0.3)
    assert cut_sets(top) == {("pump-2", "पंप", "泵1")}


def test_full_width_forms_are_plain_outside_strings_and_kept_inside():
    text = "tree　Ｔ “甲，（乙）” ＝ atleast（２，ａ，ｂ，ｃ）"
    text += "｛ event a＝0.5 event b\u00a0= 0.5 event c = 0.5 ｝"
    top = solve(text)
    assert (top.name, top.label, top.probability.exact) == ("T", "甲，（乙）", 0.5)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (r'"say \"no\""', 'say "no"'),
        (r'"C:\new\table.csv"', r"C:\new\table.csv"),
        ('"所谓“失效”"', "所谓“失效”"),
        ("“所谓“失效”的”", "所谓“失效”的"),
        ('“a 3" pipe”', 'a 3" pipe'),
        ('“mixed"', "mixed"),
        ('"""two\n"quoted" lines"""', 'two\n"quoted" lines'),
        ('"no # comment"', "no # comment"),
        ('""', ""),
    ],
)
def test_strings(written, meant):
    assert fdsl.loads(f"tree T {written} = true").trees["T"].label == meant


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "gb18030"),
    ],
)
def test_files_as_people_save_them(tmp_path, mark, encoding, line_end):
    text = '# 注释\ntree 顶 "引信早炸" = 甲\nevent 甲 = 0.1\n'.replace("\n", line_end)
    (tmp_path / "模 型.fdsl").write_bytes(mark + text.encode(encoding))
    model = fdsl.load(tmp_path / "模 型.fdsl")
    assert (model.trees["顶"].label, model.events["甲"].span.line) == ("引信早炸", 3)


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("tree T = true AND true", "write `and`"),
        ("tree T = true && true", "write `and`"),
        ("tree T = true&true", "write `and`"),
        ("tree T = true | true", "write `or`"),
        ("tree T = true\n  OR true", "write `or`"),
        ("tree T = !true", "write `not`"),
        ("tree T = NOT true", "write `not`"),
        ("tree T = AND(true, true)", "a and b"),
        ("tree T = or(true, true)", "a or b"),
        ("let x = 1 // one", "write `#`"),
        ("// a model\nlet x = 1", "write `#`"),
        ("/* a\nmodel */ let x = 1", "write `#`"),
        ("%a model", "write `#`"),
        ("let x = 1;", "remove it"),
        ("let x = 0,002", "write `0.002`"),
        ("let x = exponential(rate = 1,5e-6, time = 1)", "write `1.5e-6`"),
        ("require 0.01 <= 1×10-6", "write `10^-6`"),
        ("let x = 2*10−6", "write `10^-6`"),
        ("let x = 2×104", "write `10^4`"),
        ("assess K = k_factor(values = [1,5, 2,5], upper = 9, confidence = 0.9)", "write `1.5`"),
        ("let x = 2 ** 3", "write `^`"),
        ("let x = 12 kg", "only units of time"),
        ("tree T 'label' = true", 'write "…"'),
        ("event pump-1 = 0.1", "backticks"),
        ("Event x = 0.1", "did you mean `event`"),
    ],
)
def test_a_habit_from_elsewhere_gets_the_right_form(text, hint):
    [fault] = errors(text)
    assert hint in fault.hint


def test_each_broken_statement_is_reported_and_none_causes_another():
    text = """tree T = a or or b {
      gate G = a and
      event a = exponential(rate = 1e-6,
      evnt b = 0.1
      event c = 2
    }
    require T.G.exact <= 1
    tree U = nowhere"""
    found = [(each.span.line, each.code) for each in errors(text)]
    syntax = [(1, "syntax"), (2, "syntax"), (4, "syntax")]
    assert found == [*syntax, (5, "bad-probability"), (8, "unknown-name")]


def test_a_brace_left_open_is_reported_at_the_brace():
    [fault] = errors("tree T = a {\n  event a = 0.1\ntree U = T")
    assert (fault.span.line, fault.span.column, "never closed" in fault.message) == (1, 12, True)


@pytest.mark.parametrize(
    "text",
    [
        "tree T = " + "(" * 50_000,
        "tree T = " + "not " * 5000 + "true",
        "let x = " + "2^" * 5000 + "2",
        "let x = " + "-" * 500 + "2",
    ],
    ids=["brackets", "not", "powers", "signs"],
)
def test_nesting_past_the_limit_is_refused(text):
    assert codes(errors(text)) == ["limit"]


def test_nesting_up_to_the_limit_is_solved():
    formula = "a or b and (" * 100 + "c" + ")" * 100
    results = analyze(f"tree T = {formula} event a = 0.5 event b = 0.5 event c = 0.5", gates=True)
    assert results.trees["T"].probability.exact == 0.625


@pytest.mark.parametrize(
    "expression", ["9^9^9^9", "1e999", "1e-999", "1e200 * 1e200", "1/0", "ln(0)", "(-8)^0.5"]
)
def test_a_number_that_cannot_be_computed_is_refused(expression):
    assert codes(errors(f"let x = {expression}")) == ["bad-number"]


PRINTABLE = st.text(st.characters(exclude_categories=["Cs", "Cc"]) | st.sampled_from('"\\`“”'))


@given(
    PRINTABLE.filter(bool).map(lambda name: unicodedata.normalize("NFKC", name)),
    st.lists(PRINTABLE, max_size=3).map("\n".join).filter(lambda text: not text.endswith("\\")),
    st.floats(0, 1e300),
)
def test_what_is_spelt_reads_back(name, label, number):
    text = f"let {name_as_written(name)} {text_as_written(label)} = {number_as_written(number)}"
    [let] = parse(text, "m").statements
    assert isinstance(let, nodes.Definition)
    assert (let.name.parts, let.label.value, let.value.value) == ((name,), label, number)


WORDS = [
    *sorted(STATEMENT_KEYWORDS),
    *[
        "a",
        "T",
        "1",
        '"s"',
        "=",
        "(",
        ")",
        "{",
        "}",
        "[",
        "]",
        ",",
        ".",
        "or",
        "not",
        "because",
        "<",
        "-",
        "\n",
        ";",
        "//",
        '"',
    ],
]


@given(st.lists(st.sampled_from(WORDS), max_size=25).map(" ".join))
def test_a_statement_is_never_dropped_in_silence(text):
    parsed = parse(text, "m")
    broken = any(isinstance(each, nodes.Broken) for each in parsed.statements)
    assert parsed.diagnostics or not broken
    assert parsed.diagnostics or parsed.statements or not text.strip()


@pytest.mark.parametrize("listed", ["1,5,2,5", "1, 5, 2, 5,", "0,1,1, 1,0,1", "1.5,2.5, 3.5"])
def test_a_list_is_not_mistaken_for_decimal_commas(listed):
    assert parse(f"let x = [{listed}]", "m").diagnostics == ()


def test_a_full_width_name_is_the_same_in_a_model_a_table_and_an_option(tmp_path):
    (tmp_path / "t.csv").write_text("name,value\n泵２,q２\n", "utf-8")
    text = 'import csv("t.csv") let q２ = 0.1 tree 树１ = 泵２ case 方案１ { q2 = 0.2 }'
    model = fdsl.loads(text, folder=tmp_path)
    results = fdsl.analyze(model, {"q２": 0.3}, trees=["树１"], case="方案１")
    assert results.trees["树1"].probability.exact == 0.3
