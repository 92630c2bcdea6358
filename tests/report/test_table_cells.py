"""Cells and columns that must not mislead, in every format."""

import io

import openpyxl

from tests.helpers import analyze

SERIES = "tree T = a and b\nevent a = 0.097\nevent b = 7e-5\n"
RATES = """
let mission = 1000 h
tree T = pump or valve
event pump = exponential(rate = 2e-6/h, time = mission)
event valve = exponential(rate = 1e-6/h, time = mission)
require T.frequency(mission) <= 1e-3/h
case longer { mission = 2000 h }
"""


def sheets(results):
    return openpyxl.load_workbook(io.BytesIO(results.to_xlsx()))


def heads(sheet):
    return [cell.value for cell in sheet[1]]


def test_a_quotient_of_1_does_not_read_as_sixteen_nines():
    for chance in (0.097, 0.013, 0.3, 0.7):
        text = f"tree T = a and (b or c)\nevent a = {chance}\nevent b = 7e-5\nevent c = 3e-4"
        assert "0.999999999999" not in analyze(text).to_markdown()


def test_a_cut_off_leaves_no_column_of_dashes():
    assert "Cumulative" in heads(sheets(analyze(SERIES))["T · Minimal cut sets"])
    assert "Cumulative" not in heads(sheets(analyze(SERIES, cutoff=1e-9))["T · Minimal cut sets"])


def test_a_frequency_is_called_one_and_has_its_unit():
    book = sheets(analyze(RATES))
    assert "Frequency (1/h)" in heads(book["T · Minimal cut sets"])
    points = book["Every single-point failure"]
    assert "Probability" not in heads(points)
    assert points[2][heads(points).index("Frequency")].number_format.endswith(r"\/\h")
    (row,) = (x for x in book["Cases (2)"].rows if str(x[1].value).startswith("Frequency"))
    assert all(cell.number_format.endswith(r"\/\h") for cell in row[2:])
