"""Trees in tables: every layout gives the figures of the text, and a wrong one is refused."""

import csv
import io
import random
from datetime import datetime

import pytest

import fdsl
from fdsl.compiler import compile_files
from tests.formats.tables.helpers import as_bytes, workbook
from tests.helpers import analyze

TYPES = {
    "and": ["AND", "and gate", "与门"],
    "or": ["OR", "Or", "或门"],
    "not": ["NOT", "非门"],
    "xor": ["XOR", "异或门"],
    "inhibit": ["INHIBIT", "禁门"],
    "atleast": ["2/{n}", "2oo{n}", "2 of {n}", "{n}取2", "表决门(2/{n})"],
}
HEADERS = [
    ("name", "type", "inputs", "input {}", "parent", "probability", "basic"),
    ("ID", "Gate type", "Children", "Input{}", "Parent", "Value", ""),
    ("编号", "门类型", "输入事件", "输入{}", "上级", "发生概率", "底事件"),
]


def compiled(table, text=None):
    content = as_bytes(table)
    name = "t.xlsx" if content.startswith(b"PK") else "t.csv"
    files = {name: content, "m.fdsl": (text or "").encode()}
    return compile_files(["m.fdsl" if text else name], reader=lambda path: files[path.name])


def exact(table, text=None):
    model = compiled(table, text)
    assert [str(each) for each in model.diagnostics if each.severity == "error"] == []
    return {name: tree.probability.exact for name, tree in fdsl.analyze(model).trees.items()}


def refusal(table, text=None):
    [found] = [each for each in compiled(table, text).diagnostics if each.severity == "error"]
    return found


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def random_tree(pick):
    events = {f"e{n}": round(pick.uniform(0.01, 0.6), 3) for n in range(pick.randint(4, 8))}
    gates = {}
    for n in range(pick.randint(1, 7)):
        kind = pick.choice([*TYPES, "and", "or"])
        size = {"not": 1, "inhibit": 2, "atleast": pick.randint(3, 4)}.get(kind, pick.randint(2, 4))
        gates[f"G{n}"] = kind, pick.sample([*events, *gates], size)
    return gates, events


def as_text(gates, events):
    used = {name for _, inputs in gates.values() for name in inputs}
    lines = [f"event {name} = {p}" for name, p in events.items()]
    for name, (kind, inputs) in gates.items():
        forms = {"and": " and ".join(inputs), "or": " or ".join(inputs), "not": f"not {inputs[0]}"}
        formula = forms.get(kind, f"{kind}({'2, ' * (kind == 'atleast')}{', '.join(inputs)})")
        lines.append(f"{'gate' if name in used else 'tree'} {name} = {formula}")
    return "\n".join(lines)


def in_layout(layout, gates, events, pick):
    """The rows of the gates, which end in a column of probabilities, and those of the events."""
    name, type_, inputs, numbered, parent, value, basic = pick.choice(HEADERS)
    types = {n: pick.choice(TYPES[kind]).format(n=len(each)) for n, (kind, each) in gates.items()}
    lists = {n: each for n, (_, each) in gates.items()}
    if layout == "one cell":
        joint = pick.choice([" ", ", ", ";", "、", "\n"])
        head, rows = [inputs], [[n, types[n], joint.join(each)] for n, each in lists.items()]
    elif layout == "across":
        head = [numbered.format(n) for n in range(1, 5)]
        rows = [[n, types[n], *each, *[""] * (4 - len(each))] for n, each in lists.items()]
    elif layout == "down":
        head, rows = [inputs], [[n, types[n], one] for n, each in lists.items() for one in each]
    else:
        head = [parent]
        rows = [[one, types.get(one, basic), n] for n, each in lists.items() for one in each]
        rows += [[n, types[n], ""] for n in gates if all(row[0] != n for row in rows)]
    pick.shuffle(rows)
    listed = [[n, basic, *[""] * len(head), p] for n, p in events.items()]
    return [[name, type_, *head, value], *([*row, ""] for row in rows)], listed


