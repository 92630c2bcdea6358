"""Repeated options, and what a Windows console leaves to the program."""

import json
from pathlib import Path

import pytest

from tests.helpers import run, spawn

MODEL = """let q = {}
tree A = a and b  tree B = a or b  tree C = a and not b
event a = q  event b = 0.2
case X {{ q = 0.3 }}  case Y {{ q = 0.4 }}
"""


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.fdsl").write_text(MODEL.format(0.1), "utf-8")
    Path("n.fdsl").write_text(MODEL.format(0.15), "utf-8")


@pytest.mark.parametrize("command", ["report m.fdsl", "diff m.fdsl n.fdsl", "improve m.fdsl"])
def test_several_trees_mean_each(command):
    ran = run(*f"{command} --tree A --tree B --tree A --format json".split())
    assert list(ran.json["trees"]) == ["A", "B"]


def test_several_trees_in_formulas_and_in_a_pdf():
    each = [run("formula", "m.fdsl", "--tree", name).out for name in "AB"]
    assert run("formula", "m.fdsl", "--tree", "A", "--tree", "B").out == "\n".join(each)
    run("draw", "m.fdsl", "--tree", "A", "--tree", "B", "--tree", "A", "-o", "d.pdf")
    assert b"/Type/Pages/Count2/" in b"".join(Path("d.pdf").read_bytes().split())


@pytest.mark.parametrize(
    ("command", "named"),
    [
        ("cutsets m.fdsl --tree A --tree B", "`--tree` names `A` and `B`"),
        ("draw m.fdsl -o d.svg --tree A --tree B", "`--tree` names `A` and `B`"),
        ("report m.fdsl --case X --case=Y", "`--case` takes one value, and was given `X` and `Y`"),
        ("check m.fdsl --set q=0.1 --set q=0.2", "`--set q` takes one value"),
        ("build m.fdsl -o one --output two", "`--output` takes one value"),
        ("report m.fdsl --cutoff 1e-3 --cutoff 1e-9", "`--cutoff` takes one value"),
        ("diff m.fdsl --rev a --rev b", "`--rev` takes one value"),
        ("check *.xml", "no file matches `*.xml`"),
    ],
)
def test_no_value_is_dropped_in_silence(command, named):
    ran = run(*command.split())
    assert ran.status == 2 and named in ran.err


def test_saying_the_same_twice_is_no_mistake():
    twice = "--tree A --case X --set q=0.1 --paths " * 2
    assert run("cutsets", "m.fdsl", *twice.split()).status == 0


def test_wildcards_are_expanded_and_brackets_are_not():
    Path("[v2]").mkdir()
    Path("[v2]/k.fdsl").write_text(MODEL.format(0.1), "utf-8")
    assert run("check", "*.fdsl") == run("check", "m.fdsl", "n.fdsl")
    assert run("fmt", "--check", "[v2]/?.fdsl") == run("fmt", "--check", "[v2]/k.fdsl")


def test_annotations_are_utf8_in_any_console():
    Path("m.fdsl").write_text("tree T = 阀门", "utf-8")
    console = {"environment": {"PYTHONIOENCODING": "cp437"}, "encoding": "cp437"}
    ran = spawn("check", "m.fdsl", "--format", "github", **console)
    assert "阀门" in ran.out.encode("cp437").decode()


@pytest.mark.parametrize(
    "typed",
    [
        "-o r.json --set q=0.2 m.fdsl",
        "m.fdsl -or.json --set=q=0.2",
        "--output=r.json --set q=0.2 -- m.fdsl",
    ],
)
def test_an_option_may_stand_anywhere_and_hold_its_value(typed):
    assert run("report", *typed.split()).status == 0
    assert (
        json.loads(Path("r.json").read_bytes())["trees"]["A"]["probability"]["exact"] == 0.2 * 0.2
    )


def test_a_value_or_a_file_may_begin_with_a_dash():
    Path("-m.fdsl").write_text("let x = 0  tree T = a  event a = 0.5 + x", "utf-8")
    ran = run("sweep", "--vary", "x", "--values", "-1e-1,0", "--format", "csv", "--", "-m.fdsl")
    assert [float(row.split(",")[1]) for row in ran.out.split()[1:]] == [-0.1, 0]


def test_an_option_is_never_guessed_from_its_start():
    assert "no such option: `--form`" in run("report", "m.fdsl", "--form", "json").err


def test_a_shell_completes_an_options_choices(monkeypatch):
    typed = {"COMP_WORDS": "fdsl report m.fdsl --format j", "COMP_CWORD": "4"}
    for name, value in {"_FDSL_COMPLETE": "complete_bash", **typed}.items():
        monkeypatch.setenv(name, value)
    assert run().out == "json\n"
