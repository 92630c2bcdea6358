import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from fdsl.base import plain
from fdsl.report.writers import markdown_escapes as markup

MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])
PUNCTUATION = st.text("ab1 _*`[]()<>|\\#&;~!-+=.:$顶", min_size=1, max_size=14).filter(
    lambda text: text == text.strip()
)


def test_chinese_takes_two_columns_and_an_accent_none():
    assert [plain.width(text) for text in ("abc", "顶事件", "e\u0301", "（a）")] == [3, 6, 1, 5]


def test_columns_line_up_on_the_screen():
    rows = [["顶事件", "1", "x"], ["top", "1000", "y"]]
    assert plain.table(rows, right={1}) == ["顶事件     1  x", "top     1000  y"]


def test_one_long_cell_does_not_widen_its_column():
    assert plain.table([["a", "x"], ["b" * 500, "y"]])[0] == "a  x"


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("\x1b[2J", "\\x1b[2J"),
        ("a\r\n  b", "a b"),
        ("\x9b31m", "\\x9b31m"),
        ("\u202eliaf", "\\u202eliaf"),
        ("\udc80", "\\udc80"),
        ("全角\u3000空格", "全角\u3000空格"),
    ],
)
def test_nothing_reaches_a_terminal_that_it_would_act_on(text, shown):
    assert plain.harmless(text) == shown


def read_back(token):
    assert {child.type for child in token.children} <= {"text", "code_inline"}
    return "".join(child.content for child in token.children)


@given(PUNCTUATION, st.sampled_from([markup.escape, markup.code]))
def test_text_reads_as_itself_in_a_paragraph_a_heading_and_a_cell(text, write):
    paragraph = MARKDOWN.parse(write(text))
    assert paragraph[0].type == "paragraph_open"
    assert read_back(paragraph[1]) == text
    assert read_back(MARKDOWN.parse(f"# {write(text)}")[1]) == text
    table = MARKDOWN.parse("\n".join(markup.table(["h", "i"], [[write(text), "end"]])))
    assert [read_back(each) for each in table if each.type == "inline"] == ["h", "i", text, "end"]


@pytest.mark.parametrize(
    "text", ["1. a", "- a", "+ a", "---", "2) a", "-", "&amp;", "_a_", "a_b_c"]
)
def test_text_that_looks_like_markdown_stays_a_paragraph(text):
    _, inline, _ = MARKDOWN.parse(markup.escape(text))
    assert read_back(inline) == text
