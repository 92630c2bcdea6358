"""A session keeps its diagrams, and no limit of its is lost on the way to the caller."""

import pickle
from unittest.mock import Mock

import pytest
from pytest import approx

import fdsl
from fdsl.analysis import gate_figures, workspace
from fdsl.analysis.options import Options
from fdsl.analysis.session import Session
from fdsl.analysis.time import measures
from fdsl.base import monitor
from tests.helpers import analyze, codes, errors

MODEL = "tree T = a or G  gate G = b and c  event a = 0.1  event b = 0.2  event c = 0.3"


def out_of_memory(*_, **__):
    monitor.reserve(2**60)


@pytest.mark.parametrize("importance", [True, False])
def test_gates_and_shares_come_on_demand(importance):
    session = Session()
    results = session.analyse(fdsl.loads(MODEL), Options(importance=importance))
    drawn = session.with_gates(results)
    assert results.gates is None
    assert drawn.gates == approx({"T": 0.154, "G": 0.06})
    assert drawn.trees["T"].shares["a"] == approx(1 - 0.06 / 0.154)


def test_drawing_does_not_solve_the_tree_again(monkeypatch):
    results = analyze(MODEL)
    monkeypatch.setattr(workspace, "solve", Mock(side_effect=AssertionError))
    assert "<svg" in results.to_html() and "<svg" in results.trees["T"].to_svg()


def test_a_limit_met_in_drawing_is_a_model_error(monkeypatch):
    results = analyze(MODEL, memory_limit=12345)
    monkeypatch.setattr(gate_figures, "node_probabilities", out_of_memory)
    for draw in (results.to_html, results.trees["T"].to_svg):
        with pytest.raises(fdsl.ModelError, match="12345 MB"):
            draw()


def test_a_limit_met_in_a_curve_that_nobody_asked_for_is_not_swallowed(monkeypatch):
    monkeypatch.setattr(measures, "summarise", out_of_memory)
    text = "let t = 900  tree T = a  event a = periodic_test(rate = 1e-5, interval = 200, time = t)"
    assert codes(errors(text)) == ["memory-limit"]


def test_results_from_a_worker_process_can_still_be_drawn(tmp_path):
    (tmp_path / "model.fdsl").write_text(MODEL)
    results = fdsl.analyze(fdsl.load(tmp_path / "model.fdsl"))
    assert pickle.loads(pickle.dumps(results)).trees["T"].to_svg() == results.trees["T"].to_svg()
