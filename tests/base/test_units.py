"""Units as a header or a cell states them."""

import pytest

from fdsl.base.units import RATE, TIME, read_unit


@pytest.mark.parametrize(
    ("texts", "dimension", "hours"),
    [
        (["h", "(Hours)", "[hrs]", "小时", "（小时）"], TIME, 1),
        (["years", "yr", "年"], TIME, 8760),
        (["month", "个月"], TIME, 730),
        (["min"], TIME, 1 / 60),
        (["s", "seconds"], TIME, 1 / 3600),
        (["(/h)", "1/h", "per hour", "h⁻¹", "h^-1", "hours-1", "每小时"], RATE, 1),
        (["1/年", "次/年", "per annum", "f/yr"], RATE, 1 / 8760),
        (["FIT", "fit", "菲特", "per 10^9 h"], RATE, 1e-9),
        (["FPMH", "per 10^6 h", "/10⁶h", "1/(10^6 h)", "×10⁻⁶/h", "E-6/h"], RATE, 1e-6),
        (["failures per million hours", "per 1,000,000 h", "每百万小时"], RATE, 1e-6),
        (["%/1000 h"], None, None),
        (["per demand", "m", "ms", "kg", "", "per FIT", "10^6", "hours or days"], None, None),
    ],
)
def test_a_unit_is_read_whole_or_not_at_all(texts, dimension, hours):
    for text in texts:
        unit = read_unit(text)
        if dimension is None:
            assert unit is None, text
        else:
            assert (unit.dimension, unit.in_hours(1)) == (dimension, pytest.approx(hours)), text
            assert read_unit(unit.text)[1:] == unit[1:]
