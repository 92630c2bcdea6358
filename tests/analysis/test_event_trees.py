"""Sequences against closed forms and truth tables."""

import itertools
import math
import random

import pytest

import fdsl
from fdsl.model.event_tree_paths import branching
from tests.helpers import analyze, codes, cut_sets, errors
from tests.reference import GAS_LEAK

# With the power on, the three barriers are independent.
FIRE = 1e-3 + 0.999 * (0.05 + 0.95 * 0.01 * 0.02)
VENTED = 0.999 * 0.95 * 0.01 * 0.98
RATE = "initiator(rate = 0.02/year)"


def sequences(text, **options):
    return next(iter(analyze(text, **options).event_trees.values())).sequences


def test_a_sequence_is_one_formula_and_not_a_product_of_branches():
    results = analyze(GAS_LEAK)
    found = results.event_trees["Leak"].sequences
    assert found["Fire"].probability == pytest.approx(FIRE)
    assert found["Vented"].probability == pytest.approx(VENTED)
    assert found["Vented"].frequency == pytest.approx(VENTED * 0.02 / 8760)
    assert cut_sets(found["Vented"].analysis) == {("StuckOpen.valve", "leak")}
    assert results.diagnostics == ()


@pytest.mark.parametrize(("value", "start"), [(" = 0.25", 0.25), (" = 0", 0), ("", 1)])
def test_only_the_probability_is_conditional(value, start):
    text = GAS_LEAK.replace(f" = {RATE}", value) + "require Leak.Fire <= 1"
    results = analyze(text)
    fire = results.event_trees["Leak"].sequences["Fire"]
    assert (fire.probability, fire.frequency) == (pytest.approx(FIRE), None)
    assert results.requirements[0].value == pytest.approx(start * FIRE)
    assert "no-probability" not in codes(results.diagnostics)


def test_requirements_read_a_sequence_and_an_outcome_of_several():
    text = GAS_LEAK + (
        "event spill = initiator(rate = 0.1/year)\n"
        "event_tree Spill = spill { sequence Fire = Unseen  sequence Safe = not Unseen }\n"
        "tree Fire = Leak.Fire or Spill.Fire\n"
        "require Leak.Fire.probability <= 0.05\n"
        "require Fire.frequency <= 1/year\n"
    )
    conditional, outcome = analyze(text).requirements
    assert (conditional.value, conditional.holds) == (pytest.approx(FIRE), False)
    assert outcome.value * 8760 == pytest.approx(0.02 * FIRE + 0.1 * (1 - 0.999 * 0.95))


@pytest.mark.parametrize("start", ["event start = 0.5", "gate start = a or c\nevent c = 0.5"])
def test_a_barrier_may_depend_on_the_initiating_event(start):
    text = f"""{start}
        event a = 0.2  event b = 0.1
        gate B = start and a or b
        event_tree E = start {{ sequence Ok = not B  sequence Bad = B }}"""
    given_start = 0.2 if start.startswith("event") else 0.2 / 0.6
    assert sequences(text)["Bad"].probability == pytest.approx(1 - (1 - given_start) * 0.9)


def test_a_gate_of_initiators_starts_an_event_tree():
    text = """event a = initiator(rate = 2)  event b = initiator(rate = 3)  event x = 0.1
        gate start = a or b
        event_tree E = start { sequence Ok = not x  sequence Bad = x }"""
    found = sequences(text)
    assert (found["Bad"].frequency, found["Ok"].frequency) == pytest.approx((0.5, 4.5))
    assert found["Bad"].probability == pytest.approx(0.1)


def test_what_cannot_occur_is_not_analysed_but_a_tested_part_can_occur():
    text = """event off = 0
        event tested = periodic_test(rate = 1e-3, interval = 100, first_test = 0, time = 0)
        event_tree E { sequence A = off  sequence B = not off and tested
            sequence C = not (A or B) }"""
    found = sequences(text)
    assert [(x.probability, x.can_occur, bool(x.analysis)) for x in found.values()] == [
        (0, False, False),
        (0, True, True),
        (1, True, True),
    ]


def test_cases_cut_offs_and_unknown_numbers():
    text = """let p = 0.1  event a = p  event b
        event_tree E { sequence A = a  sequence B = not a and b  sequence C = not a and not b }
        case worse { p = 0.3 }"""
    results = analyze(text)
    assert [x.probability for x in sequences(text).values()] == [0.1, None, None]
    assert results.cases["worse"].event_trees["E"].sequences["A"].probability == 0.3
    fire = sequences(GAS_LEAK, cutoff=1e-3)["Fire"]
    assert fire.probability is None
    assert fire.bounds.lower <= FIRE <= fire.bounds.upper < 1


