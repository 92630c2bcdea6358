"""Files with known answers: read, converted to text, and converted back for SCRAM."""

import json
import subprocess
import sys

import pytest
from pytest import approx

import fdsl
from fdsl.compiler import compile_files, sound
from fdsl.formats.openpsa.read.fdsl_text import as_text
from fdsl.formats.openpsa.write.whole_file import export
from fdsl.syntax.formatter import format_text
from tests.formats.openpsa.helpers import (
    SCRAM_SAMPLES,
    event,
    fault_tree,
    gate,
    needs_scram,
    scram_probabilities,
    xml,
)
from tests.reference import MODELS, ROOT

CASES = json.loads((MODELS / "mef" / "cases.json").read_text(encoding="utf-8"))
SOLVED = [case for case in CASES if "error" not in case]
SAMPLES = [
    ["BSCU/BSCU.xml"],
    ["Baobab/baobab1.xml", "Baobab/baobab1-basic-events.xml"],
    ["Baobab/baobab2.xml", "Baobab/baobab2-basic-events.xml"],
    ["Chinese/chinese.xml", "Chinese/chinese-basic-events.xml"],
    ["Chinese/chinese.xml", "Chinese/high-prob.xml"],
    ["Chinese/chinese.xml", "Chinese/mcs_prob.xml"],
    ["Chinese/chinese.xml", "Chinese/mixed_mcs_prob.xml"],
    pytest.param(
        ["CEA9601/CEA9601.xml", "CEA9601/CEA9601-basic-events.xml"], marks=pytest.mark.slow
    ),
    ["HIPPS/HIPPS.xml"],
    ["Lift/lift.xml"],
    ["SmallTree/SmallTree.xml"],
    ["Theatre/theatre.xml"],
    ["ThreeMotor/three_motor.xml"],
    ["TwoTrain/two_train.xml"],
    ["TwoTrain/common_cause.xml"],
    ["ne574/ne574.xml"],
]


def each_of(cases):
    return pytest.mark.parametrize("case", cases, ids=lambda case: case["files"][0][6:-4])


def loaded(case):
    return sound(compile_files([MODELS / "mef" / name for name in case["files"]]))


def through_text(model):
    text, _ = as_text(list(model.sources.contents), model.sources)
    assert format_text(text, "converted.fdsl") == text
    return fdsl.loads(text)


def scram_on_export(model, folder):
    (folder / "back.xml").write_text(export(model).text, encoding="utf-8")
    return scram_probabilities(folder / "back.xml")


@each_of(SOLVED)
@pytest.mark.parametrize("way", [lambda model: model, through_text], ids=["read", "converted"])
def test_a_case_gives_its_answers(case, way):
    tree = fdsl.analyze(way(loaded(case))).to_dict()["trees"][case["top"]]
    for figure in ("exact", "first_term"):
        assert tree["probability"][figure] == approx(case[figure], rel=1e-9, abs=0)
    assert tree["cut_sets"]["count"] == case["cut_set_count"]
    if "cut_sets" in case:
        listed = [sorted(each["events"]) for each in tree["cut_sets"]["listed"]]
        assert sorted(listed) == sorted(map(sorted, case["cut_sets"]))
    for name, measures in case.get("importance", {}).items():
        for key, value in measures.items():
            assert float(tree["importance"][name][key]) == approx(float(value), rel=1e-9)


@each_of([case for case in CASES if "error" in case])
def test_a_case_is_refused_by_name(case):
    with pytest.raises(fdsl.ModelError, match=case["error"]):
        loaded(case)


@needs_scram
@each_of(SOLVED)
def test_scram_solves_a_case_once_it_is_converted_back(case, tmp_path):
    # SCRAM takes 1 - exp(-x) as it stands, so it has nothing to say below 1e-15.
    top = scram_on_export(through_text(loaded(case)), tmp_path)[case["top"]]
    assert top == approx(case["exact"], rel=1e-5, abs=1e-15)


@needs_scram
@pytest.mark.parametrize("files", SAMPLES, ids=lambda files: files[-1])
def test_scrams_samples_keep_its_probabilities_there_and_back(files, tmp_path):
    paths = [SCRAM_SAMPLES / name for name in files]
    if not all(path.exists() for path in paths):
        pytest.skip("SCRAM's samples are not installed")
    expected = approx(scram_probabilities(*paths), rel=1e-5, abs=0)
    read = sound(compile_files(paths))
    converted = through_text(read)
    for model in (read, converted):
        trees = fdsl.analyze(model, cut_sets=False, importance=False).trees
        assert {name: tree.probability.exact for name, tree in trees.items()} == expected
    assert scram_on_export(converted, tmp_path) == expected


def test_a_private_name_is_not_taken_for_part_of_a_tree_that_is_called_like_its_fault_tree(
    tmp_path,
):
    first = fault_tree(event("x", "$0.5", 'role="private"'), name="Pump")
    second = fault_tree(gate("Pump", "@x") + event("x", "$0.25"))
    (tmp_path / "m.xml").write_text(xml(first + second), encoding="utf-8")
    read = fdsl.load(tmp_path / "m.xml")
    for model in (read, through_text(read)):
        assert fdsl.analyze(model).trees["Pump"].probability.exact == 0.25


def test_names_that_are_words_of_the_language_are_only_names(tmp_path):
    words = ["and", "true", "pi", "exp", "tree", "copy", "because", "low", "mission_time"]
    value = '<div><exp><bool value="false"/></exp><ceil><pi/></ceil></div>'
    top = gate("not", f"<and>{' '.join(f'@{word}' for word in words)}</and>")
    content = xml(fault_tree(top + "".join(event(word, value) for word in words)))
    (tmp_path / "m.xml").write_text(content, encoding="utf-8")
    read = fdsl.load(tmp_path / "m.xml")
    for model in (read, through_text(read)):
        assert fdsl.analyze(model).trees["not"].probability.exact == 0.25 ** len(words)


def test_a_truth_value_as_a_probability_is_one_or_nought(tmp_path):
    sure, never = (f'<bool value="{each}"/>' for each in ("true", "false"))
    top = gate("T", "<or><and>@a @b</and>@c</or>")
    content = xml(fault_tree(top + event("a", sure) + event("b", "$0.25") + event("c", never)))
    (tmp_path / "m.xml").write_text(content, encoding="utf-8")
    read = fdsl.load(tmp_path / "m.xml")
    for model in (read, through_text(read)):
        assert fdsl.analyze(model).trees["T"].probability.exact == 0.25


def test_reading_imports_no_heavy_library():
    script = (
        "import sys, fdsl.compiler as m; m.sound(m.compile_files(sys.argv[1:]));"
        "sys.exit(' '.join({'lark', 'lxml', 'numpy'} & set(sys.modules)) or 0)"
    )
    file = MODELS / "mef" / "cases" / "time_laws.xml"
    subprocess.run([sys.executable, "-c", script, file], cwd=ROOT, check=True)
