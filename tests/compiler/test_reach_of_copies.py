"""What misses a copy or a tree gets a warning or a listing. What is meant stays clean."""

import pytest

import fdsl
from tests.helpers import analyze, codes

VALVE = "tree V = a and (b or off) { event a = 1e-3 event b = 1e-3 house off = false }"
NESTED = f"{VALVE} tree Train = N {{ gate N = copy(V) }} tree Plant = A {{ gate A = copy(Train) }}"
PAIR = "tree T = A and B { gate A = copy(V) gate B = copy(V) }"
ROWS = "name,probability\nseal,1e-3\n"
WHEEL = 'import csv("t.csv") tree V = G or disc { gate G = seal event disc = 1e-6 }'


@pytest.mark.parametrize(
    ("houses", "subjects"),
    [
        (["V.off"], ["V.off"]),
        (["Train.N.off"], ["Train.N.off"]),
        (["V.off", "Train.N.off"], ["Train.N.off"]),
        (["Plant.A.N.off"], []),
        (["V.off", "Train.N.off", "Plant.A.N.off"], []),
    ],
)
def test_a_house_that_is_set_without_its_copies(houses, subjects):
    case = ", ".join(f"{each} = true" for each in houses)
    set_outside = analyze(NESTED, overrides=dict.fromkeys(houses, True))
    for results in (set_outside, analyze(f"{NESTED} case M {{ {case} }}")):
        assert [each.subject for each in results.diagnostics] == subjects


@pytest.mark.parametrize(
    ("model", "groups", "warned"),
    [
        (f"{VALVE} {PAIR}", ["V.a, V.b"], True),
        (f"{VALVE} {PAIR}", ["V.a, V.b", "T.A.a, T.A.b"], True),
        (f"{VALVE} {PAIR} tree U = c event c = 1e-3", ["V.a, c"], True),
        (NESTED, ["Train.N.a, Train.N.b"], True),
        (f"{VALVE} {PAIR}", ["V.a, V.b", "T.A.a, T.A.b", "T.B.a, T.B.b"], False),
        (f"{VALVE} {PAIR}", ["T.A.a, T.B.a"], False),
        (f"{VALVE} {PAIR}", ["V.a, T.A.a"], False),
        (NESTED, ["Plant.A.N.a, Plant.A.N.b"], False),
        (VALVE, ["V.a, V.b"], False),
    ],
)
def test_a_group_that_is_not_copied_with_its_members(model, groups, warned):
    for number, members in enumerate(groups):
        model += f" common_cause G{number} = beta_factor([{members}], beta = 0.1)"
    assert codes(fdsl.loads(model).diagnostics) == ["group-not-copied"] * warned


@pytest.mark.parametrize(
    ("trees", "warned"),
    [
        (PAIR, True),
        ("tree T = V and A { gate A = copy(V) }", True),
        ("tree W = copy(V) tree T = A or B { gate A = copy(W) gate B = copy(W) }", True),
        (f"{PAIR} tree Other = seal", True),
        ("tree T = copy(V)", False),
        ("tree T = V", False),
        (PAIR.replace("A and B", "A and B or seal"), False),
    ],
)
def test_a_row_that_copies_share(trees, warned, tmp_path):
    (tmp_path / "t.csv").write_text(ROWS)
    model = fdsl.loads(f"{WHEEL} {trees}", folder=tmp_path)
    assert codes(model.diagnostics) == ["shared-row"] * warned


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        ("inhibit(a, w) event w = 0.3", True),
        ("inhibit(a, w) undeveloped w = 0.3", True),
        ("inhibit(condition = w, event = a) event w = 0.3", True),
        ("inhibit(a, G) gate G = w or c event w = 0.3 condition c = 0.1", True),
        ("inhibit(a, w) { event w = 0.3 } tree U = copy(T)", True),
        ("inhibit(a, w) condition w = 0.3", False),
        ("inhibit(w, a) condition w = 0.3", False),
        ("inhibit(a, w) normal w", False),
        ("inhibit(a, w or h) house h = true condition w = 0.3", False),
    ],
)
def test_a_failure_in_the_place_of_a_condition(text, warned):
    model = fdsl.loads(f"event a = 1e-5 tree T = {text}")
    assert codes(model.diagnostics) == ["not-a-condition"] * warned


def test_the_register_lists_each_event_that_no_tree_reaches(tmp_path):
    (tmp_path / "t.csv").write_text(f"{ROWS}forgotten,1e-2\n")
    (tmp_path / "lib.fdsl").write_text("gate Loose = spare event spare = 0.1 normal idle")
    results = fdsl.analyze(fdsl.loads(f'{WHEEL} import "lib.fdsl" {PAIR}', folder=tmp_path))
    assert results.to_dict()["registers"]["in_no_tree"] == ["forgotten", "spare", "idle"]
    assert "forgotten" in results.to_markdown().partition("Events that are in no tree")[2]


@pytest.mark.parametrize(
    ("inside", "outside", "flood", "warnings"),
    [
        ("", "dependency D = triggers(flood, [P.x])", 0, ["dependency-not-copied"]),
        ("dependency D = triggers(flood, [x])", "", 0.2, []),
        ("", "dependency D = triggers(flood, copies(P.x))", 0.2, []),
        ("", "dependency D = triggers(flood, [P.x, copies(P.x)])", 0.2, []),
    ],
)
def test_a_trigger_reaches_the_copies_or_is_warned_of(inside, outside, flood, warnings):
    text = f"tree P = x {{ event x = 0.1 {inside} }} tree T = atleast(2, copy(P, 2))"
    found = analyze(f"{text} event flood = 0.2 {outside}")
    assert found.trees["T"].probability.exact == pytest.approx(flood + (1 - flood) * 0.01)
    assert codes(found.diagnostics) == warnings
