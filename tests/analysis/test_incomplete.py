"""One hard tree does not cost the others, and what is cut short never passes."""

import json
import pickle
from functools import partial

import pytest

import fdsl
from fdsl.analysis import gate_figures, turns, workspace
from fdsl.analysis.results import Unfinished
from fdsl.base import monitor
from fdsl.engine import solve
from tests.helpers import analyze, codes, run

MODEL = """
let p = 0.1
tree Hard = x and y and z
tree Easy = a or b or c or d
event x = 0.1  event y = 0.1  event z = 0.1
event a = p  event b = 0  event c = 0  event d = 0
case worse { p = 0.2 }
require Easy < 0.5
require Hard < 0.5
claim Hard = 0.001
"""


@pytest.fixture
def hard_is_too_large(monkeypatch):
    def solve_unless_hard(logic, root, kernel):
        monitor.reserve(2**60 if len(logic.variables_under(root)) == 3 else 0)
        return solve(logic, root, kernel)

    monkeypatch.setattr(workspace, "solve", solve_unless_hard)


@pytest.fixture
def spend(monkeypatch):
    """The clock moves only when this is called."""
    clock = [0.0]
    monkeypatch.setattr(monitor, "monotonic", lambda: clock[0])

    def spend(seconds):
        for _ in range(round(seconds * 10)):
            clock[0] += 0.1
            monitor.checkpoint()

    return spend


@pytest.fixture
def hard_is_endless(monkeypatch, spend):
    def solve_unless_hard(logic, root, kernel):
        spend(999 if len(logic.variables_under(root)) == 3 else 0.5)
        return solve(logic, root, kernel)

    monkeypatch.setattr(workspace, "solve", solve_unless_hard)


@pytest.fixture
def model(tmp_path, hard_is_too_large):
    (tmp_path / "model.fdsl").write_text(MODEL, "utf-8")
    return tmp_path / "model.fdsl"


def stopped(text, **options):
    with pytest.raises(fdsl.ModelError) as raised:
        analyze(text, **options)
    return raised.value


def test_the_error_names_the_tree_and_carries_the_rest(hard_is_too_large):
    fault = stopped(MODEL)
    (message,), results = fault.diagnostics, fault.results
    assert (message.code, message.subject) == ("memory-limit", "Hard")
    assert message.message.endswith("not finished: `Hard`")
    assert [*results.trees] == [*results.cases["worse"].trees] == ["Easy"]
    assert results.cases["worse"].trees["Easy"].probability.exact == 0.2
    assert [(x.value, x.holds) for x in results.requirements] == [(0.1, True), (None, False)]
    assert results.claims[0].holds is None
    assert str(pickle.loads(pickle.dumps(fault))) == str(fault)
    assert not (results.complete or results.passes)
    assert "INCOMPLETE" in results.to_html() and "分析未完成" in results.to_markdown(language="zh")


def test_a_mistake_has_no_results():
    assert stopped("tree T = a").results is None


def test_a_larger_tree_is_finished_behind_one_that_takes_all_the_time(hard_is_endless):
    fault = stopped(MODEL.replace("require Hard < 0.5", ""), time_limit=10)
    assert (codes(fault.diagnostics), [*fault.results.trees]) == (["time-limit"], ["Easy"])
    assert fault.results.requirements[0].holds and not fault.results.passes


@pytest.mark.parametrize(
    ("needs", "finished"),
    [
        ([999, 0.1, 999, 0.1], [1, 3]),
        ([999, 30], [1]),
        ([80, 0.1, 0.1], [0, 1, 2]),
        ([999] * 20 + [0.5], [20]),
        ([9] * 9, range(9)),
        ([99], [0]),
    ],
)
def test_the_time_is_shared(spend, needs, finished):
    def step(at):
        work = partial(spend, needs[at])
        return turns.Step(Unfinished("tree", str(at)), frozenset([at]), 0, work)

    with monitor.watching(seconds=100):
        left = turns.take_turns(map(step, range(len(needs))))
    assert {int(each.name) for each in left} == set(range(len(needs))).difference(finished)
    assert monitor.monotonic() < 101


def test_gates_out_of_reach_do_not_cost_the_trees(monkeypatch):
    monkeypatch.setattr(gate_figures, "node_probabilities", lambda *_: monitor.reserve(2**60))
    results = stopped("tree T = a or G  gate G = not a  event a = 0.5", gates=True).results
    assert (results.trees["T"].probability.exact, results.gates["G"]) == (1, None)
    assert "the probabilities of the gates" in results.to_html()


@pytest.mark.parametrize("command", [["report"], ["report", "--format", "markdown"], ["check"]])
def test_text_is_marked_incomplete(model, command):
    ran = run(*command, model)
    assert ran.status == 2 and "not finished: `Hard`" in ran.err
    assert "INCOMPLETE" in ran.out and "NOT PROVEN" in ran.out and "PASS:" not in ran.out


def test_an_untested_requirement_is_not_annotated_as_failed(model):
    ran = run("check", model, "--format", "github")
    assert ran.status == 2 and "memory-limit" in ran.out and "requirement-failed" not in ran.out


def test_build_writes_the_finished_trees(model, tmp_path):
    ran, out = run("build", model, "-o", tmp_path / "out"), tmp_path / "out"
    assert ran.status == 2 and "INCOMPLETE" in ran.out
    assert [file.name for file in out.glob("*.svg")] == ["Easy.svg"]
    assert "INCOMPLETE" in (out / "report.html").read_text("utf-8")
    document = json.loads((out / "report.json").read_bytes())
    assert (document["complete"], document["passes"]) == (False, False)
    assert {"kind": "tree", "name": "Hard", "case": None, "subjects": ["Hard"]} in document[
        "unfinished"
    ]


def test_the_next_model_of_a_check_has_its_own_time(tmp_path, hard_is_endless):
    (tmp_path / "a.fdsl").write_text(MODEL, "utf-8")
    (tmp_path / "b.fdsl").write_text("tree T = a  event a = 0.1  require T < 1", "utf-8")
    ran = run("check", tmp_path / "a.fdsl", tmp_path / "b.fdsl", "--time-limit", 10)
    assert ran.status == 2 and "b.fdsl: errors 0" in ran.out


def test_a_command_that_cannot_mark_its_output_writes_none(model, tmp_path):
    ran = run("draw", model, "-o", tmp_path / "trees.pdf")
    assert ran.status == 2 and "`Hard`" in ran.err and not (tmp_path / "trees.pdf").exists()
