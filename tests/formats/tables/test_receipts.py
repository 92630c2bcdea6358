"""Every row and column is used, listed as left out, or refused."""

import pytest
from openpyxl.styles import Font

import fdsl
from fdsl.assess import counts, up_and_down
from fdsl.base.signatures import Refusal
from fdsl.report.document import pieces
from fdsl.report.sections.check_outline import checked
from fdsl.report.sections.voice import Voice
from tests.formats.tables.helpers import levels, record, refusal, workbook

HEAD = ["stimulus", "trials", "responses"]
LEVELS = [(1, 10, 0), (2, 10, 3), (3, 10, 6), (4, 10, 9)]
COUNTS = "lot,stimulus,trials,responses\n" + "".join(f"A,{s},{n},{r}\n" for s, n, r in LEVELS)
STAIRS = [(10, 1), (9, 0), (10, 0), (11, 1), (10, 1), (9, 1), (8, 0), (9, 0), (10, 1), (9, 0)]


def shots(rows, signs="OX"):
    return "stimulus,result\n" + "".join(f"{s},{signs[r]}\n" for s, r in rows)


def marked(mark):
    book = workbook(HEAD, *LEVELS, (5, 10, 10))
    if mark == "struck":
        book.active["C6"].font = Font(strike=True)
    book.active.row_dimensions[6].hidden = mark == "hidden"
    return book


@pytest.mark.parametrize(
    ("table", "mark"),
    [
        (marked("struck"), "struck"),
        (marked("hidden"), "hidden"),
        (f"{COUNTS}#A,5,10,10\n", "commented"),
        (f"{COUNTS}作废,5,10,10\n", "void"),
        (f"{COUNTS}Alle,5,40,18\n", "totals"),
        (f"{COUNTS}A,2.5,40,18\n", "totals"),
        (f"{COUNTS},0,40,18\n", "totals"),
    ],
)
def test_a_marked_row_counts_only_if_the_user_says_so(table, mark):
    assert f"skip_rows = {mark}" in refusal(table)
    assert levels(table, f"skip_rows = {mark}") == levels(table, "skip_rows = [6]") == LEVELS
    assert [each.reason for each in record(table, f"skip_rows = {mark}").receipt.left_out] == [mark]
    assert len(levels(table, "keep_rows = [6]")) == len(levels(table, f"keep_rows = {mark}")) == 5


def test_totals_are_found_at_the_top_and_after_each_part():
    assert levels(workbook(HEAD, (2.5, 40, 18), *LEVELS), "skip_rows = totals") == LEVELS
    parts = workbook(HEAD, *LEVELS[:2], (1.5, 20, 3), *LEVELS[2:], (3.5, 20, 15), (2.5, 40, 18))
    assert levels(parts, "skip_rows = totals") == LEVELS


@pytest.mark.parametrize(
    "table",
    [
        "stimulus,trials,responses\n1,5,0\n2,5,1\n3,10,1\n",
        "stimulus,trials,responses\n1,1,0\n2,2,0\n3,3,0\n4,6,0\n",
        "shot,stimulus,result\n#1,1,0\n#2,2,1\n#3,1,1\n",
        "stimulus,unit,result,trial\n1,U7,0,1\n2,U8,1,2\n",
        shots(STAIRS),
        shots(STAIRS[::-1]),
        shots(sorted(STAIRS)),
        shots((level, level > 5) for level in range(12)),
    ],
)
def test_an_ordinary_record_is_read_whole(table):
    assert len(levels(table)) == table.count("\n") - 1


def test_a_staircase_that_runs_backwards_is_refused():
    assert "may be reversed" in refusal(shots(STAIRS, "XO"))
    assert levels(shots(STAIRS, "XO"), 'go = "O"') == [(s, 1, r) for s, r in STAIRS]
    with pytest.raises(Refusal, match="backwards"):
        up_and_down(counts([s for s, _ in STAIRS], response=[1 - r for _, r in STAIRS]))


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("stimulus,result,n\n1,0,5\n1,1,2\n2,0,1\n2,1,6\n", "may count the shots"),
        ("stimulus,result,trails\n1,0,5\n2,1,5\n", "misspelling"),
        ("stimulus,unit,result\n1,cm,0\n20,mm,1\n", "both in `cm` and `mm`"),
    ],
)
def test_a_column_that_would_change_the_record_is_not_dropped(table, cause):
    assert cause in refusal(table)


def test_a_second_table_needs_the_cells_of_one():
    book = workbook(HEAD, LEVELS[0], [*LEVELS[1], None, *HEAD], [None] * 4 + [7, 8, 2])
    assert "E3: error[" in refusal(book)
    assert levels(book, 'cells = "A1:C"') == LEVELS[:2]
    assert levels(book, 'cells = "E3:G4"') == [(7, 8, 2)]
    assert record(book, 'cells = "A1:C"').receipt.left_out[0][:2] == ("E3:G4", "outside")


@pytest.mark.parametrize(
    "argument", ['cells = "A"', 'ignore = "owner"', "skip_rows = [60]", "keep_rows = old"]
)
def test_an_argument_that_names_nothing_is_refused(argument):
    assert "error[bad-argument]" in refusal(COUNTS, argument)


def test_the_receipt_of_a_workbook():
    book = workbook(
        ["Drop test"],
        ["group", "Stimulus (cm)", "trials", "responses", "by"],
        *[[1, *row, "Li"] for row in LEVELS],
        [2, 1, 5, 1],
        [None, None, None, None, "signed"],
        Notes=[["Rig 4"]],
    )
    receipt = record(book, "group = 1").receipt
    assert (receipt.sheet, receipt.cells, receipt.rows) == ("Lot", "A2:E6", (3, 4, 5, 6))
    assert receipt.other_sheets == ("Notes",)
    assert [each.meaning for each in receipt.columns] == ["group_column", *HEAD, None]
    assert receipt.columns[1].unit == "cm"
    assert [each[:2] for each in receipt.left_out] == [
        ("A1", "above"),
        ("A7:D7", "group"),
        ("E8", "stray"),
    ]


def test_the_receipt_is_in_every_face(tmp_path):
    (tmp_path / "t.csv").write_text("name,value (%),owner\na,1,Li\n# b,2,Wu\n")
    results = fdsl.analyze(fdsl.loads('import csv("t.csv")\ntree T = a', folder=tmp_path))
    [table] = results.to_dict()["tables"]
    assert (table["rows"], table["columns"][1]["unit"]) == (["2"], "%")
    assert table["left_out"] == [{"cells": "A3:C3", "reason": "commented", "text": "# b | 2 | Wu"}]
    assert "A3:C3" in results.to_markdown()
    assert "表格读取清单" in results.to_html(language="zh")
    [brief] = checked(results, Voice("en", 3)).blocks
    text = "".join(getattr(each, "text", each) for each in pieces(brief.text))
    assert "Not read: C owner. Left out: A3:C3 (a comment)." in text
