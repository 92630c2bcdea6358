import random
from itertools import product
from math import prod
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import fdsl
from fdsl.compiler import compile_files, sound
from fdsl.formats.openpsa.read.fdsl_text import as_text
from fdsl.formats.openpsa.write.whole_file import export
from tests.formats.openpsa.helpers import in_memory, needs_scram, scram_probabilities
from tests.reference import MODELS

# Open-PSA has no dynamic gates, and their export is refused.
STATIC = [each for each in sorted(MODELS.glob("*.fdsl")) if "dynamic" not in each.stem]
EXAMPLES = [Path(__file__).with_name("everything.fdsl"), *STATIC]
each_example = pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)


@pytest.fixture(scope="module")
def scram(tmp_path_factory):
    path = tmp_path_factory.mktemp("scram") / "model.xml"

    def solve(model):
        path.write_text(export(model).text, encoding="utf-8")
        return scram_probabilities(path)

    return solve


def there_and_back(model):
    sources = in_memory(export(model).text)
    return fdsl.loads(as_text(["m.xml"], sources)[0])


def read_back(model):
    content = export(model).text.encode()
    return sound(compile_files(["m.xml"], reader=lambda _: content))


def exact(model):
    trees = fdsl.analyze(model, samples=2).trees
    return {name: tree.probability.exact for name, tree in trees.items()}


def figures(model):
    found = {}
    for name, tree in fdsl.analyze(model, samples=2).to_dict()["trees"].items():
        for part in (tree["probability"], tree["range"] or {}, tree["cut_sets"]["by_order"]):
            found |= {(name, key): value for key, value in part.items()}
    return found


def described(model):
    events = {**model.events, **model.members}
    return {
        name: (
            each.kind,
            each.label,
            each.because,
            each.probability,
            handbook_data(each.derivation),
        )
        for name, each in events.items()
    } | {name: (each.label, each.because) for name, each in {**model.gates, **model.houses}.items()}


def handbook_data(derivation):
    if derivation is None:
        return None
    factors = [(each.value, each.answer, each.assumed) for each in derivation.factors]
    return derivation.mode, derivation.p1, derivation.p1_assumed, factors


@each_example
def test_a_round_trip_keeps_every_tree_figure_and_description(path):
    model = fdsl.load(path)
    back = there_and_back(model)
    assert list(back.trees) == list(model.trees)
    assert described(back) == described(model)
    expected = approx(figures(model), rel=1e-12, abs=0)
    assert figures(back) == expected
    assert figures(read_back(model)) == expected


@needs_scram
@each_example
def test_scram_finds_the_same_probabilities(path, scram):
    model = fdsl.load(path)
    theirs = scram(model)
    assert {name: theirs[name] for name in model.trees} == approx(exact(model), rel=1e-5, abs=0)


def test_each_tree_is_one_fault_tree():
    model = fdsl.load(MODELS / "handbook_example.fdsl")
    root = ElementTree.fromstring(export(model).text)
    assert [each.get("name") for each in root.iter("define-fault-tree")] == list(model.trees)


CHANCES = {"a": 0.1, "b": 0.25, "c": 0.5, "d": 0.7}
TRUTHS = {
    "and": all,
    "or": any,
    "nand": lambda values: not all(values),
    "nor": lambda values: not any(values),
    "xor": lambda values: sum(values) % 2,
    "iff": lambda values: bool(values[0]) == bool(values[1]),
    "imply": lambda values: not values[0] or values[1],
    "inhibit": all,
}


def random_formula(pick, depth, votes_nest):
    """Its text, and its truth in a state of the events. Repeats and constants are common."""
    if depth == 0 or pick.random() < 0.2:
        name = pick.choice([*CHANCES, *CHANCES, "on", "true", "false"])
        return name, lambda state: state.get(name, name != "false")
    kind = pick.choice([*TRUTHS, "atleast", "cardinality"])
    size = 2 if kind in ("iff", "imply", "inhibit") else pick.randint(2, 4)
    below = depth - 1 if votes_nest or kind in TRUTHS else 0
    texts, truths = zip(
        *(random_formula(pick, below, votes_nest) for _ in range(size)), strict=True
    )
    low = pick.randint(kind == "atleast", size)
    high = size if kind == "atleast" else pick.randint(low, size)
    counts = {"atleast": f"{low}, ", "cardinality": f"{low}, {high}, "}.get(kind, "")
    truth = TRUTHS.get(kind, lambda values: low <= sum(values) <= high)
    infix = kind in ("and", "or")
    text = f"({f' {kind} '.join(texts)})" if infix else f"{kind}({counts}{', '.join(texts)})"
    return text, lambda state: bool(truth([each(state) for each in truths]))


def random_model(seed, votes_nest=True):
    text, truth = random_formula(random.Random(seed), 3, votes_nest)
    events = "".join(f"event {name} = {chance}\n" for name, chance in CHANCES.items())
    states = (dict(zip(CHANCES, each, strict=True)) for each in product([False, True], repeat=4))
    probability = sum(
        prod(CHANCES[name] if occurs else 1 - CHANCES[name] for name, occurs in state.items())
        for state in states
        if truth(state)
    )
    return fdsl.loads(f"tree T = {text}\nhouse on = true\n{events}"), probability


@given(st.integers(0, 10**6))
def test_a_random_formula_keeps_its_truth_table_and_its_cut_sets(seed):
    model, probability = random_model(seed)
    back = there_and_back(model)
    assert exact(back) == approx({"T": probability})
    assert figures(back) == approx(figures(model))