@pytest.mark.parametrize("layout", ["one cell", "across", "down", "parents"])
@pytest.mark.parametrize("seed", range(12))
def test_a_random_tree_has_the_figures_of_its_text_in_each_layout(layout, seed):
    pick = random.Random(seed)
    gates, events = random_tree(pick)
    rows, listed = in_layout(layout, gates, events, pick)
    apart = [[rows[0][0], rows[0][-1]], *map(list, events.items())]
    table = [as_csv(rows + listed), workbook(*rows, *listed), workbook(*rows, Events=apart)]
    expected = analyze(as_text(gates, events)).trees
    found = fdsl.analyze(compiled(table[seed % 3])).trees
    assert found.keys() == expected.keys()
    for name, tree in expected.items():
        assert found[name].probability.exact == pytest.approx(tree.probability.exact, rel=1e-12)
        assert found[name].cut_sets.by_order == tree.cut_sets.by_order


EVENTS = "a,,,0.1\nb,,,0.2\nc,,,0.5\n"
BY_INPUTS = "name,type,inputs,probability\n"
BY_PARENT = "name,type,parent,probability\n"


@pytest.mark.parametrize(
    ("table", "cell", "words"),
    [
        (f"{BY_INPUTS}T,OR,a G,\nG,AND,b T,\n{EVENTS}", "A2", "T → G → T"),
        (f"{BY_INPUTS}T,OR,a d,\n{EVENTS}", "C2", "`d`"),
        (f"{BY_INPUTS}T,OR,a,\nT,AND,b,\n{EVENTS}", "B3", "disagree"),
        (f"{BY_INPUTS}T,OR,a b,\nT,OR,a c,\n{EVENTS}", "C3", "disagree"),
        (f"{BY_INPUTS}T,2/3,a b,\n{EVENTS}", "B2", "has 2 inputs"),
        (f"{BY_INPUTS}T,4oo3,a b c,\n{EVENTS}", "B2", "cannot ask for 4"),
        (f"{BY_INPUTS}T,NOT,a b,\n{EVENTS}", "B2", "has 2 inputs"),
        (f"{BY_INPUTS}T,2-Mar,a b c,\n{EVENTS}", "B2", "2oo3"),
        (f"{BY_INPUTS}T,2月3日,a b c,\n{EVENTS}", "B2", "is a date"),
        (f"{BY_INPUTS}T,vote,a b c,\n{EVENTS}", "B2", "how many"),
        (f"{BY_INPUTS}T,ORR,a b c,\n{EVENTS}", "B2", "not a kind of gate"),
        (f"{BY_INPUTS}T,OR,a G,\nG,,b c,\n{EVENTS}", "A3", "of what kind"),
        (f"{BY_INPUTS}T,OR,a G,\nG,AND,,\n{EVENTS}", "B3", "no inputs"),
        (f"{BY_INPUTS}T,OR,a G,\nG,basic,b,\n{EVENTS}", "C3", "not a gate"),
        (f"{BY_INPUTS}T,OR,a,\n\n,,b,\n{EVENTS}", "A4", "no name"),
        (f"{BY_INPUTS}T,OR,a b,\na b,,,0.3\n{EVENTS}", "C2", "one name or several"),
        (f"{BY_INPUTS}T,OR,a h,\nh,house,,0.5\n{EVENTS}", "D3", "true or false"),
        (f"{BY_PARENT}T,OR,,\na,basic,T,0.1\nb,basic,U,0.1\n", "C4", "`U` has no row"),
        (f"{BY_PARENT}T,OR,,\na,basic,T,0.1\na,basic,T,0.2\n", "D4", "disagree"),
        (
            f"{BY_PARENT}T,OR,,\nU,OR,,\nG,AND,T,\na,,G,\nb,,G,\nG,AND,U,\na,,G,\nc,,G,\n",
            "C6",
            "not each time",
        ),
        ("name,type,inputs,parent\nT,OR,a,\na,,,T\nb,,,T\n", "D4", "do not include"),
        ("name,type,inputs,also\nT,OR,a,b\na,,,\nb,,,\n", "D1", "holds names"),
        (f"{BY_INPUTS}T,OR,a - c,\n{EVENTS}", "C2", "a range"),
        (f"{BY_INPUTS}T,AND,a / b c,\n{EVENTS}", "C2", "a choice"),
        ("name,type,inputs,value,Qty\nT,OR,a,,\na,,,0.1,20\n", "E1", "count like parts"),
        ("name,type,inputs,value,CCF group\nT,OR,a,,\na,,,0.1,G1\n", "E1", "common cause"),
        ("name,type,inputs,negated\nT,OR,a,yes\na,,,\n", "D1", "change the logic"),
        ("name,type,inputs,Q\nT,OR,a,\na,,,1e-3\n", "D1", "no `probability` column"),
        ("name,kind,logic,parent\nT,top,OR,\na,basic,OR,T\n", "C3", "both"),
    ],
)
def test_a_wrong_table_is_refused_at_its_cell(table, cell, words):
    found = refusal(table)
    assert (found.span.cell, words in f"{found.message} {found.hint}") == (cell, True), found


