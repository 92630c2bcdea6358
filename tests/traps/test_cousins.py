"""Tables that people make, of the kinds of the traps: each is read rightly, or gets a message."""

import math

import pytest

import fdsl
from tests.formats.tables.helpers import as_bytes, workbook

OF_EVENTS = "import @)\ntree T = a\nshow T"
OF_TREE = "import @)\nshow T"
OF_RATES = 'import @, name = "Item", rate = "B1", time = 1 year)\ntree T = a\nshow T'
OF_SHOTS = "data d = @)\nassess S = sensitivity(d)\nshow S.n"
OF_LIVES = "data d = @)\nassess S = life(d, distribution = exponential)\nshow S.rate"
A_YEAR = 1 - math.exp(-2e-6 * 8760)
NESTED = "name,type,parent,probability"
TWO_BRANCHES = f"{NESTED}|T,AND,,|G,OR,T,|K,OR,T,"
LEVELS = "1,10,0,{0}|2,10,3,{0}|3,10,6,{1}|4,10,9,{0}"


@pytest.fixture
def analysed(tmp_path):
    """A table is its rows between bars, or a workbook."""

    def analyse(model, table):
        kind = "csv" if isinstance(table, str) else "xlsx"
        content = as_bytes(table.replace("|", "\n") if kind == "csv" else table)
        (tmp_path / f"t.{kind}").write_bytes(content)
        return fdsl.analyze(fdsl.loads(model.replace("@", f'{kind}("t.{kind}"'), folder=tmp_path))

    return analyse


@pytest.mark.parametrize(
    ("model", "table", "value"),
    [
        (OF_EVENTS, "name,value,rate,time|,,1/h,years|a,exponential,2e-6,1", A_YEAR),
        (OF_EVENTS, "name,value,rate,time|单位,,[1/h],[年]|a,Exponential,2e-6,1", A_YEAR),
        (OF_EVENTS, "事件代码,概率值|a,0.1||注：数据取自手册。|编制：张三,审核：李四", 0.1),
        (OF_EVENTS, "name,value|a,0.1|Notes:|1. From the maker", 0.1),
        (OF_EVENTS, "name,value,Qty,CCF,Severity,n|a,0.1,1,no,3,200", 0.1),
        (OF_EVENTS, "Loss of thrust per hour|name,probability|a,0.1", 0.1),
        (OF_EVENTS, "Target: 1e-6 per hour|Confidence 90%|name,value|a,0.1", 0.1),
        (OF_EVENTS, "Limit (per hour),1e-6|name,value|a,0.1", 0.1),
        (OF_EVENTS, "Review of the year|name,value,rate,time|a,exponential,2e-6,8760", A_YEAR),
        (OF_EVENTS, "name,value|a,2.5‰", 0.0025),
        (OF_EVENTS, "name,value|a,30 ppm", 3e-5),
        (OF_EVENTS, "name,value|a,1e-3 per demand", 1e-3),
        (OF_EVENTS, "name,value,rate,time|a,exponential,2 FPMH,12 mo", A_YEAR),
        (OF_EVENTS, "name,value,rate,time|a,exponential,20 FIT,100 yrs", A_YEAR),
        (OF_EVENTS, "Tested once per year|单位：万丰公司|name,value|a,0.1", 0.1),
        (OF_EVENTS, ",Data,Share (%)|name,value,FV|a,0.1,30", 0.1),
        (OF_TREE, f"{NESTED},Failure mode|T,OR,,,|a,,T,0.1,Invalid", 0.1),
        (OF_RATES, "Item,λp(10-6/h),β,πE|a,2,0.5,4", A_YEAR),
        (OF_RATES, "Item,失效率/(10⁻⁶·h⁻¹)|a,2", A_YEAR),
        (
            OF_TREE,
            "编号,类型,输入,概率|T,或门,a,—|a,底事件,无,0.1|注：取自手册。|编制：,审核：,批准：",
            0.1,
        ),
        (OF_TREE, "name,type,Input A,Input B,probability|T,AND,a,b,|a,,,,0.5|b,,,,0.2", 0.1),
        (OF_TREE, "name,type,input,value|a,,,0.5|Pump stops.,,,0.2|T,AND,a,|,,Pump stops.,", 0.1),
        ("import @)\nshow TOP", "Gate,Type,Inputs,Prob|TOP,OR,a,|a,basic,,0.1", 0.1),
        (OF_TREE, "编号,事件名称,类型,上级,概率|T,停水,或门,,|a,卡滞,底事件,T,0.1", 0.1),
        (OF_LIVES, "time,failed|100,0|200,0|300,0|400,1|1000,1", 2 / 2000),
    ],
)
def test_an_ordinary_table_is_read_rightly_without_a_word(analysed, model, table, value):
    results = analysed(model, table)
    assert not results.diagnostics
    assert results.shown[0].value == pytest.approx(value)


