import datetime
import re

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from fdsl.base import limits
from fdsl.base.diagnostics import Span
from fdsl.formats.tables.workbook import Workbook
from tests.formats.tables.helpers import as_bytes, levels, record, refusal, with_part, workbook

ROWS = (["stimulus", "trials", "responses"], [1.125, 10, 2], [2, "10", 7])
LEVELS = [(1.125, 10, 2), (2, 10, 7)]
SHEET = "xl/worksheets/sheet1.xml"


def test_the_one_sheet_that_fits_is_found():
    assert (
        levels(workbook(["Read me"], Data=[[], ["Title"], *([None, *r] for r in ROWS)])) == LEVELS
    )


def test_several_sheets_that_fit_need_a_choice():
    book = workbook(*ROWS, 乙批=ROWS[:2])
    assert "`Lot`, `乙批`" in refusal(book)
    assert levels(book, 'sheet = "乙批"') == LEVELS[:1]
    assert "its sheets are `Lot`, `乙批`" in refusal(book, 'sheet = "C"')
    book["乙批"].sheet_state = "hidden"
    assert levels(book) == LEVELS


@pytest.mark.parametrize(
    ("value", "number_format", "cause"),
    [
        (datetime.date(2024, 1, 4), "d-mmm", "is a date"),
        ("#N/A", "General", "spreadsheet error `#N/A`"),
        ("=1+1", "General", "never been calculated"),
        (1, "0%", "`100%` is a percentage"),
        (1, "0.000%", "`100%` is a percentage"),
        (True, "General", "must be a number"),
    ],
)
def test_a_cell_that_is_not_a_count_is_named_by_sheet_and_cell(value, number_format, cause):
    book = workbook(*ROWS)
    book.active["C3"] = value
    book.active["C3"].number_format = number_format
    found = refusal(book)
    assert found.startswith("t.xlsx:Lot!C3") and cause in found


def test_a_formula_gives_its_saved_value_but_not_a_placeholder():
    book = workbook(ROWS[0], ROWS[1], [2, 10, "=3+4"])

    def saved_as(value):
        return with_part(book, SHEET, lambda xml: re.sub("<v ?/>|<v></v>", f"<v>{value}</v>", xml))

    assert levels(saved_as(7)) == LEVELS
    assert "never been calculated" in refusal(saved_as(0))


def test_a_percent_sign_that_is_only_shown_changes_nothing():
    book = workbook(*ROWS)
    book.active["A3"].number_format = '0"%"'
    assert levels(book) == LEVELS


def raised(text):
    return TextBlock(InlineFont(vertAlign="superscript"), text)


def test_a_superscript_is_an_exponent_and_never_one_more_digit():
    book = workbook(
        [CellRichText("stimulus (J/cm", raised("2"), ")"), "response"],
        [CellRichText("2×10", raised("-3")), 0],
        [CellRichText("1", TextBlock(InlineFont(b=True), "04")), 1],
    )
    assert (levels(book), record(book).unit) == ([(0.002, 1, 0), (104, 1, 1)], "J/cm²")
    book.active["A3"] = CellRichText("1.5", raised("1"))
    assert "must be a number, and is `1.5¹`" in refusal(book)


def test_a_superscript_among_the_shared_strings_where_excel_keeps_it():
    strings = """<sst><si><t>stimulus</t></si><si><t>response</t></si>
      <si>
        <r><t>3×10</t></r>
        <r><rPr><vertAlign val="superscript"/></rPr><t>4</t></r>
        <rPh sb="0" eb="1"><t>サン</t></rPh>
      </si><si><t>1</t></si></sst>"""
    cells = [f'<c t="s"><v>{n}</v></c>' for n in range(4)]
    rows = f"<row>{cells[0]}{cells[1]}</row><row>{cells[2]}{cells[3]}</row>"
    book = with_part(workbook(), "xl/sharedStrings.xml", lambda _: strings)
    book = with_part(book, SHEET, lambda _: f"<worksheet><sheetData>{rows}</sheetData></worksheet>")
    assert levels(book) == [(30_000, 1, 1)]


def test_a_merged_group_holds_for_each_of_its_rows():
    book = workbook(["group", *ROWS[0]], ["A", 1, 5, 0], [None, 2, 5, 3], ["B", 1, 5, 1])
    book.active.merge_cells("A2:A3")
    assert [row.group for row in record(book).rows] == ["A", "A", "B"]


def test_shots_in_merged_cells_are_not_counted_twice():
    book = workbook([*ROWS[0], "note"], [1, 5, 2, "first"], [None, None, None, "second"])
    for letter in "ABC":
        book.active.merge_cells(f"{letter}2:{letter}3")
    assert levels(book) == [(1, 5, 2)]
    book = workbook(ROWS[0], [1, 5, 2], [2, None, 3])
    book.active.merge_cells("B2:B3")
    assert "merged" in refusal(book)


def test_a_stray_cell_in_the_far_corner_is_refused_before_memory_is_taken():
    book = workbook(*ROWS)
    book.active["XFD1048576"] = "x"
    assert "reaches row 1048576 and column XFD" in refusal(book)


def test_far_cells_that_are_only_formatted_cost_nothing():
    book = workbook(*ROWS)
    book.active["XFD1048576"].number_format = "0.0"
    assert levels(book) == LEVELS


