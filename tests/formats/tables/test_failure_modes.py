"""A failure-mode sheet gives each row 1 − exp(−rate × ratio × time)."""

import math

import pytest

from tests.formats.tables.test_tree_tables import exact, refusal

ARGUMENTS = 'name = "Item", rate = "B1", ratio = "C1", time = mission'


def model(arguments=ARGUMENTS):
    return f'let mission = 1000 h import csv("t.csv", {arguments}) tree T = a'


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Failure rate (FPMH),Mode ratio", "20,0.25"),
        ("Failure rate FPMH,Mode ratio (%)", "20,25"),
        ("λ per 10^6 h,α", "20,25%"),
        ("失效率/(10⁻⁶/h),频数比", "20,0.25"),
        ("rate/h,ratio", "2e-5,0.25"),
        ("Rate [FIT],ratio", "20000,0.25"),
        ("Rate (per year),ratio", "0.1752,0.25"),
        ("Rate,ratio", "20 FPMH,0.25"),
        ("Rate,ratio,Unit", "20,0.25,FPMH"),
    ],
)
def test_the_unit_comes_from_the_header(headers, cells):
    found = exact(f"Item,{headers}\na,{cells}\n", model())
    assert found == {"T": pytest.approx(-math.expm1(-0.005))}


def test_the_ratio_is_optional_a_time_may_be_a_column_and_a_rate_may_be_blank():
    table = "name,Rate (FIT),Exposure (years)\na,100,2\nb,,\n"
    found = exact(table, model('rate = "Rate", time = "Exposure"') + " tree U = b")
    assert found == {"T": pytest.approx(-math.expm1(-100e-9 * 17520)), "U": None}


def test_a_tree_may_have_rates():
    table = "name,type,inputs,Rate (FPMH)\nG,AND,a b,\na,,,100\nb,,,200\n"
    found = exact(table, model('rate = "Rate", time = mission'))
    assert found["G"] == pytest.approx(math.expm1(-0.1) * math.expm1(-0.2))


@pytest.mark.parametrize(
    ("table", "arguments", "words"),
    [
        ("Item,Rate (FPMH),Ratio\na,20,25", ARGUMENTS, "from 0 to 1"),
        ("Item,Rate (FPMH),Ratio\na,20,", ARGUMENTS, "no `ratio`"),
        ("Item,Rate,Ratio\na,20,1", ARGUMENTS, "has no unit"),
        ("Item,Rate (per reactor year),Ratio\na,1e-3,1", ARGUMENTS, "not understood"),
        ("Item,Rate per 1000 flights,Ratio\na,1e-3,1", ARGUMENTS, "not understood"),
        ("Item,Rate (micro/h),Ratio\na,1e-3,1", ARGUMENTS, "not understood"),
        ("Item,Rate 106 /h,Ratio\na,1e-3,1", ARGUMENTS, "not understood"),
        ("Item,Rate (per demand),Ratio\na,1e-3,1", ARGUMENTS, "not a rate"),
        ("Item,Rate,Ratio,Unit\nb,1e-6,1,/h\na,1e-3,1,per demand", ARGUMENTS, "not a rate"),
        ("Item,Rate (FIT),Ratio,Qty\na,20,1,4", ARGUMENTS, "count the parts"),
        ("name,Rate (FIT),Mode ratio\na,20,0.5", 'rate = "Rate", time = mission', "share"),
        ("name,Rate (FIT)\na,20", 'rate = "Rate"', "needs a `time`"),
        ("name,value\na,0.1", "time = mission", "goes with"),
        ("name,Rate (FIT)\na,20\nb,30", 'rate = "Rate", time = missoin', "`missoin`"),
    ],
)
def test_what_could_change_a_figure_is_refused(table, arguments, words):
    assert words in refusal(table, model(arguments)).message
