"""Columns and cells that could change an event's figure, beside the innocent ones like them."""

import math

import pytest
from openpyxl.styles import Font

from tests.formats.tables.helpers import workbook
from tests.formats.tables.test_event_tables import imported, message, probabilities


def formatted(rows, **formats):
    book = workbook(*rows)
    for address, number_format in formats.items():
        book.active[address].number_format = number_format
    return book


@pytest.mark.parametrize(
    ("headers", "cells", "hazard"),
    [
        ("rate (FIT),time (h)", "50,10", 5e-7),
        ("rate (10^-6/h),time (日)", "50,10", 50e-6 * 240),
        ("rate/1e6 h,time [years]", "1,10", 0.0876),
        ("rate per year,time in months", "0.01,6", 0.005),
        ("rate/year,time/h", "0.01,876", 0.001),
        ("rate_fit,time_years", "100,1", 8.76e-4),
        ("rate,time", "200 FIT,2 years", 200e-9 * 17520),
        ("rate (/h),time (h)", "1e-6,10 years", 0.0876),
        ("rate,unit,time,unit", "1e-6,/h,10,years", 0.0876),
        ("Unit of time,rate (/h),time", "years,1e-6,10", 0.0876),
        ("rate,Einheit,time (h)", "50,FIT,10", 5e-7),
        ("rate,datasheet,time", "2e-6,1e-6/h,10", 2e-5),
        ("rate (/h),time,in", "1e-6,10,years", 0.0876),
        ("rate (/cycle),time (cycles)", "1e-6,10", 1e-5),
        ("rate (/h),time (years)", "1e-6,2 * 5", 0.0876),
    ],
)
def test_rates_and_times_take_their_units(headers, cells, hazard):
    found = probabilities(f"name,value,{headers}\na,exponential,{cells}\n")
    assert found["a"] == pytest.approx(-math.expm1(-hazard), rel=1e-12)


@pytest.mark.parametrize(
    ("table", "value"),
    [
        ("name,value (%)\na,0.2\n", 0.002),
        ("name,value (%)\na,0.2%\n", 0.002),
        ("name,value\n,×10⁻⁶\na,0.2\n", 2e-7),
        ("name,value,unit\na,0.5,%\n", 0.005),
        ("name,Probability (ppm)\na,30\n", 3e-5),
        ("name,value,unit\na,0.1,Boiler 1000\n", 0.1),
        ("name,value,unit\na,0.1,per demand\n", 0.1),
        ("name,value,单位\na,0.1,天津厂\n", 0.1),
        ("name,value,severity,inspected\na,0.1,H,monthly\n", 0.1),
        ("name,value,Failure rate,unit\na,0.1,2e-6,/h\n", 0.1),
        ("name,value,review\na,0.1,year\n", 0.1),
        ("name,value,share\na,0.1,20%\n", 0.1),
        ("name,Probability (mean)\na,0.1\n", 0.1),
        ("name,value,type,duty\na,0.1,valve,normal\n", 0.1),
        ("name,value,type\na,0.1,B\nb,0.1,A\n", 0.1),
        ("name,value,rank\nb,0.1,2\na,0,3\n", 0),
        ("ID,Prob\na,1 - 0.75\n", 0.25),
        ("name,value\na,(0.5 - 0.25)\n", 0.25),
        ("name,value\n#1 pump,0.2\na,0.1\n# old,0.3\n", 0.1),
    ],
)
def test_an_ordinary_table_is_read_without_a_word(table, value):
    assert probabilities(table)["a"] == value


