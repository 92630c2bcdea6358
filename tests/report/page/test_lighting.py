"""What a cut set lights, in a browser."""

from itertools import product

import pytest

from fdsl.model.gate_kinds import GATES, GateKind
from tests.report.page.test_interaction import cut_set, lit
from tests.report.samples import product_of_sums, solved

EVENTS = "event a = .1 event b = .1 event c = .1"
TRUTH = {
    "a and b and c": lambda a, b, c: a and b and c,
    "a or b or c": lambda a, b, c: a or b or c,
    "not a": lambda a, b, c: not a,
    "atleast(2, a, b, c)": lambda *inputs: sum(inputs) >= 2,
    "cardinality(1, 2, a, b, c)": lambda *inputs: sum(inputs) in (1, 2),
    "xor(a, b, c)": lambda a, b, c: a ^ b ^ c,
    "nand(a, b, c)": lambda *inputs: not all(inputs),
    "nor(a, b, c)": lambda *inputs: not any(inputs),
    "iff(a, b)": lambda a, b, c: a == b,
    "imply(a, b)": lambda a, b, c: b or not a,
    "inhibit(a, b)": lambda a, b, c: a and b,
}


def choose(page, tree, *events):
    cut_set(page, tree, *events).get_by_role("button").click()


def connectors(page):
    names = page.locator(".feeding[data-name]").evaluate_all("all => all.map(n => n.dataset.name)")
    return set(names)


def occurring(opened, formulas):
    """For each set of events, the formulas whose gates light: each feeds the top when it occurs."""
    gates = [f"gate F{n} = {each} gate G{n} = F{n} and go" for n, each in enumerate(formulas)]
    inputs = " or ".join(["go", *(f"G{n}" for n in range(len(formulas)))])
    cases = [*product((False, True), repeat=3)]
    trees = []
    for number, case in enumerate(cases):
        happened = [name for name, has in zip("abc", case, strict=True) if has]
        trees.append(f"tree T{number} = {' and '.join(['Any', *happened])}")
    text = f"tree Any = {inputs} {' '.join(gates + trees)} {EVENTS} event go = .1"
    page = opened(solved(text))
    for number, case in enumerate(cases):
        choose(page, f"T{number}")
        names = lit(page)
        yield case, {each for n, each in enumerate(formulas) if f"G{n}" in names}


def test_every_kind_of_gate_follows_its_truth_table(opened):
    for case, found in occurring(opened, [*TRUTH]):
        assert found == {formula for formula, rule in TRUTH.items() if rule(*case)}, case


def test_a_gate_is_lit_by_the_rule_in_the_table_whatever_that_is(opened, monkeypatch):
    def unless(logic, _, inputs):
        return logic.all_of([inputs[0], logic.negate(logic.parity(inputs[1:]))])

    monkeypatch.setitem(GATES, "nor", GateKind(unless, symbol="nor", ordered=True))
    for (a, b, c), found in occurring(opened, ["nor(c, a, b)"]):
        assert bool(found) == (c and a == b)


def test_a_gate_that_the_set_prevents_stays_grey(opened):
    gates = "gate Mode = Shut or Open gate Shut = not a gate Open = a and b"
    page = opened(solved(f"tree T = a and Mode {gates} event a = .1 event b = .1"))
    choose(page, "T", "a", "b")
    assert lit(page) == {"T", "Mode", "Open", "a", "b"}


@pytest.mark.parametrize("top", ["not Safe", "imply(Safe, b)"])
def test_a_path_runs_through_a_gate_whose_failing_to_occur_is_the_cause(opened, top):
    page = opened(solved(f"tree T = {top} gate Safe = not a and not c {EVENTS}"))
    choose(page, "T", "a")
    assert lit(page) == {"T", "Safe", "a"}


def test_a_path_that_leaves_by_a_transfer_lights_no_connector_beside_it(opened):
    text = "tree T = Part and c { gate Part = a or b }"
    page = opened(solved(f"{text} tree U = T.Part or d {EVENTS} event d = .1"))
    choose(page, "U", "a")
    assert lit(page) == {"U", "T.Part", "a"}
    assert page.locator('#tree-T .feeding[data-name="T.Part"]').count() == 0
    assert page.locator('#tree-U .feeding[data-name="T.Part"]').count() == 1


def test_a_path_takes_every_connector_from_sheet_to_sheet(opened):
    page = opened(solved(product_of_sums(1, 150), top=200))
    page.locator("#tree-T-cut_sets").get_by_label("Filter").fill("e0_149")
    choose(page, "T", "e0_149")
    ways = page.locator('.node[data-kind="more"]').count()
    assert page.locator('.feeding[data-kind="more"]').count() == ways > 0
    assert "e0_149" in connectors(page)


TRIGGERED = """
tree T = (a and b) or (c and e)
gate Both = d and e
event a = .1 event b = .1 event c = .1 event d = .1 event e = .1
dependency Second = triggers(a, [b], probability = 0.5)
dependency First = triggers(Both, [a])
"""


@pytest.mark.parametrize(
    ("events", "failed"),
    [
        (("a", "probability[Second]"), {"a", "b"}),
        (("d", "e", "probability[Second]"), {"a", "b"}),
        (("c", "e"), {"c", "e"}),
    ],
)
def test_what_a_set_brings_down_through_triggers_is_lit(opened, events, failed):
    page = opened(solved(TRIGGERED))
    choose(page, "T", *events)
    assert lit(page) & set("Tabcde") == {"T", *failed}
