"""Test records in a table of events."""

import pytest
from pytest import approx
from scipy import stats

import fdsl
from tests.helpers import codes


@pytest.fixture
def bounded(tmp_path):
    def bounded(table, arguments=""):
        (tmp_path / "t.csv").write_text(table, "utf-8")
        text = f'import csv("t.csv"{arguments})  tree T = a or b  require T.upper(0.9) <= 1'
        return fdsl.analyze(fdsl.loads(text, folder=tmp_path))

    return bounded


@pytest.mark.parametrize(
    ("table", "arguments"),
    [
        ("name,trials,failures\na,300,0\nb,200,0\n", ""),
        ("name,failures,trials\na,0,300\nb,0,200\n", ""),
        ("代号,描述,试验次数,失效数\na,泵,300,0\nb,阀,200,0\n", ""),
        ("name,value,trials,failures\na,observed,300,0\nb,,200,0\n", ""),
        ("name,Runs,Bad\na,300,0\nb,200,0\n", ', trials = "Runs", failures = "Bad"'),
    ],
)
def test_counts_without_a_value_are_a_record(bounded, table, arguments):
    results = bounded(table, arguments)
    assert results.requirements[0].value == approx(1 - 0.1 ** (1 / 200))
    assert [each.trials for each in results.confidence_bounds[0].records] == [300, 200]
    assert results.diagnostics == ()


@pytest.mark.parametrize("heading", ["exposure (years)", "累计时间(年)"])
def test_an_exposure_takes_the_unit_of_its_column(bounded, heading):
    results = bounded(f"name,value,failures,{heading},time (h)\na,,2,100,876\nb,0,,,\n")
    assert results.requirements[0].value == approx(stats.expon.cdf(stats.gamma.ppf(0.9, 3) / 1000))


def test_a_value_wins_over_the_counts_beside_it_with_a_warning(bounded):
    results = bounded("name,value,trials,failures\na,,300,0\nb,1e-3,200,0\n")
    assert results.confidence_bounds[0].outside == ("b",)
    assert set(codes(results.diagnostics)) == {"unused-cell"}


@pytest.mark.parametrize(("row", "cell"), [("b,200,", "C3"), ("b,,1", "C3"), ("b,2.5,0", "B3")])
def test_half_a_record_is_refused_at_its_cell(bounded, row, cell):
    with pytest.raises(fdsl.ModelError) as raised:
        bounded(f"name,trials,failures\na,300,0\n{row}\n")
    assert [each.span.cell for each in raised.value.diagnostics] == [cell]