@pytest.mark.parametrize(
    ("table", "cell", "argument", "value"),
    [
        ("name,value (/h)\na,0.1\n", "B2", 'unit = "1"', 0.1),
        ("name,value (per reactor year)\na,0.1\n", "B2", 'unit = "1"', 0.1),
        ("name,value,basis\na,0.1,FIT\n", "B2", 'ignore = "basis"', 0.1),
        ("name,value (in thousandths ×)\na,2\n", "B2", 'unit = "1e-3"', 0.002),
        ("name,value,coverage,unit\na,0.1,90,%\n", "D2", 'ignore = "unit"', 0.1),
        ("name,value,Art\na,0.1,condition\n", "C2", 'kind = "Art"', 0.1),
        ("name,value,\na,0.1,条件事件\n", "C2", 'ignore = "C1"', 0.1),
        ("name,value,type\na,0.1,undev\n", "C2", 'ignore = "type"', 0.1),
        ("name,value,type\na,0.1,CE\n", "C2", 'ignore = "type"', 0.1),
        ("no,name,value\n1,a,0.1\n#2,b,0.2\n", "A3", "skip_rows = commented", 0.1),
        ("name,value,rank\na,0,3\n", "B2", 'decimal = "."', 0),
        ("name,value\na,0.1\n,,,name,value\n,,,b,0.2\n", "", 'cells = "A1:B"', 0.1),
        (formatted([["name", "value"], ["a", 0.5]], B2="0.0\\%"), "B2", 'unit = "%"', 0.005),
        (formatted([["name", "value"], ["a", 0.5]], B2='0.0"E-3"'), "B2", 'unit = "1e-3"', 5e-4),
        (formatted([["name", "value"], ["a", 0.5]], B2='0.0"/h"'), "B2", 'unit = "1"', 0.5),
    ],
)
def test_a_doubt_is_refused_at_its_cell_and_an_argument_settles_it(table, cell, argument, value):
    assert f"{cell}: error[" in message(table)
    assert probabilities(table, "", argument)["a"] == value


@pytest.mark.parametrize("header", ["Failure rate", "λ", "失效率", "MTBF", "Failures per year"])
def test_a_column_of_rates_is_no_column_of_probabilities(header):
    assert "a rate or a time" in message(f"name,{header}\na,0.1\n", "", f'value = "{header}"')


@pytest.mark.parametrize(
    "text", ["1-5%", "2% - 1%", "1-1", "0.5-0.1", "2*3.0-6", "exponential(rate = 3.0-3, time = 1)"]
)
def test_a_hyphen_between_numbers_may_be_a_range_or_a_lost_exponent(text):
    assert "may be a range" in message(f'name,value\na,"{text}"\n')


@pytest.mark.parametrize("header", ["ondemnd", "Demand failure", "P on demand"])
def test_a_column_near_an_argument_is_not_dropped(header):
    table = f"name,value,rate,repair_rate,time,{header}\na,repairable,0,1,0,0.01\n"
    assert "F1: error[" in message(table)
    assert probabilities(table, "", f'ignore = "{header}"') == {"a": 0}


def test_a_column_with_figures_for_one_law_alone_is_not_dropped():
    table = "name,value,scale,shape,time,位置参数\na,weibull,9,2,5,1\nb,0.1,,,,{}\n"
    assert "may be meant for `weibull`" in message(table.format(""))
    assert probabilities(table.format("3"))["b"] == 0.1


def test_units_are_stated_or_shown_and_must_agree():
    rows = [["name", "value", "rate (/h)", "time"], ["a", "exponential", 1e-6, 10]]
    expected = {"a": pytest.approx(-math.expm1(-0.0876))}
    assert probabilities(workbook(*rows), "", 'time_unit = "years"') == expected
    assert probabilities(formatted(rows, D2='0" years"')) == expected
    assert "both in" in message(workbook(*rows), "", 'rate_unit = "FIT"')
    assert "a unit of rate" in message(workbook(*rows), "", 'rate_unit = "years"')


@pytest.mark.parametrize("header", ["Type", "类型", "Event type"])
def test_kinds_are_read_under_a_general_header(header):
    model = imported(f"name,{header},value\na,Basic event,0.1\nb,Conditioning event,0.2\n")
    assert [event.kind for event in model.events.values()] == ["event", "condition"]


@pytest.mark.parametrize("mission", ["2", "2 years", "17520 h", "2 * half\nlet half = 12 months"])
def test_a_name_keeps_its_own_unit_and_otherwise_takes_its_columns(mission):
    table = "name,value,rate (/h),time (years)\na,exponential,1e-6,mission\n"
    found = probabilities(table, f"let mission = {mission}")
    assert found["a"] == pytest.approx(-math.expm1(-0.01752), rel=1e-12)


def test_a_struck_figure_is_not_read():
    book = workbook(["name", "value", "rate", "time"], ["a", "exponential", 0, 1], ["b", 0.1])
    book.active["C2"].font = Font(strike=True)
    assert "C2: error[bad-cell]" in message(book)
    book.active["A2"].font = Font(strike=True)
    assert probabilities(book, "", "skip_rows = struck") == {"b": 0.1}


def test_a_table_with_no_rows_is_warned_of_and_hides_no_unknown_name():
    found = imported("name,value\n", "tree T = a").diagnostics
    assert {each.code for each in found} == {"empty-table", "unknown-name"}