def test_a_vote_that_excel_made_a_date_is_refused():
    book = workbook(["name", "type", "inputs"], ["T", datetime(2025, 2, 3), "a b c"])
    assert "2oo3" in refusal(book).hint


@pytest.mark.parametrize(
    "table",
    [
        f"{BY_INPUTS}T,AND,a,\n,,b,\n{EVENTS}",
        f"{BY_INPUTS}T,AND,a b,0.7\n{EVENTS}",
        f'{BY_INPUTS}T,AND,"Pump 1, b",\nPump 1,,,0.1\n{EVENTS}',
        f"{BY_INPUTS}T,AND,a b h,\nh,house,,TRUE\na,,,2*p\np,parameter,,0.05\nb,,,0.2\n",
        "Gate,Logic,Input,,Prob (%)\nT,AND,a,b,\na,,,,10\nb,,,,20\n",
        "Event,Gate,Parent,Probability\nT,AND,-,\na,,T,0.1\nb,,T,0.2\n",
        "ID,Name,Type,Gate,Parent,Value\nT,Stop,Top,AND,,\na,x,Basic,,T,0.1\nb,y,Basic,,T,0.2\n",
        "编号,事件名称,事件类型,逻辑门,输入,概率\nT,停机,顶事件,与门,a、b,\na,甲,底事件,,,0.1\nb,乙,底事件,,,0.2\n",
        f"{BY_PARENT}T,OR,,\nG,AND,T,\na,,G,0.1\nb,,G,0.2\nU,OR,T,\nG,AND,U,\na,,G,\nb,,G,0.2\n",
        f"{BY_PARENT}T,OR,,\nG,transfer,T,\nG,AND,,\na,,G,0.1\nb,,G,0.2\n",
    ],
)
def test_tables_as_people_write_them(table):
    assert exact(table) == {"T": pytest.approx(0.02)}


def test_cells_merged_down_and_a_hidden_input():
    rows = [["Gate", "Type", "Input"], ["T", "AND", "a"], [None, None, "b"]]
    book = workbook(*rows, Events=[["name", "value"], ["a", 0.1], ["b", 0.2]])
    for cells in ("A2:A3", "B2:B3"):
        book.active.merge_cells(cells)
    assert exact(book) == {"T": pytest.approx(0.02)}
    book.active.row_dimensions[3].hidden = True
    assert 'import xlsx("t.xlsx"' in refusal(book).hint
    assert exact(book, 'import xlsx("t.xlsx", keep_rows = hidden)') == {"T": pytest.approx(0.02)}


def test_each_sheet_that_is_read_has_a_receipt_and_the_others_are_listed():
    book = workbook(
        ["name", "type", "inputs", "Owner"],
        ["T", "OR", "a", "Plant"],
        Events=[["Item", "value"], ["a", 0.1]],
        Changes=[["ID", "Description"], ["1", "First issue"]],
    )
    gates, events = compiled(book, 'import xlsx("t.xlsx", name = "Item")').tables
    assert [each.meaning for each in gates.columns] == ["name", "type", "inputs", None]
    assert (gates.holds, events.holds, events.sheet) == ("gates", "events", "Events")
    assert gates.other_sheets == events.other_sheets == ("Changes",)
    assert (
        "which of the sheets"
        in refusal(book, 'import xlsx("t.xlsx", name = "Item", skip_rows = 2)').message
    )


