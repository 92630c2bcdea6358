import pytest
from pytest import approx

from tests.helpers import run
from tests.reference import MODELS

MODEL = """tree T = a or b {
  phase before_arming
  event a = elastic.force(P1 = 2e-5, d1 = untreated, d2 = unlisted)
  event b = 1e-5
}
require "Target" T.exact <= limit
let limit = 1e-4
"""


@pytest.fixture
def model(tmp_path):
    (tmp_path / "m.fdsl").write_text(MODEL, "utf-8")
    return tmp_path / "m.fdsl"


def test_the_handbooks_first_tree_gains_most_by_treating_the_weak_spring():
    """x4 is 6e-5 of A11's 1.12e-4, and treatment takes two thirds of it away."""
    path = MODELS / "handbook_example.fdsl"
    found = run("improve", path, "--tree", "T11", "--format", "json").json
    best = found["trees"]["T11"]["actions"][0]
    assert (best["event"], best["coefficient"], best["answer"]) == ("T11.x4", "d1", "treated")
    assert best["exact"] == approx(7.2e-5 * 6.04e-5, rel=1e-4)
    assert list(found["trees"]) == ["T11"]


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("en", ["One action meets it", "critical or important"]),
        ("zh", ["1 项措施即可满足", "关键件"]),
    ],
)
@pytest.mark.parametrize("form", ["text", "markdown"])
def test_a_plan_gives_the_question_and_the_line(model, language, words, form):
    ran = run("improve", model, "--lang", language, "--format", form)
    assert ran.status == 1
    assert all(each in ran.out for each in (*words, "d2 = listed", "m.fdsl:3"))


def test_a_target_out_of_reach_says_so_and_names_the_cut_sets(model):
    out = run("improve", model, "--set", "limit=1.5e-5").out
    assert "No set of handbook answers meets it." in out
    [plan] = run("improve", model, "--set", "limit=1.5e-5", "--format", "json").json["plans"]
    assert [each["events"] for each in plan["obstacles"][0]["cut_sets"]] == [["T.a"]]


def test_a_model_that_meets_its_targets_has_no_plan(model):
    ran = run("improve", model, "--set", "limit=1", "--format", "json")
    assert (ran.status, ran.json["plans"], ran.json["overrides"]) == (0, [], {"limit": 1})


def test_an_unknown_tree_is_a_wrong_call(model):
    ran = run("improve", model, "--tree", "U", "--format", "json")
    assert (ran.status, ran.json["diagnostics"][0]["code"]) == (2, "unknown-tree")


def test_a_sequence_with_a_rate_can_be_named():
    ran = run("improve", MODELS / "gas_leak.fdsl", "--tree", "Leak.Fire")
    assert ran.status == 0 and "5.114e-4/year" in ran.out  # Half of the model's closed form.
