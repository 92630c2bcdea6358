import pytest

from tests.formats.tables.helpers import levels, refusal


def column(*cells, separator="\t"):
    return f"stimulus{separator}response\n" + "".join(f"{cell}{separator}1\n" for cell in cells)


@pytest.mark.parametrize(
    ("cells", "meant"),
    [
        (["1,234", "1,5"], [1.234, 1.5]),
        (["1.234", "2"], [1.234, 2]),
        (["0,125"], [0.125]),
        (["1,234", "2,345.5"], [1234, 2345.5]),
        (["1.234", "2.345,5"], [1234, 2345.5]),
        (["1\u00a0234,5", "1'234.5", "1,234,567"], [1234.5, 1234.5, 1234567]),
        (["−2", "+.5", "2E-3", "2,5e1", "2×10^-3", "2×10⁻³"], [-2, 0.5, 0.002, 25, 0.002, 0.002]),
    ],
)
def test_numbers_that_can_mean_one_thing_only(cells, meant):
    assert [level[0] for level in levels(column(*cells))] == meant


@pytest.mark.parametrize(
    ("table", "with_point", "with_comma"),
    [
        (column("1,234", "950"), 1234, 1.234),
        (column("1.234", "950", separator=";"), 1.234, 1234),
    ],
)
def test_three_digits_after_a_mark_need_the_mark_stated(table, with_point, with_comma):
    assert "may mean 1.234 or 1234" in refusal(table)
    assert levels(table, 'decimal = "."')[0][0] == with_point
    assert levels(table, 'decimal = ","')[0][0] == with_comma


@pytest.mark.parametrize("cells", [("1,234", "1.5"), ("1.234", "1,5")])
def test_a_slip_of_the_decimal_mark_is_not_taken_for_thousands(cells):
    assert "row 2" in refusal(column(*cells))


def test_a_number_with_an_exponent_has_no_thousands_mark():
    assert levels(column("1.234e-3", separator=";"))[0][0] == 1.234e-3
    assert levels(column("1,234E-03", separator=";"))[0][0] == 1.234e-3


def test_a_cell_must_fit_the_stated_mark():
    assert "does not fit" in refusal(column("1.5"), 'decimal = ","')


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        *[
            (cell, "must be a number")
            for cell in ("NaN", "inf", "n/a", "ca. 2", "1_0", "2²", "1-2")
        ],
        *[(cell, "is a date") for cell in ("01.04.2024", "4-Jan", "1月4日", "2024/1/4")],
        ("#DIV/0!", "spreadsheet error"),
        ("1e999", "too large"),
        ("", "is missing"),
    ],
)
def test_what_is_no_number_is_refused_at_its_cell(cell, cause):
    found = refusal(column("1", cell))
    assert found.startswith("t.csv:A3") and cause in found


@pytest.mark.parametrize("unit", ["%", "cm"])
def test_a_unit_in_the_cells_is_read_once_it_is_stated(unit):
    assert f'add unit = "{unit}"' in refusal(column(f"50 {unit}"))
    assert levels(column(f"50 {unit}", "60"), f'unit = "{unit}"') == [(50, 1, 1), (60, 1, 1)]
    assert "must be a number" in refusal(column("50 mm"), f'unit = "{unit}"')
