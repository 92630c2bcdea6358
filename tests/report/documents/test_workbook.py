import pytest

import fdsl
from fdsl.base import limits
from fdsl.report.document import Column, Piece, Table
from fdsl.report.sections import voice
from fdsl.report.writers.workbook import as_workbook
from tests.report.documents.opening import report_of, workbook
from tests.report.samples import product_of_sums, solved

PAIR = "tree T = `007` and b or c\nevent `007` = 0.1\nevent b = 0.2\nevent c = 0.5"


def column(sheet, title):
    [cells] = (each for each in sheet.columns if each[0].value == title)
    return [each.value for each in cells[1:] if each.value is not None]


def test_products_and_the_first_term_are_formulas_saved_with_their_values():
    content = solved(PAIR).to_xlsx()
    book, values = workbook(content), workbook(content, data_only=True)
    events = book["Events and values"]
    assert column(events, "Event")[:3] == ["007", "b", "c"]
    assert [each.value for each in events["B"][1:4]] == [0.1, 0.2, 0.5]
    cell = "'Events and values'!$B$"
    formulas = column(book["T · Minimal cut sets"], "Probability")
    assert formulas == [f"={cell}4", f"={cell}2*{cell}3", "=SUM(D2:D3)"]
    saved = column(values["T · Minimal cut sets"], "Probability")
    assert saved == pytest.approx([0.5, 0.02, 0.52])


def test_the_first_term_adds_the_cut_sets_that_are_not_listed():
    content = solved(PAIR, top=1).to_xlsx()
    sheet = workbook(content)["T · Minimal cut sets"]
    assert column(sheet, "Probability")[1:] == ["=SUM(D2:D2)", pytest.approx(0.02), "=SUM(D4:D5)"]
    assert column(sheet, "Events")[2] == "Sum of the other 1"
    assert "cut short" in column(sheet, "No.")[-1]


def test_a_formula_that_would_not_give_the_reports_figure_is_not_written():
    heads = [Column("event", "Event"), Column("probability", "P")]
    events = Table(heads, [[Piece("a", "name"), Piece("0.5", "number", 0.5)]], "definitions")
    row = [Piece("a", "name"), Piece("0.25", "number", 0.25)]
    cut_sets = Table([Column("events", "Events"), heads[1]], [row], "cut-sets", caption="Sets")
    assert column(workbook(as_workbook(report_of(events, cut_sets)))["Sets"], "P") == [0.25]


def test_tables_are_whole_where_a_page_would_stop(monkeypatch):
    monkeypatch.setattr(voice, "PAGE_ROWS", 5)
    book = workbook(solved(product_of_sums(3, 7), top=1000).to_xlsx())
    assert len(column(book["T · Minimal cut sets"], "Order")) == 7**3
    assert len(column(book["T · Importance"], "Event")) == 21


def test_each_table_has_a_frozen_head_and_a_filter_in_the_chosen_language():
    overview, *tables = workbook(solved(PAIR).to_xlsx(language="zh"))
    assert overview.title == "总览"
    assert all(each.freeze_panes == "A2" and each.auto_filter.ref for each in tables)
    links = [cell.hyperlink.location for cell in overview["A"] if cell.hyperlink]
    assert links == [f"'{each.title}'!A1" for each in tables]


@pytest.mark.parametrize(
    ("shown", "value", "shape"),
    [
        (Piece("2.32e-4", "number", 2.3219e-4), 2.3219e-4, "0.00E+00"),
        (Piece("86.2%", "share", 0.8618), 0.8618, "0.0%"),
        (Piece("≤ 5e-4", "number", 5e-4), 5e-4, "\\≤\\ 0E+00"),
        (Piece("1.40", "number"), 1.4, "0.00"),
        (Piece("<0.1%", "share", 1e-5), 1e-5, r"\<\0\.\1\%"),
        (Piece("< 1e-9", "number"), "< 1e-9", "@"),
        (Piece("∞", "number", float("inf")), "∞", "@"),
        (Piece("1e-5 to 2e-5", "range", 2e-5), "1e-5 to 2e-5", "@"),
        (Piece("12", "name"), "12", "@"),
    ],
)
def test_a_figure_is_a_number_in_the_shape_that_the_report_prints(shown, value, shape):
    table = Table([Column("value", "Value", numeric=True)], [[shown]], caption="Figures")
    cell = workbook(as_workbook(report_of(table)))["Figures"]["A2"]
    assert (cell.value, cell.number_format) == (value, shape)


def test_sheets_get_names_that_excel_allows():
    captions = ["a/b'", "A:B?", "History", "x" * 40 + " end", "x" * 50 + " end"]
    tables = [Table([Column("name", "Name")], [["a"]], caption=each) for each in captions]
    names = workbook(as_workbook(report_of(*tables))).sheetnames[1:]
    assert names[:3] == ["a_b_", "A_B_ (2)", "History (2)"]
    assert [(len(each), each[-4:]) for each in names[3:]] == [(31, " end"), (31, " (2)")]


def test_a_table_that_no_sheet_holds_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "SHEET_ROWS", 2)
    with pytest.raises(fdsl.ModelError, match="more than 2 rows"):
        solved(PAIR).to_xlsx()
