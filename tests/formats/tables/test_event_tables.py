import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdsl.compiler import compile_files
from tests.formats.tables.helpers import as_bytes, workbook

HANDBOOK = "name,value,phase,P1,b1,b2,b3,b4,b5\n"
ANSWERS = "loaded,1,1,1,1"


def imported(table, rest="", arguments=""):
    content = as_bytes(table)
    kind = "xlsx" if content.startswith(b"PK") else "csv"
    text = f'import {kind}("t.{kind}", {arguments})\n{rest}'.encode()
    return compile_files(
        ["m.fdsl"], reader=lambda path: text if path.suffix == ".fdsl" else content
    )


def probabilities(table, rest="", arguments=""):
    model = imported(table, rest, arguments)
    assert [str(each) for each in model.diagnostics] == []
    return {name: event.probability for name, event in model.events.items()}


def message(table, rest="", arguments=""):
    [found] = imported(table, rest, arguments).diagnostics
    return str(found)


def test_a_cell_holds_any_value_of_the_language():
    table = (
        "name;value\na;0,002\nb;0,2 %\nc;2×10⁻³\nd;2 * q\ne;uniform(low = 0.001, high = 0.003)\n"
    )
    assert probabilities(table, "let q = 0.001") == dict.fromkeys("abcde", 0.002)


def test_columns_give_the_arguments_of_a_bare_mode_or_law():
    table = (
        "Name,Value,Phase,p1,B1,b2,b3,b4,b5,Rate (1/h),Time (h),Owner\n"
        "s,part.spring,Before arming,2e-6,LOADED,2,1,1,1,-,-,Li\n"
        "c,exponential,,,,,,,,1e-6,mission,Wu\n"
    )
    found = probabilities(table, "let mission = 100")
    assert found == pytest.approx({"s": 8e-6, "c": -math.expm1(-1e-4)}, rel=1e-14, abs=0)


def test_a_chinese_workbook():
    book = workbook(
        ["底事件清单"],
        ["序号", "事件代号", "事件描述", "事件类型", "取值", "阶段", "P1", "依据"],
        [1, "阀门", "阀门卡滞", "未探明事件", 0.002, None, None, "现场数据"],
        [2, "弹簧", None, None, "part.spring", "作用时期", "low", None],
    )
    book.active["E3"].number_format = "0.0%"
    model = imported(book)
    valve = model.events["阀门"]
    assert (valve.label, valve.kind, valve.because) == ("阀门卡滞", "undeveloped", "现场数据")
    assert valve.probability == 0.002
    assert model.events["弹簧"].derivation.mode.phase == "functioning"


def test_a_name_is_the_text_of_its_cell():
    table = "name,value\nT11.x1,0.1\npump-1,0.2\n`a b`,0.3\n'-x,0.4\ncafe\u0301,0.5\n"
    found = probabilities(table, "tree T = `T11.x1` or `pump-1` or `a b` or `-x` or café")
    assert list(found) == ["T11.x1", "pump-1", "a b", "-x", "café"]


def test_a_name_in_full_width_forms_is_found_by_the_same_spelling_in_the_model():
    table = "name,value\n泵２,0.1\n阀（甲）,0.2\n`泵３`,0.3\n"
    found = probabilities(table, "tree T = 泵２ or `阀（甲）` or `泵３`")
    assert list(found) == ["泵2", "阀（甲）", "泵3"]


def test_kinds_are_honoured_and_a_colleagues_own_kinds_are_not_ours():
    model = imported("name,kind,value\na,Condition,0.5\nb,normal,\nc,,0.1\n")
    found = [(event.kind, event.probability) for event in model.events.values()]
    assert found == [("condition", 0.5), ("normal", 1), ("event", 0.1)]
    assert probabilities("name,kind,value\na,electrical,0.5\n") == {"a": 0.5}
    assert "did you mean `condition`" in message("name,kind,value\na,conditon,0.5\n")
    assert "has probability 1" in message("name,kind,value\na,normal,0.5\n")


