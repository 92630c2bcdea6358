"""Plausible inputs that pass a requirement for a wrong reason, beside their innocent neighbours."""

from fractions import Fraction

import pytest

from tests.helpers import analyze, codes, errors, solve

RELIABLE = 1 - Fraction(1, 10**18)


@pytest.mark.parametrize(
    ("value", "exact"),
    [
        ("1 - (1 - 1e-18)^1000", 1 - RELIABLE**1000),
        ("1 - (1 - 1e-18) * (1 - 1e-18) * (1 - 1e-18)", 1 - RELIABLE**3),
        ("1 - (1 - 1e-18)^3 / (1 - 1e-18)", 1 - RELIABLE**2),
        ("1 - exp(-1e-18) * 1", 1 - RELIABLE),
        ("1 - 1e6 * 1e-9", Fraction(999, 1000)),
        ("1 - 0.95^40", 1 - Fraction(19, 20) ** 40),
    ],
)
def test_reliabilities_near_one_keep_their_digits(value, exact):
    found = solve("tree T = a", a=value).probability.exact
    assert found == pytest.approx(float(exact), rel=1e-12, abs=0)


def test_they_keep_them_in_every_sample():
    top = solve("tree T = a", a="1 - (1 - uniform(low = 1e-18, high = 3e-18))^10")
    assert top.uncertainty.mean == pytest.approx(2e-17, rel=1e-3, abs=0)


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        ("event a = exponential(rate = 200 FIT * 1e-9, time = 1 year)", ["converted-twice"]),
        ("event a = exponential(rate = 1e-9/h, time = 2 years * 8760)", ["converted-twice"]),
        ("event a = exponential(rate = 1e-9/h, time = 8760 * 1 h + 24 * 1 day)", []),
        ("event a = 0.1 let limit = 5 require limit >= T", ["loose-limit"]),
        ("event a = 0.1 require T <= 1 require T.cut_set_count < 5", []),
        ("event a = 3.0-3 require T < 1e-4", ["cannot-occur"]),
        ("let q = 0.1 event a = q case Off { q = 0 } require T < 0.5", []),
        ("let q = 0.1 event a = 0.1 case A { q = 1 } case B { q = 0 }", ["idle-override"] * 2),
        ("let limit = 1 event a = 0.1 case Strict { limit = 0.5 } require T < limit", []),
    ],
)
def test_a_check_that_checks_nothing_is_warned_of(text, warnings):
    assert codes(analyze(f"tree T = a {text}").diagnostics) == warnings


def with_title(title, folder, arguments=""):
    file = folder / "events.csv"
    file.write_text(f"{title}\n代号,取值\na,2e-6\n", "utf-8")
    return f'import csv("{file.as_posix()}"{arguments}) tree T = a'


@pytest.mark.parametrize("title", ["单位：1/h", "表 3 失效数据（单位：FIT）", "Unit: %"])
def test_a_unit_above_a_table_is_not_passed_over(title, tmp_path):
    assert codes(errors(with_title(title, tmp_path))) == ["ambiguous-table"]
    assert solve(with_title(title, tmp_path, ', unit = "1"')).probability.exact == 2e-6


@pytest.mark.parametrize("title", ["单位：第三研究所", "Unit: Cooling plant", "Unit: 2"])
def test_a_unit_of_a_plant_or_a_firm_is_only_a_title(title, tmp_path):
    assert solve(with_title(title, tmp_path)).probability.exact == 2e-6


def test_an_average_loses_nothing_at_its_test_instants():
    model = """let life = 10000  tree T = a or b  event a = 0.25
        event b = periodic_test(rate = 1e-30, interval = 1, time = life)
        require T.average(over = life) < 0.25"""
    [verdict] = analyze(model).requirements
    assert verdict.value == pytest.approx(0.25, rel=1e-13) and not verdict.holds
