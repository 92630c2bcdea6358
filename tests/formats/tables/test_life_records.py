"""Life data from tables, and the unit that its results keep."""

import math

import pytest
from pytest import approx

import fdsl
from fdsl.base.diagnostics import ModelError

TIMES = ((3, 3, 1), (7, 7, 2), (9, math.inf, 8))
YEARS = "time (years),failed,count\n3,1,1\n7,1,2\n9,0,8\n"


@pytest.fixture
def load(tmp_path):
    def loaded(table, arguments="", rest=""):
        (tmp_path / "t.csv").write_text(table, "utf-8")
        model = (
            f'data d = csv("t.csv"{arguments})\nassess L = life(d, distribution = exponential)\n'
        )
        (tmp_path / "m.fdsl").write_text(model + rest, "utf-8")
        return fdsl.load(tmp_path / "m.fdsl")

    return loaded


@pytest.mark.parametrize(
    ("table", "arguments", "rows", "unit"),
    [
        (YEARS, "", TIMES, "years"),
        ("时间（年）,是否失效,数量\n3,是,1\n7,是,2\n9,否,8\n", "", TIMES, "年"),
        ("Hours;Status;Qty\n3;F;1\n7;failed;2\n9;S;8\n", "", TIMES, "hours"),
        ("age,failed,count\nh,-,-\n3,1,1\n7,1,2\n9,0,8\n", "", TIMES, "h"),
        (
            "run,status,n\n3,1,1\n7,1,2\n9,0,8\n",
            ', time = "run", failed = "status", count = "n"',
            TIMES,
            None,
        ),
        ("from,to,count\n3,3,1\n7,7,2\n9,,8\n", ', unit = "km"', TIMES, "km"),
        ("a,b\n0,4\n2,\n", ', from = "a", to = "b"', ((0, 4, 1), (2, math.inf, 1)), None),
        ("贮存时间,试验数,失效数\n5,10,1\n", "", ((0, 5, 1), (5, math.inf, 9)), None),
    ],
)
def test_each_form_is_read_with_its_unit_and_a_receipt(load, table, arguments, rows, unit):
    model = load(table, arguments)
    record = model.data["d"].record
    assert (record.rows, record.unit) == (rows, unit)
    (receipt,) = model.tables
    assert receipt.holds == "lives"
    assert all(column.meaning for column in receipt.columns)


@pytest.mark.parametrize(
    ("table", "cell", "cause"),
    [
        ("time,status\n3,1\n", "B2", "failed or working"),
        ("time,failed (0 = failed)\n3,1\n", "B1", "reverses"),
        ("time,failed\n3,2\n", "B2", "not the state"),
        ("time,failures\n3,2\n", "A1", "not one form"),
        ("time,failed\n3,\n", "B2", "the state"),
        ("time,failed\n-3,1\n", "A2", "above 0"),
        ("time,failed\n3 h,1\n", "A2", "has a unit"),
        ("time,failed,unit\n3,1,A\n4,0,B\nTotal,1,\n", "A4", "totals"),
        ("time,unit,failed\n3,h,1\n4,days,0\n", "A3", "both in"),
        ("time,failed,n\n3,1,1\n4,0,9\n", "C1", "would not be read"),
        ("time,failed,No. of pumps\n3,1,40\n4,0,1\n", "C1", "would not be read"),
        ("时间,是否失效,产品数\n3,1,40\n4,0,1\n", "C1", "would not be read"),
        ("start,time,failed\n1,3,1\n0,4,0\n", "A1", "not watched from new"),
        ("time,failed,Age at entry (h)\n3,1,2\n4,0,0\n", "C1", "not watched from new"),
        ("时间,是否失效,初始年龄\n3,1,2\n4,0,0\n", "C1", "not watched from new"),
        ("from (h),to (days)\n1,2\n", "A1", "both in"),
        ("from,to\n5,2\n", "A2", "is above `to`"),
        ("from,to,failed\n1,2,0\n", "A1", "not one form"),
        ("age,trials,failures\n1,2,3\n", "C2", "more than the 2 trials"),
        ("time,censored\n3,1\n", "A1", "`failed`"),
    ],
)
def test_a_doubt_is_refused_at_its_cell(load, table, cell, cause):
    with pytest.raises(ModelError) as raised:
        load(table)
    first = raised.value.diagnostics[0]
    assert first.span.cell == cell
    assert cause in first.message


def tree(rate, time):
    return f"let r = L.rate\ntree T = a {{ event a = exponential(rate = {rate}, time = {time}) }}\n"


@pytest.mark.parametrize("rate", ["(L.rate)/year", "(r)/year", "r / year"])
def test_a_rate_with_the_unit_of_its_data_is_converted(load, rate):
    model = load(YEARS, rest=tree(rate, "730 h"))
    assert model.events["T.a"].probability == approx(-math.expm1(-3 / 89 / 12))
    assert not model.diagnostics


@pytest.mark.parametrize("rate", ["(L.rate)/h", "(r)/h", "r / hour"])
def test_a_rate_per_year_cannot_be_called_one_per_hour(load, rate):
    with pytest.raises(ModelError, match="the unit of its data"):
        load(YEARS, rest=tree(rate, "730 h"))


@pytest.mark.parametrize(("unit", "codes"), [("years", ["result-unit"]), ("h", []), ("km", [])])
def test_a_plain_rate_in_an_event_is_warned_of_if_it_is_per_another_time(load, unit, codes):
    model = load(YEARS.replace("years", unit), rest=tree("2 * r", "730"))
    assert [each.code for each in model.diagnostics] == codes


@pytest.mark.parametrize(
    ("rate", "codes"), [("(L.rate)/h", ["result-unit"]), ("(L.rate * 40)/h", [])]
)
@pytest.mark.parametrize("unit", ["km", "cycles", "kh"])
def test_a_rate_per_another_measure_is_not_called_one_per_hour_in_silence(load, unit, rate, codes):
    model = load(YEARS.replace("years", unit), rest=tree(rate, "730 h"))
    assert [each.code for each in model.diagnostics] == codes


@pytest.mark.parametrize("start", ["0", "2019-03-01", "2019/3/1", ""])
def test_a_start_that_is_no_age_changes_nothing(load, start):
    model = load(f"start,time,failed\n{start},3,1\n{start},4,0\n")
    assert model.assessments["L"].outcome.figures()["rate"] == approx(1 / 7)


def test_a_rate_keeps_the_unit_that_it_is_given():
    model = "assess R = rate(failures = 2, exposure = 50, confidence = 0.9, unit = years)\n"
    assert "at most 0.1064/year and" in fdsl.analyze(fdsl.loads(model)).to_markdown()
    with pytest.raises(ModelError, match="the unit of its data"):
        fdsl.loads(model + "let hourly = (R.upper)/h")


def test_a_comparison_shows_a_changed_record(load):
    old, new = load(YEARS), load(YEARS.replace("9,0,8", "9,0,18"))
    assert "21" in fdsl.diff(old, new).to_markdown()


def test_a_serial_number_is_no_count(load):
    assert load("Serial no.,time,failed\n17,3,1\n").data["d"].record.rows == ((3, 3, 1),)