def test_a_small_file_that_unpacks_to_a_huge_one_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 2**20)
    assert "when unpacked" in refusal(with_part(workbook(*ROWS), SHEET, lambda x: x + " " * 2**21))
    text = f"<sst><si><t>{'x' * 30_000}</t></si></sst>"
    book = with_part(workbook(), "xl/sharedStrings.xml", lambda _: text)
    cells = '<c t="s"><v>0</v></c>' * 50
    sheet = f"<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>"
    assert "when unpacked" in refusal(with_part(book, SHEET, lambda _: sheet))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (as_bytes(workbook(*ROWS))[:900], "damaged"),
        (with_part(workbook(*ROWS), SHEET, lambda xml: xml[:-40]), "damaged"),
        (
            with_part(workbook(*ROWS), SHEET, lambda x: '<!DOCTYPE a [<!ENTITY b "c">]>' + x),
            "damaged",
        ),
        (
            with_part(
                workbook(), "xl/sharedStrings.xml", lambda _: f'<sst uniqueCount="{10**12}"/>'
            ),
            "limit",
        ),
    ],
    ids=["cut short", "bad XML", "entities", "a false count of strings"],
)
def test_a_file_that_cannot_be_read_says_what_to_do(content, cause):
    assert cause in refusal(content)


def test_an_old_workbook_is_named_for_what_it_is():
    found = refusal(bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504))
    assert "old .xls" in found and "save it as .xlsx" in found


def cells_of(book, name="Lot"):
    sheet = Workbook(as_bytes(book), "t.xlsx", Span("model.fdsl")).sheet(name)
    cells = (sheet.cell(line, n) for line in sheet.lines for n in range(len(line.values)))
    return {cell.address: cell for cell in cells}


def test_struck_text_is_seen_in_a_whole_cell_and_in_runs():
    old, kept = InlineFont(strike=True), InlineFont(b=True)
    revised = CellRichText(TextBlock(old, "2e-3"), " 1e-3")
    row = ["pump", 0.1, revised, CellRichText(TextBlock(old, "gone")), "kept"]
    book = workbook([*row, CellRichText("old ", TextBlock(kept, "new"))], [None, 0.2])
    book.active.merge_cells("A1:A2")
    for address in ("A1", "B1", "F1"):
        book.active[address].font = Font(strike=True)
    book.active["E1"].font = Font(strike=False)
    cells = cells_of(book)
    assert {at for at, cell in cells.items() if cell.look.struck} == {"A1", "A2", "B1", "D1"}
    runs = {at: cell.look.struck_runs for at, cell in cells.items() if cell.look.struck_runs}
    assert runs == {"C1": ("2e-3",), "F1": ("old",)}


def test_hidden_rows_columns_and_sheets_are_read_and_marked():
    book = workbook([1, 2, 3, 4], [5, 6, 7, 8], Old=[[9]])
    book.active.row_dimensions[2].hidden = True
    book.active.column_dimensions.group("B", "C", hidden=True)
    book["Old"].sheet_state = "veryHidden"
    assert [at for at, cell in cells_of(book).items() if not cell.hidden] == ["A1", "D1"]
    assert cells_of(book, "Old")["A1"].hidden


@pytest.mark.parametrize(
    ("value", "number_format", "kind", "text"),
    [
        (2.5, '0.0" days"', "number", "2.5"),
        (2.5, r"[Red]0.0\h", "number", "2.5"),
        (2e-6, "0.00E+00", "number", "2e-06"),
        (0.005, "0.0%", "percent", "0.5%"),
        (45295, 'yyyy"年"m"月"d"日"', "date", "2024-01-04"),
        (45295.5, "[$-804]yyyy-mm-dd hh:mm", "date", "2024-01-04 12:00:00"),
        (0.25, "h:mm:ss", "date", "06:00:00"),
        (1.5, "[h]:mm:ss", "date", "1 day, 12:00:00"),
    ],
)
def test_a_number_format_says_what_a_number_is(value, number_format, kind, text):
    book = workbook([value])
    book.active["A1"].number_format = number_format
    cell = cells_of(book)["A1"]
    assert (cell.kind, cell.text, cell.look.number_format) == (kind, text, number_format)


def test_a_date_in_a_built_in_chinese_format_is_no_number():
    book = workbook([45295])
    book.active["A1"].number_format = "0.00"
    book = with_part(book, "xl/styles.xml", lambda x: x.replace('numFmtId="2"', 'numFmtId="58"'))
    assert cells_of(book)["A1"].text == "2024-01-04"


def test_each_way_of_storing_a_value_is_read_under_any_prefix():
    row = """<c t="b"><v>0</v></c><c t="str"><f>A1</f><v>a_x000D_\nb</v></c><c><v>1E-3</v></c>
      <c t="str"><f>""</f><v/></c><c t="str"><f>A1</f></c><c t="d"><v>2024-01-04</v></c>"""
    xml = f'<worksheet xmlns:x="urn:x"><sheetData><row>{row}</row></sheetData></worksheet>'
    cells = cells_of(with_part(workbook(), SHEET, lambda _: re.sub("(</?)", r"\1x:", xml)))
    assert [(cell.kind, cell.text) for cell in cells.values()] == [
        ("text", "FALSE"),
        ("text", "a\nb"),
        ("number", "0.001"),
        ("text", ""),
        ("uncalculated", "=…"),
        ("date", "2024-01-04"),
    ]
