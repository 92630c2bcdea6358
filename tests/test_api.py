import dataclasses
import json
import pickle
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from pytest import approx

import fdsl
from tests.reference import MODELS

TEXT = """tree T "<img src=x onerror=alert(1)>" = G or b {
  phase functioning
  gate G = a and b
  event a = 0.5
  event b = fit.clearance(P1 = 1e-6, c1 = untested)
}"""


def test_every_public_name_can_be_had():
    assert all(getattr(fdsl, name) for name in fdsl.__all__)
    assert not hasattr(fdsl, "solve")


def test_results_are_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        fdsl.analyze(fdsl.loads(TEXT)).trees["T"].probability.exact = 0


def test_the_document_is_plain_json():
    document = fdsl.analyze(fdsl.load(MODELS / "trip_system.fdsl"), samples=100).to_dict()
    assert json.loads(json.dumps(document, allow_nan=False)) == document


def test_in_a_notebook_results_are_tables_and_labels_stay_text():
    html = fdsl.analyze(fdsl.loads(TEXT))._repr_html_()
    assert ("<table>" in html, "3.00e-6" in html, "<img" in html) == (True, True, False)


def test_in_a_notebook_a_tree_is_its_diagram_with_the_probability_of_each_gate():
    drawing = fdsl.analyze(fdsl.loads(TEXT)).trees["T"]._repr_svg_()
    assert "1.50e-6" in "".join(ElementTree.fromstring(drawing).itertext())


def test_the_page_can_be_had_from_python():
    assert "1.50e-6" in fdsl.analyze(fdsl.loads(TEXT)).to_html()


def test_several_open_psa_files_are_one_model():
    files = sorted(MODELS.glob("mef/cases/split_model_*.xml"))
    for model in (fdsl.load(files), fdsl.load(*files)):
        assert fdsl.analyze(model).trees["NoWater"].probability.exact == approx(0.002654344)


def test_diff_and_improve_agree_on_the_effect_of_an_answer():
    old, new = fdsl.loads(TEXT), fdsl.loads(TEXT.replace("untested", "tested"))
    [action] = fdsl.improve(old).to_dict()["trees"]["T"]["actions"]
    assert action["exact"] == approx(1e-6) == fdsl.diff(old, new).to_dict()["trees"]["T"]["new"]
    assert "<table>" in fdsl.diff(old, new)._repr_html_()
    assert "<table>" in fdsl.improve(old)._repr_html_()


def test_a_mistake_survives_the_trip_from_a_worker_process():
    with pytest.raises(fdsl.ModelError) as raised:
        fdsl.loads("tree T = x event spare = 2")
    assert pickle.loads(pickle.dumps(raised.value)).diagnostics == raised.value.diagnostics


def test_an_analysis_does_not_load_the_drawing_code():
    program = "import fdsl, sys; fdsl.analyze(fdsl.loads(sys.argv[1])); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program, TEXT], text=True).split()
    assert "fdsl.api.results" in loaded
    assert "fdsl.report.drawing" not in loaded