@pytest.mark.parametrize(
    ("model", "table", "cause"),
    [
        (OF_EVENTS, "Table 3: failure rates (per year)|name,value|a,0.1", "outside the table"),
        (OF_EVENTS, "表2 底事件概率（%）|name,概率|a,0.1", "outside the table"),
        (OF_EVENTS, "name,value|a,0.1||注：表中数值均乘以10-3", "outside the table"),
        (OF_EVENTS, "name,Probability (per FH)|a,0.1", "per FH"),
        (OF_EVENTS, "name,value,rate,time (mths)|a,exponential,2e-6,12", "not understood"),
        (OF_EVENTS, "name,value,rate (annual),time|a,exponential,0.01,8760", "not understood"),
        (OF_EVENTS, "name,trials (thousands),failures|a,1,1", "not understood"),
        (OF_EVENTS, "name,value|b,0.1|二、条件事件,|a,0.1", "rows below it"),
        (OF_EVENTS, "name,value,Conditional|a,0.1,TRUE", "kind of event"),
        (OF_EVENTS, "name,value,rate,interval,time,PTC|a,periodic_test,1e-6,9,9,0.6", "meant for"),
        (OF_EVENTS, "name,value,rate,interval,time,MTTR|a,periodic_test,1e-6,9,9,8", "meant for"),
        (OF_TREE, f"b,basic,T,0.2|{NESTED}|T,OR,,|a,basic,T,0.1", "no known header"),
        (OF_RATES, "Item,MTBF (h)|a,500000", "mean time"),
        (OF_RATES, "Item,年失效率|a,0.002", "not understood"),
        (OF_RATES, "Item,Rate (FIT),No. off|a,2,4", "count the parts"),
        (OF_TREE, f"{NESTED},状态|T,AND,,,|a,,T,0.1,|b,,T,0.1,已删除", "does not count"),
        (OF_TREE, f"{NESTED},Include|T,AND,,,Y|a,,T,0.1,Y|b,,T,0.1,N", "does not count"),
        (OF_TREE, "name,type,input,input (negated)|T,AND,a,b|a,,,|b,,,", "change the logic"),
        (
            OF_TREE,
            f"{NESTED}|T,OR,,|G,AND,T,|a,,G,0.1|K,OR,T,|G,AND,K,|b,,G,0.1",
            "more than once",
        ),
        (OF_SHOTS, "stimulus,trials,responses,Valid|" + LEVELS.format("Y", "N"), "does not count"),
        (OF_SHOTS, "stimulus,trials,responses,备注|" + LEVELS.format("", "数据无效"), "not count"),
        (OF_SHOTS, "stimulus,trials,responses,unit|" + LEVELS.format("V", "kV"), "both in"),
        (OF_SHOTS, "stimulus,trials,responses,responses 2|" + LEVELS.format(1, 2), "second table"),
        (OF_LIVES, "time,failed,unit|100,1,h|30,0,days", "both in"),
        (OF_LIVES, "单位：分钟|time,failed|100,1|30,0", "outside the table"),
        (OF_LIVES, "pump,time,failed|a,100,0|b,200,1|c,300,0|,600,1", "sums of other rows"),
        (OF_LIVES.replace("@", '@, failed = "B1"'), "time,Censored|100,0|30,1", "as a failure"),
    ],
)
def test_what_would_be_misread_is_refused(analysed, model, table, cause):
    with pytest.raises(fdsl.ModelError, match=cause):
        analysed(model, table)


