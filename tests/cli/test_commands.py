import csv
import json

import pytest
from pytest import approx

import fdsl
from fdsl.cli import COMMANDS
from tests.helpers import run, spawn
from tests.reference import MODELS

EXAMPLE = MODELS / "handbook_example.fdsl"
MODEL = """let q = 0.1
tree T "顶事件" = a and b or c and open {
  event a = q event b = 0.2 event c = 1e-3 house open = false
}
require "Target" T.exact <= 0.05
"""


@pytest.fixture
def model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "我的 模型.fdsl").write_text(MODEL, "utf-8")
    return "我的 模型.fdsl"


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_build_writes_its_files_under_the_models_name(model, tmp_path):
    assert run("build", model).status == 0
    files = contents(tmp_path / "out" / "我的 模型")
    per_tree = {"T.svg", "T.importance.csv", "T.cutsets.csv"}
    assert set(files) == {"report.html", "report.json", "events.csv", *per_tree}
    assert json.loads(files["report.json"])["gates"] == {"T": approx(0.02)}


def test_two_builds_give_the_same_bytes_from_any_folder(tmp_path):
    spawn("build", EXAMPLE, "-o", "one", cwd=tmp_path, environment={"PYTHONHASHSEED": "1"})
    spawn(
        "build",
        EXAMPLE.name,
        "-o",
        tmp_path / "two",
        cwd=MODELS,
        environment={"PYTHONHASHSEED": "2"},
    )
    assert len(contents(tmp_path / "one")) == 3 + 7 * 3
    assert contents(tmp_path / "one") == contents(tmp_path / "two")


def test_a_wrong_model_exits_2_and_leaves_an_earlier_report_as_it_was(model, tmp_path):
    run("build", model, "-o", "out")
    (tmp_path / "out" / "mine.txt").write_text("keep", "utf-8")
    before = contents(tmp_path / "out")
    (tmp_path / model).write_text(MODEL.replace("a and", "aa and"), "utf-8")
    ran = spawn("build", model, "-o", "out", environment={"PYTHONUTF8": "1"})
    assert (ran.status, ran.out, "Traceback" in ran.err) == (2, "", False)
    assert "我的 模型.fdsl:2:16" in ran.err
    assert contents(tmp_path / "out") == before


def test_a_build_never_overwrites_a_table_that_the_model_imports(tmp_path):
    (tmp_path / "events.csv").write_text("name,value,owner\na,0.1,me\n", "utf-8")
    (tmp_path / "m.fdsl").write_text('import csv("events.csv") tree T = a', "utf-8")
    before = contents(tmp_path)
    assert run("build", tmp_path / "m.fdsl", "-o", tmp_path).status == 2
    assert contents(tmp_path) == before


def test_the_command_and_python_give_one_document(model):
    assert run("report", model, "--format", "json").json == fdsl.analyze(fdsl.load(model)).to_dict()


@pytest.mark.parametrize("command", ["build", "check", "report"])
def test_a_failed_requirement_exits_1(model, command):
    assert run(command, model).status == 0
    assert run(command, model, "--set", "q=50%").status == 1


def test_a_report_states_its_overrides_and_houses(model):
    found = run(
        "report", model, "--format", "json", "--set", "q=2×10^-3", "--set", "T.open=true"
    ).json
    assert found["overrides"] == {"q": 0.002, "T.open": True}
    assert found["houses"] == {"T.open": True}
    assert found["trees"]["T"]["probability"]["first_term"] == approx(1.4e-3)


def test_work_that_is_skipped_is_null(model):
    found = run("report", model, "--format", "json", "--no-importance", "--no-cut-sets").json
    tree = found["trees"]["T"]
    assert tree["cut_sets"] is tree["importance"] is tree["probability"]["first_term"] is None
    assert tree["probability"]["exact"] == approx(0.02)