@pytest.mark.parametrize(
    ("row", "cell"),
    [
        (["b", 1.5], "B3"),
        (["b", "2 * nothing"], "B3"),
        (["b", "2 *"], "B3"),
        (["b", "%xyzzy"], "B3"),
        (["b", "n/a"], "B3"),
        (["b", "true"], "B3"),
        (["b", "1e-400"], "B3"),
        (["b", "=B2*2"], "B3"),
        ([None, 0.1], "A3"),
        (["a", 0.1], "A3"),
        (["b", "part.sprng", "before_arming", 2e-6], "B3"),
        (["b", "part.spring", "before_armin", 2e-6], "C3"),
        (["b", "part.spring", "before_arming", "#REF!"], "D3"),
        (["b", "part.spring", "before_arming", "=D2*2"], "D3"),
        (["b", "part.spring", "before_arming", 2e-6, "laoded"], "E3"),
    ],
)
def test_a_mistake_is_reported_once_by_sheet_and_cell(row, cell):
    model = imported(workbook(HANDBOOK.strip().split(","), ["a", 0.1], row), "tree T = a")
    assert [str(each.span) for each in model.diagnostics if each.severity == "error"] == [
        f"t.xlsx:Lot!{cell}"
    ]


def test_an_event_with_a_bad_value_still_counts_as_defined():
    assert "B2" in message("name,value\na,#N/A\n", "tree T = a")


def test_a_blank_coefficient_is_assumed_with_the_usual_warning():
    table = f"{HANDBOOK}s,part.spring,before_arming,2e-6,,1,1,1,1\n"
    assert "assumed-value" in message(table)
    assert imported(table).events["s"].probability == 4e-6


def test_a_filled_cell_that_its_row_cannot_use_does_not_vanish():
    table = f"{HANDBOOK.strip()},rate\ns,part.spring,before_arming,2e-6,{ANSWERS},1e-6\n"
    assert message(table).startswith("t.csv:J2: warning[unused-cell]")
    assert message("name,value,b1\na,0.1,loaded\n").startswith("t.csv:C2: warning[unused-cell]")
    assert probabilities("name,value,level,time\na,0.1,3,May\n") == {"a": 0.1}


@pytest.mark.parametrize(
    "table",
    [
        "name,value\n-,1e-6\na,0.2\n",
        "name,value,rate (1/Mh),time (h)\na,exponential,0.01,10\n",
        "name,value,rate (1/h),time (千小时)\na,exponential,1e-6,10\n",
        "name,value,rate (1/s),time (ms)\na,exponential,1e-6,10\n",
    ],
)
def test_a_scale_that_is_not_understood_is_never_dropped(table):
    assert "error[" in message(table)


def test_a_decimal_comma_between_commas_does_not_make_an_event_impossible():
    assert "decimal comma" in message("name,value,because\na,0,002\n")
    assert "this row has 3 cells" in message("name,value\na,0,002\n")


def test_a_row_of_totals_is_not_an_event():
    table = "name,value\na,0.1\nb,0.2\nTotal,0.3\n"
    assert "totals" in message(table)
    assert list(probabilities(table, "", 'until = "Total"')) == ["a", "b"]


def test_arguments_name_the_columns():
    table = "Item,Failure,Q\nx1,阀门卡滞,0.1\n"
    assert 'name = "…", value = "…"' in message(table)
    model = imported(table, "", 'name = "Item", label = "Failure", value = "Q"')
    assert model.events["x1"].label == "阀门卡滞"


@given(st.lists(st.floats(0, 1), min_size=1, max_size=5))
def test_a_table_gives_the_numbers_that_it_holds(values):
    table = "name,value\n" + "".join(f"e{n},{value!r}\n" for n, value in enumerate(values))
    assert list(probabilities(table).values()) == values