def test_the_keywords_and_an_event_trees_names_take_no_name_away():
    text = """event sequence = 0.1  event event_tree = 0.2
        tree Fire = sequence
            or event_tree
        event_tree sequence = sequence { sequence Fire = Fire  sequence event_tree = not Fire }"""
    results = analyze(text)
    assert results.trees["Fire"].probability.exact == pytest.approx(0.28)
    assert [x.probability for x in sequences(text).values()] == [1, 0]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("sequence S = a", "misplaced"),
        ("tree T = a { sequence S = a }", "misplaced"),
        ("event_tree E { let x = 1  sequence S = a }", "misplaced"),
        ("event_tree E = a", "no-sequence"),
        ("event_tree E { sequence S = a  sequence S = a }", "duplicate-name"),
        ("event_tree E { sequence S = a }\nevent_tree E { sequence R = a }", "duplicate-name"),
        ("event_tree E { sequence S = a  gate a = true }", "hidden-name"),
        ("event_tree E = E.S { sequence S = a }", "cycle"),
        ("event_tree E { sequence S = a }\ntree T = E", "wrong-kind"),
        ("event_tree E { sequence S = a }\nrequire E.R <= 1", "unknown-name"),
        ("event_tree E { sequence S = a and }\ntree T = E.S", "syntax"),
        ("event_tree E = { sequence S = a }\ntree T = E.S", "syntax"),
        ("tree T = a\nrequire T.probability <= 1", "undefined-result"),
    ],
)
def test_a_mistake_gets_one_error(text, code):
    assert codes(errors(f"event a = 0.1\n{text}")) == [code]


def random_formula(draw, names, depth):
    if not depth or draw.random() < 0.25:
        return draw.choice(["", "", "not "]) + draw.choice(names)
    parts = (random_formula(draw, names, depth - 1) for _ in range(draw.randint(2, 3)))
    return f"({draw.choice([' and ', ' or ']).join(parts)})"


def random_paths(draw, barriers):
    if not barriers or draw.random() < 0.15:
        return [["True"]]
    first, *rest = barriers
    if draw.random() < 0.2:
        return random_paths(draw, rest)
    return [[step, *each] for step in (f"not {first}", first) for each in random_paths(draw, rest)]


@pytest.mark.parametrize("seed", range(40))
def test_random_event_trees_with_shared_events_agree_with_truth_tables(seed):
    draw = random.Random(seed)
    chances = {f"e{i}": draw.choice([0, 1, *(draw.random() for _ in range(8))]) for i in range(6)}
    barriers = {f"B{i}": random_formula(draw, [*chances], 2) for i in range(4)}
    ends = {}
    for path in random_paths(draw, [*barriers]):
        ends.setdefault(f"S{draw.randrange(4)}", []).append(" and ".join(path))
    formulas = {name: " or ".join(paths) for name, paths in ends.items()}
    if seed % 3 == 0:
        formulas[draw.choice(["S0", "S9"])] = random_formula(draw, [*barriers], 1)
    lines = [f"event {name} = {p}" for name, p in chances.items()]
    lines += [f"tree {name} = {formula}" for name, formula in barriers.items()]
    lines += ["event_tree E = e0 {", *(f"sequence {n} = {x}" for n, x in formulas.items()), "}"]
    results = analyze("\n".join(lines).replace("True", "true"))

    states = []
    for values in itertools.product([False, True], repeat=5):
        state = dict(zip(chances, (True, *values), strict=True))
        weight = math.prod(p if state[n] else 1 - p for n, p in chances.items() if n != "e0")
        state |= {name: eval(formula, {}, state) for name, formula in barriers.items()}
        state |= {name: eval(formula, {}, state) for name, formula in formulas.items()}
        states += [(state, weight)] if weight else []
    found = results._session.with_gates(results).event_trees["E"]
    for name, sequence in found.sequences.items():
        expected = sum(weight for state, weight in states if state[name])
        assert sequence.probability == pytest.approx(expected, rel=1e-12, abs=0)
        assert sequence.can_occur == (expected > 0)
        drawn = [path.probability for path in found.paths if path.sequence == name]
        assert sum(drawn) == pytest.approx(expected)
    for path in found.paths:
        on_it = [(s, w) for s, w in states if all(s[b] == fails for b, fails in path.steps)]
        assert all(state[path.sequence] for state, _ in on_it)
        assert path.probability == pytest.approx(sum(weight for _, weight in on_it))
    counts = {sum(state[name] for name in formulas) for state, _ in states}
    assert ("missing-sequence" in codes(results.diagnostics)) == (0 in counts)
    assert ("overlapping-sequences" in codes(results.diagnostics)) == (max(counts) > 1)