@pytest.mark.parametrize("command", ["check", "report"])
def test_with_errors_the_output_is_still_the_document(model, tmp_path, command):
    (tmp_path / model).write_text("tree T = x", "utf-8")
    ran = run(command, model, "--format", "json")
    [found] = ran.json["diagnostics"]
    assert (ran.status, ran.json["format"], ran.json["trees"]) == (2, 1, {})
    assert [found[key] for key in ("code", "file", "line", "column")] == [
        "unknown-name",
        model,
        1,
        10,
    ]


def test_strict_fails_on_warnings(model):
    assert [run("check", EXAMPLE, *flags).status for flags in ([], ["--strict"])] == [0, 1]
    assert run("check", model, "--strict").status == 0


def test_each_file_checked_is_its_own_model_and_the_worst_decides(model, tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub" / "bad.fdsl").write_text("tree T = a", "utf-8")
    ran = run("check", "sub/bad.fdsl", model, "--format", "json")
    assert ran.status == 2
    assert [each["file"] for each in ran.json["diagnostics"]] == ["sub/bad.fdsl"]
    assert ran.json["models"][model]["requirements"][0]["holds"]


def test_a_github_annotation_keeps_users_text_on_its_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a,b.fdsl").write_text('require """x\n::stop-commands::y""" 2 < 1', "utf-8")
    [line] = run("check", "a,b.fdsl", "--format", "github").out.splitlines()
    assert line.startswith("::error file=a%2Cb.fdsl,line=1,title=requirement-failed::")


def test_github_shows_an_accepted_warning_as_a_notice_with_its_reason(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.fdsl").write_text('event a = 0.1\naccept "unused" on a because "Spare"', "utf-8")
    [line] = run("check", "m.fdsl", "--format", "github", "--strict").out.splitlines()
    assert line.startswith("::notice file=m.fdsl,line=1,")
    assert line.endswith("Accepted: Spare")


def rows(*arguments):
    header, *found = csv.reader(run("cutsets", *arguments).out.splitlines())
    assert header == ["order", "probability", "events"]
    return {(int(order), float(p), frozenset(events.split())) for order, p, events in found}


def test_cut_sets_and_path_sets_stream_with_their_filters(model):
    both = [model, "--set", "T.open=true"]
    pair, single = (2, 0.02, frozenset({"T.a", "T.b"})), (1, 1e-3, frozenset({"T.c"}))
    assert rows(*both) == {pair, single}
    assert rows(*both, "--max-order", 1) == {single}
    assert rows(*both, "--cutoff", 0.02) == {pair}
    assert rows(model, "--paths") == {(1, 0.9, frozenset({"T.a"})), (1, 0.8, frozenset({"T.b"}))}


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["report", "absent.fdsl"], "cannot read `absent.fdsl`"),
        (["report", MODELS], "cannot read"),
        (["report", EXAMPLE, EXAMPLE.with_name("margin.fdsl")], "one .fdsl file"),
        (["report", EXAMPLE, "--tree", "t11"], "did you mean `T11`"),
        (["report", EXAMPLE, "--case", "Open"], "no cases"),
        (["report", EXAMPLE, "--set", "q"], "gives no value"),
        (["report", EXAMPLE, "--set", "q=1"], "no `let`, house or event"),
        (["report", EXAMPLE, "--top", "-1"], "can be listed"),
        (["report", EXAMPLE, "--cutoff", "nan"], "a probability"),
        (["report", EXAMPLE, "--time-limit", "0"], "above 0"),
        (["report", EXAMPLE, "--format", "pdf"], "json"),
        (["cutsets", EXAMPLE], "T11, T12"),
        (["biuld"], "build"),
    ],
)
def test_a_wrong_call_exits_2_and_says_why(arguments, said):
    ran = run(*arguments)
    assert (ran.status, said in ran.err) == (2, True), ran.err


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(command):
    assert f"Usage: fdsl {command}" in run(command, "--help").out