@pytest.mark.parametrize(
    ("header", "row", "cause"),
    [
        ("Qty", "0.1,4", "like parts"),
        ("数量", "0.1,2", "like parts"),
        ("CCF group", "0.1,Pumps", "common causes"),
        ("β", "0.1,10%", "common causes"),
        ("修正系数", "0.1,3", "factors"),
        ("Prob", "0.1,0.2", "not used"),
        ("Data type", "0.1,Failure rate", "has a rate"),
        ("Lambda", "0,2.5e-6", "has a rate"),
        ("time", "2.5e-6,1000", "has a rate"),
        ("Time (h)", "2.5e-6,1000", "has a rate"),
    ],
)
def test_a_column_that_may_change_a_probability_is_warned_of(analysed, header, row, cause):
    table = f"name,value,{header}|a,{row}"
    [found] = analysed(OF_EVENTS, table).diagnostics
    assert cause in found.message
    assert not analysed(OF_EVENTS.replace("@", f'@, ignore = "{header}"'), table).diagnostics


@pytest.mark.parametrize(
    ("table", "code"),
    [
        (f"{TWO_BRANCHES}|X01,,G,0.1|x1,,K,0.1", "ambiguous-name"),
        (
            "id,label,type,parent,value|T,,AND,,|1,,OR,T,|2,,OR,T,|1.1,断电,,1,0.1|2.1,断电,,2,0.1",
            "ambiguous-name",
        ),
        (f"{NESTED}|T,OR,,|a,,T,0.1|b,,,0.2", "unused"),
        (
            "name,kind,logic,parent,value|T,top,OR,,|a,,,T,0.1|G,intermediate,OR,,|b,,,G,0.2",
            "unused",
        ),
    ],
)
def test_a_tree_that_may_have_come_apart_is_warned_of(analysed, table, code):
    assert [each.code for each in analysed(OF_TREE, table).diagnostics] == [code]


def test_a_dash_is_no_probability(analysed):
    results = analysed("import @)\ntree T = a", "name,value|b,0.1|a,—")
    assert results.trees["T"].probability.exact is None


def test_gates_of_one_name_on_two_sheets_are_not_joined(analysed):
    def sheet(top, event):
        return [NESTED.split(","), [top, "OR"], ["G1", "AND", top], [event, "basic", "G1", 0.1]]

    with pytest.raises(fdsl.ModelError, match="more than once"):
        analysed(OF_TREE, workbook(*sheet("T", "a"), Other=sheet("U", "b")))


def test_a_sheet_that_continues_a_tree_without_a_header_is_refused(analysed):
    tree = [NESTED.split(","), ["T", "OR"], ["a", "basic", "T", 0.1]]
    with pytest.raises(fdsl.ModelError, match="no known header"):
        analysed(OF_TREE, workbook(*tree, More=[["b", "basic", "T", 0.2]]))


def test_a_model_gains_no_tree_from_gates_that_it_does_not_use(analysed):
    sketch = [["name", "type", "inputs"], ["Old", "OR", "a"]]
    book = workbook(["name", "value"], ["a", 0.1], Sketch=sketch)
    results = analysed(OF_EVENTS, book)
    assert ([*results.trees], results.diagnostics) == (["T"], ())
    assert [*analysed(f"{OF_EVENTS} show Old", book).trees] == ["Old", "T"]