def test_a_warning_gives_a_state_that_shows_it():
    text = "event a = 0.1  event b = 0.1  event_tree E { sequence A = a  sequence B = b }"
    messages = {each.code: each.message for each in analyze(text).diagnostics}
    assert messages["missing-sequence"].endswith("when nothing fails")
    assert messages["overlapping-sequences"].endswith("as when only `a` and `b` occur")


def test_diff_gives_the_sequences_that_changed():
    found = fdsl.diff(fdsl.loads(GAS_LEAK), fdsl.loads(GAS_LEAK.replace("vent = 0.02", "vent = 1")))
    assert [each.gate for each in found.sequences] == ["Leak.Vented", "Leak.Fire"]
    assert found.to_dict()["sequences"][1]["new"]["probability"] == pytest.approx(
        FIRE + VENTED,
    )
    assert "Leak.Vented" in found.to_markdown()
    faster = fdsl.diff(fdsl.loads(GAS_LEAK), fdsl.loads(GAS_LEAK.replace("0.02/year", "0.04/year")))
    assert [x.new.frequency / x.old.frequency for x in faster.sequences] == pytest.approx([2] * 3)
    renamed = fdsl.loads(GAS_LEAK.replace("= leak {", "= power {").replace("Vented", "Blown"))
    assert "initiating event" in fdsl.diff(fdsl.loads(GAS_LEAK), renamed).to_markdown().lower()


def test_a_gap_may_be_accepted():
    text = (
        'event a = 0.1  event_tree E { sequence A = a }\naccept "missing-sequence" on E because "x"'
    )
    results = analyze(text)
    assert (results.diagnostics, len(results.accepted)) == ((), 1)


SPLIT = "event_tree E = start { sequence Ok = not B  sequence Bad = B }\n"
LASTING = """event a = initiator(rate = 1e-6)
    event pump = repairable(rate = 1e-3, repair_time = 100, time = 1e4)
    gate start = a or pump
"""


def test_a_start_that_lasts_shares_its_rate_only_among_barriers_that_stay():
    found = sequences(LASTING + SPLIT + "event B = 0.1")
    assert found["Bad"].frequency == pytest.approx(0.1 * (1e-3 + 1e-6) / 1.1)
    with pytest.raises(fdsl.ModelError, match="can also last"):
        analyze(LASTING + SPLIT + "event B = repairable(rate = 0.01, repair_time = 10, time = 1e4)")


@pytest.mark.parametrize(("start", "rate"), [("0.5", None), ("initiator(rate = 2)", 2)])
def test_a_barrier_may_be_dynamic(start, rate):
    lives = "".join(f"event {each} = exponential(rate = 1e-3, time = 100)\n" for each in "xy")
    found = sequences(
        f"event start = {start}\n{lives}{SPLIT}tree B = pand(x, y)\nrequire E.Bad.probability <= 1"
    )
    in_order = math.expm1(-0.1) ** 2 / 2
    assert (found["Ok"].probability, found["Bad"].probability) == pytest.approx(
        (1 - in_order, in_order)
    )
    assert found["Bad"].frequency == (rate and pytest.approx(rate * in_order))


def test_the_hint_for_a_sawtooth_says_that_its_figures_are_not_conditional():
    barrier = "event B = periodic_test(rate = 1e-4, interval = 1000, time = 1010)\n"
    text = f"event start = 0.01\n{barrier}{SPLIT}require E.Bad.probability <= 0.02"
    (doubt,) = analyze(text).diagnostics
    assert "include the initiating event" in doubt.hint


def test_an_outcome_that_is_reported_alone_still_hears_of_an_overlap():
    text = """event a = 0.5  event b = 0.5
        event_tree E { sequence X = a  sequence Y = b }
        tree Both = E.X or E.Y"""
    assert "overlapping-sequences" in codes(analyze(text, trees=["Both"]).diagnostics)


@pytest.mark.parametrize(("limit", "holds"), [(0.11, True), (0.09, False)])
def test_a_cut_off_bounds_the_conditional_probability(limit, holds):
    text = f"event start = 0.5  event B = 0.1\n{SPLIT}require E.Bad.probability <= {limit}"
    assert analyze(text, cutoff=1e-9).requirements[0].holds == holds


def test_columns_keep_the_order_of_every_sequence():
    model = fdsl.loads("""event a  event b  event c  event d
        event_tree E {
          sequence X = a and c
          sequence Y = not a and b and d
          sequence Z = not a and not b and c
        }""")
    order = [name for (name,) in branching(model, model.event_trees["E"]).columns]
    assert order.index("a") < order.index("b") < min(order.index("c"), order.index("d"))
