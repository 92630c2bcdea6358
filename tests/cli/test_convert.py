import pytest
from pytest import approx

import fdsl
from tests.helpers import run
from tests.reference import MODELS

CASES = MODELS / "mef" / "cases"


def test_several_files_become_one_formatted_model(tmp_path):
    files = [CASES / f"split_model_{part}.xml" for part in ("main", "power", "data")]
    output = tmp_path / "水 1.fdsl"
    assert run("convert", *files, "-o", output).status == 0
    assert run("fmt", output, "--check").status == 0
    assert fdsl.analyze(fdsl.load(output)).trees["NoWater"].probability.exact == approx(0.002654344)


def test_export_says_what_it_leaves_out_in_either_language(tmp_path):
    arguments = ("convert", MODELS / "handbook_example.fdsl", "-o", tmp_path / "a.xml")
    done = run(*arguments)
    assert done.status == 0
    assert "claims are left out" in done.err
    assert "comments are left out" in done.err
    assert "故未导出" in run(*arguments, "--lang", "zh").err
    assert len(fdsl.load(tmp_path / "a.xml").trees) == 7


@pytest.mark.parametrize(
    ("source", "output", "message"),
    [
        ("refuse_undefined.xml", "old.fdsl", "BrakeSlips"),
        ("parameters.xml", "old.xml", "end its name with .fdsl"),
    ],
)
def test_a_refusal_leaves_the_old_output_alone(tmp_path, source, output, message):
    (tmp_path / output).write_bytes(b"old")
    done = run("convert", CASES / source, "-o", tmp_path / output)
    assert (done.status, (tmp_path / output).read_bytes()) == (2, b"old")
    assert message in done.err


def test_a_mistake_in_a_file_of_a_legacy_encoding_is_still_reported(tmp_path):
    text = '<?xml version="1.0" encoding="ISO-8859-1"?>\n<opsa-mef><défaut é="é"/></opsa-mef>'
    (tmp_path / "m.xml").write_bytes(text.encode("latin-1"))
    done = run("convert", tmp_path / "m.xml", "-o", tmp_path / "m.fdsl")
    assert done.status == 2
    assert "m.xml:2:12" in done.err
