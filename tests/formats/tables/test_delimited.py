import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdsl.formats.tables import as_text, unguarded
from tests.formats.tables.helpers import levels, record, refusal, refusals

PLAIN = "stimulus,trials,responses\n1.5,10,2\n2,10,7\n"
LEVELS = [(1.5, 10, 2), (2, 10, 7)]


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", "，"),
        PLAIN.replace(",", "   "),
        PLAIN.replace(",", " , "),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace("1.5", '"1,5"'),
        PLAIN.replace("1.5", '"1.5" '),
        PLAIN.replace("1.5", "１．５"),
        PLAIN.replace("\n", ",\n") + ",,,\n\n\x1a",
        "sep=;\n" + PLAIN.replace(",", ";"),
        'Lot 7, tested in May; "cold"\n\n' + PLAIN.replace(",", ";"),
        f"```csv\n# exported today\n{PLAIN}# checked\n```\n",
        "| stimulus | trials | responses |\n|---|---|---|\n| 1.5 | 10 | 2 |\n| 2 | 10 | 7 |",
        "Note,RESPONSES ,Trials,Stimulus\nfirst,2,10,1.5\n\n,7.0,1e1,2\nchecked by Li,,,\n",
        "stimulus,results,\n,trials,responses\n1.5,10,2\n2,10,7\n",
        "stimulus,trials,responses\n刺激量,试验数,发火数\n1.5,10,2\n2,10,7\n",
        "stimulus,trials,responses\n1.5,10,2,\n2,10,7,\n",
    ],
)
def test_the_way_a_table_is_saved_changes_no_number(text):
    assert levels(text) == LEVELS


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gb18030"]
)
def test_chinese_headers_in_each_encoding(encoding):
    found = record("甲批\n刺激量（厘米）,试验数,发火数\n1.5,10,2\n2,10,7\n".encode(encoding))
    assert ([row[:3] for row in found.rows], found.unit) == (LEVELS, "厘米")


@pytest.mark.parametrize("unit", ["µm", "°C", "Größe", "N/m²"])
def test_what_western_excel_saves_is_not_taken_for_chinese(unit):
    assert record(PLAIN.replace("stimulus", f"stimulus ({unit})").encode("cp1252")).unit == unit


def test_another_encoding_can_be_named():
    content = PLAIN.replace("stimulus", "stimulus (公釐)").encode("big5")
    assert record(content, 'encoding = "big5"').unit == "公釐"
    assert "no encoding `bog5`" in refusal(content, 'encoding = "bog5"')
    assert "no encoding `hex`" in refusal(content, 'encoding = "hex"')


def test_a_decimal_comma_between_commas_is_not_read_as_two_cells():
    assert "row 2: this row has 4 cells" in refusal(PLAIN.replace("1.5,10,2", "1,50,10,2"))
    assert "row 2: this row has 5" in refusal("stimulus,trials,responses,note\n1,50,10,2,\n2,10,7,")


def test_an_open_quotation_mark_does_not_swallow_rows():
    text = 'note,stimulus,trials,responses\n"a,1,10,2\n"b",2,10,7\n'
    assert "A2: error[bad-table]: row 2: a quotation mark is not closed" in refusal(text)


def test_a_place_has_the_line_of_the_file_and_the_cell_of_the_spreadsheet():
    [found] = refusals('stimulus,trials,responses,note\n1,10,2,"two\nlines"\n2,ten,7\n')
    assert (found.span.line, found.span.column, found.span.cell) == (4, 2, "B3")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"stimulus,trials,responses\n", "holds no shots"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "not text"),
        (PLAIN + "\0", "NUL"),
        (PLAIN + "x" * 200_000, "limit"),
        ("1.5,10,2\n2,10,7\n", "no `stimulus`"),
    ],
)
def test_what_is_no_table_is_refused_with_its_cause(content, cause):
    assert cause in refusal(content)


@given(st.text(st.sampled_from("'=+-@ \t\ra1＝")))
def test_a_guarded_cell_is_never_a_formula_and_reads_back(text):
    assert not as_text(text).lstrip().startswith(tuple("=+-@＝"))
    assert unguarded(as_text(text)) == text


@given(
    st.lists(st.tuples(st.floats(-1e9, 1e9), st.integers(1, 10**6)), min_size=1, max_size=3),
    st.sampled_from(",;\t"),
    st.sampled_from(".,"),
    st.permutations(range(4)),
    st.text(st.sampled_from('a,;"\n 发')),
)
def test_what_a_csv_writer_saves_reads_back_to_the_last_bit(rows, separator, mark, order, note):
    table = [["stimulus", "trials", "responses", "note"]]
    table += [[repr(x).replace(".", mark), n, n // 2, note] for x, n in rows]
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([row[i] for i in order] for row in table)
    assert levels(text.getvalue(), f'decimal = "{mark}"') == [(x, n, n // 2) for x, n in rows]