def test_a_sheet_of_events_may_name_their_parents():
    gates = [["name", "type", "parent", "value"], ["T", "OR"], ["a", "basic", "T", 0.1]]
    book = workbook(*gates, Events=[["name", "parent", "value"], ["b", "T", 0.2]])
    assert exact(book) == {"T": pytest.approx(0.28)}


def test_an_imported_gate_is_a_tree_unless_the_model_uses_it():
    table = "name,type,inputs\nG,AND,a b\nH,OR,a b\n"
    text = 'import csv("t.csv") event a = 0.1 event b = 0.2 tree T = not G'
    assert exact(table, text) == {"H": pytest.approx(0.28), "T": pytest.approx(0.98)}


def test_a_list_of_parts_with_a_parent_and_a_type_stays_a_table_of_events():
    table = "name,type,parent,input,value\na,electrical,Cabinet,24 V,0.1\n"
    assert exact(table, 'import csv("t.csv") tree T = a') == {"T": 0.1}
    assert "holds no gates" in refusal(table).message


def test_a_gate_under_unknown_headers_is_not_taken_for_an_event():
    table = "name,op,of,value\nG,AND,a b,\na,,,0.1\n"
    assert refusal(table, 'import csv("t.csv") tree T = G').span.cell == "B2"
    text = 'import csv("t.csv", type = "op", inputs = "of") event b = 0.2'
    assert exact(table, text) == {"G": pytest.approx(0.02)}


def with_events(*gates):
    return workbook(
        ["gate", "type", "inputs"], *gates, Events=[["name", "value"], ["a", 0.1], ["b", 0.2]]
    )


@pytest.mark.parametrize(
    ("gate", "text", "codes"),
    [
        (["T", "AND", "a, b"], "tree T = a or b", []),
        (["G", "OR", "a, b"], "tree T = G { gate G = a or b }", []),
        (["T", "OR", "see the drawing"], "tree T = a or b", []),
        (["G", "OR", "a + b"], "tree T = a or b", ["unused-cell"]),
        (["G", "2oo3", "a, b"], "tree T = a or b", ["unused-cell"]),
    ],
)
def test_a_model_with_its_own_gates_takes_a_workbook_s_events_alone(gate, text, codes):
    book, text = with_events(gate), f'import xlsx("t.xlsx") {text}'
    assert exact(book, text) == {"T": pytest.approx(0.28)}
    model = compiled(book, text)
    assert [each.code for each in model.diagnostics] == codes
    assert [(each.sheet, len(each.other_sheets)) for each in model.tables] == [("Events", 1)]


@pytest.mark.parametrize("text", ["", "tree T = G", "tree T = a require G < 0.1"])
def test_gates_that_the_model_needs_are_never_left_out(text):
    book = with_events(["G", "2oo3", "a, b"])
    assert refusal(book, f'import xlsx("t.xlsx") {text}').span.cell == "Lot!B2"


def test_a_workbook_s_gates_may_use_the_model_s_trees():
    text = 'import xlsx("t.xlsx") tree T = b'
    assert exact(with_events(["G", "AND", "a, T"]), text) == pytest.approx({"G": 0.02, "T": 0.2})


@pytest.mark.parametrize(
    "other", [[["id", "prob"], ["q", 0.3]], [["name", "failures", "trials"], ["a", 3, 10]]]
)
def test_a_sheet_with_the_plain_headers_beats_a_vaguer_one(other):
    book = workbook(*other, Events=[["name", "value"], ["a", 0.1]])
    assert exact(book, 'import xlsx("t.xlsx") tree T = a') == {"T": 0.1}


@pytest.mark.parametrize(
    ("vote", "inputs", "is_doubted"),
    [
        ("2oo2", "a b", True),
        ("3oo4", "a b c d", True),
        ("2 of 2", "a b", False),
        ("1oo2", "a b", False),
        ("2oo3", "a b c", False),
    ],
)
def test_a_vote_is_doubted_if_as_an_architecture_it_would_fail_sooner(vote, inputs, is_doubted):
    events = "".join(f"{name},basic,,0.1\n" for name in inputs.split())
    model = compiled(f"name,type,inputs,probability\nT,{vote},{inputs},\n{events}")
    found = [(each.code, each.span.cell) for each in model.diagnostics]
    assert found == [("ambiguous-vote", "B2")] * is_doubted