@needs_scram
@given(st.integers(0, 10**6))
def test_scram_finds_the_probability_of_a_random_formula(scram, seed):
    # SCRAM 0.16 gets a vote wrong when two of its inputs simplify to the same thing.
    model, probability = random_model(seed, votes_nest=False)
    assert scram(model) == approx({"T": probability}, rel=1e-5)


AWKWARD_VALUES = [
    "lognormal(mean = 0.1, error_factor = 10)",
    "lognormal(mu = -3, sigma = 2, level = 0.9)",
    "gamma(shape = 0.01, scale = 0.5)",
    "beta(a = 200, b = 3)",
    "exponential(rate = gaussian(mean = 0.1, sd = 0.1), time = 2)",
    "repairable(rate = 2 * gamma(shape = 2, scale = 0.01), repair_rate = 0.1, time = 5)",
    "periodic_test(rate = 0.01, repair_rate = 0.1, interval = uniform(low=8, high=12), time = 35)",
    "3 * exponential(rate = 0.01, time = 1)",
    "loguniform(low = 1e-4, high = 2 * 1e-3) / 2",
    "if(1 < 2, 0.1, 5)",
    "min(0.3) + mod(7, 5) / 10 - abs(-0.1) + ln(1.1) - sin(pi / 100)",
    "1 / mission_time + mission_time^-1",
    "0.5" + " + 0.001 - 0.002" * 150,
]


@needs_scram
@pytest.mark.parametrize("value", AWKWARD_VALUES, ids=lambda value: value[:40])
def test_a_value_that_scram_would_refuse_as_written_still_travels(value, scram):
    model = fdsl.loads(f"tree T = a\nevent a = {value}\nlet mission_time = 8760")
    assert scram(model) == approx(exact(model), rel=1e-5)
    assert exact(there_and_back(model)) == exact(model)
    assert not any("point value" in each.message for each in export(model).diagnostics)


@needs_scram
@pytest.mark.parametrize(
    "value",
    [
        "gaussian(mean = 0.1, sd = 0)",
        "uniform(low = 0.1, high = 0.1)",
        "lognormal(mean = 0.1, error_factor = 1)",
        "loguniform(low = 0.1, high = 0.1)",
        "repairable(rate = 0, repair_rate = 0.1, time = 5, on_demand = 0.5)",
        "mod(5.5, 5)",
        "1 / gaussian(mean = 10, sd = 5)",
    ],
)
def test_a_value_that_scram_cannot_take_is_written_as_its_number_with_a_warning(value, scram):
    model = fdsl.loads(f"tree T = a\nevent a = {value}")
    assert scram(model) == approx(exact(model), rel=1e-5)
    [diagnostic] = export(model).diagnostics
    assert (diagnostic.subject, diagnostic.code) == ("a", "not-converted")


@needs_scram
@pytest.mark.parametrize(
    "group",
    [
        "beta_factor([a, b, c], beta = 0.1)",
        "mgl([a, b, c], factors = [0.1, 0.3])",
        "alpha_factor([a, b, c], factors = [0.9, 0.07, 0.03])",
        "phi_factor([a, b, c], factors = [0.9, 0.07, 0.03])",
    ],
)
def test_scram_agrees_on_each_common_cause_model(group, scram):
    events = "".join(f"event {name} = 0.05\n" for name in "abc")
    model = fdsl.loads(f"tree T = atleast(2, a, b, c)\n{events}common_cause G = {group}")
    assert scram(model) == approx(exact(model), rel=1e-5)


def test_the_deepest_formula_and_nested_counts_stay_within_bounds():
    deep = "a or b and (" * 99 + "c" + ")" * 99
    counts = "cardinality(1, 1, a, " * 60 + "b" + ")" * 60
    events = "event a = 0.1 event b = 0.2 event c = 0.3"
    model = fdsl.loads(f"tree Deep = {deep}\ntree Counts = {counts}\n{events}")
    assert exact(there_and_back(model)) == approx({"Deep": 0.1 + 0.9 * 0.2 * 0.3, "Counts": 0.2})


def test_a_gate_that_rewriting_leaves_unused_does_not_become_a_tree():
    model = fdsl.loads("tree T = a or xor(G, G) gate G = not a event a = 0.1")
    assert exact(there_and_back(model)) == {"T": 0.1}


@pytest.mark.parametrize("value", ["1 - K.reliability", "1 - r"])
def test_a_tiny_probability_from_an_assessment_keeps_its_digits(value):
    method = "k_factor(mean = 0, sd = 1, n = 1000, upper = 10, confidence = 0.9)"
    model = fdsl.loads(f"tree T = a event a = {value} let r = K.reliability assess K = {method}")
    assert 0 < exact(model)["T"] < 1e-17
    assert exact(there_and_back(model)) == exact(model)


def test_whatever_cannot_travel_is_said():
    model = fdsl.loads(
        """
        let k = 2
        assess R = binomial(trials = 300, failures = 1, confidence = 0.9)
        tree T "bell\x07" = atleast(k, a, b, c) or imply(a, b)
        event a = 1 - R.reliability
        event b = 0.1
        event c = 0.1 * 1
        common_cause G = beta_factor([b, c], beta = 0.1)
        require T <= 1
        claim T = 0.9
        case C { k = 1 }
        note "N" = "text"
        """
    )
    said = " ".join(each.message for each in export(model).diagnostics)
    for word in (
        "requirements",
        "claims",
        "cases",
        "notes",
        "assessments",
        "fixed count",
        "`imply`",
    ):
        assert word in said
    assert "control characters" in said
    assert "`c` takes the expression of `b`" in said
    assert exact(there_and_back(model)) == approx(exact(model), rel=1e-12)
