"""The unzipped folder alone does a user's work. `wine.py` prepares Wine and runs these."""

import json
import os
import shutil
import subprocess
import time
import zipfile
from pathlib import Path

import pytest

from fdsl.base.files import stamp
from tests.helpers import run

MODEL = """
tree 冷却 "失去冷却" = 甲泵 and 乙泵 or 电源
event 甲泵 "甲泵故障" = 2e-3
event 乙泵 "乙泵故障" = 2e-3
event 电源 "电源中断" = 1e-6
"""
PROBABILITY = 4e-6 + 1e-6 - 4e-12


@pytest.fixture(scope="module")
def folder():
    """Root can write anywhere, so in place of being read-only, the folder must not change."""
    folder = Path(os.environ["FDSL_PORTABLE_FOLDER"])
    before = stamps(folder)
    yield folder
    assert stamps(folder) == before


def stamps(folder):
    """If it can, Python caches the few modules that it loads before `sitecustomize`."""
    at_start = {*folder.glob("**/encodings/__pycache__/*"), *folder.glob("**/sitecustomize.*.pyc")}
    return {path: stamp(path) for path in {*folder.rglob("*")} - at_start if path.is_file()}


@pytest.fixture(autouse=True)
def work(tmp_path, monkeypatch):
    work = tmp_path / "我的 模型"
    work.mkdir()
    (work / "冷却.fdsl").write_text(MODEL, "utf-8")
    monkeypatch.chdir(work)
    return work


def on_windows(path):
    return "Z:" + str(path).replace("/", "\\")


def wine(*command, status=0):
    done = subprocess.run(["wine", *command], input=b"\n", capture_output=True, timeout=300)
    printed = (done.stdout + done.stderr).decode(errors="replace")
    assert status in (done.returncode, None), printed
    return printed


def script(path, *arguments, **expected):
    return wine("cmd", "/c", "call", on_windows(path), *arguments, **expected)


def probability(report):
    [tree] = json.loads(Path(report).read_bytes())["trees"].values()
    return tree["probability"]["exact"]


def test_verify_passes_on_both_kernels(folder):
    assert "python, numba" in script(folder / "fdsl.cmd", "verify")


def test_no_module_needs_what_was_left_out(folder):
    program = (
        "import fdsl, importlib, pkgutil\n"
        "for each in pkgutil.walk_packages(fdsl.__path__, 'fdsl.'):\n"
        "    if each.name != 'fdsl.__main__': print(importlib.import_module(each.name).__name__)"
    )
    assert "fdsl.assess" in wine(folder / "python/python.exe", "-I", "-c", program)


def test_a_chinese_report_is_built_as_a_page_a_word_file_and_a_pdf(folder):
    script(folder / "fdsl.cmd", "build", "冷却.fdsl", "--lang", "zh", "--docx", "--pdf", "--xlsx")
    built = Path("out/冷却")
    assert probability(built / "report.json") == pytest.approx(PROBABILITY, rel=1e-12, abs=0)
    word = zipfile.Path(built / "report.docx", "word/document.xml").read_text("utf-8")
    pdf = subprocess.check_output(["pdftotext", built / "report.pdf", "-"], encoding="utf-8")
    for text in ((built / "report.html").read_text("utf-8"), word, pdf):
        assert "最小割集" in text
        assert "甲泵故障" in text


def test_a_dropped_workbook_is_built_and_opened(folder, work, monkeypatch):
    """In place of a browser, the program for web pages copies the page."""
    key, opened = r"HKCR\.html", work / "opened.html"
    copy = f'cmd /c copy "%1" "{on_windows(opened)}"'
    wine("reg", "add", key, "/ve", "/d", "page", "/f")
    wine("reg", "add", r"HKCR\page\shell\open\command", "/ve", "/d", copy, "/f")
    assert run("convert", "冷却.fdsl", "-o", "泵 站.xlsx").status == 0
    monkeypatch.chdir(folder)
    script(folder / "生成报告.cmd", on_windows(work / "泵 站.xlsx"))
    built = work / "out/泵 站"
    assert probability(built / "report.json") == pytest.approx(PROBABILITY, rel=1e-12, abs=0)
    deadline = time.monotonic() + 60
    while not (opened.exists() and opened.read_bytes() == (built / "report.html").read_bytes()):
        assert time.monotonic() < deadline, "the report was not opened"
        time.sleep(0.2)
    assert "最小割集" in opened.read_text("utf-8")


def test_a_dropped_model_with_a_mistake_says_so_and_waits(folder, work):
    Path("wrong.fdsl").write_text("tree T = a and b\n", "utf-8")
    printed = script(folder / "Build report.cmd", on_windows(work / "wrong.fdsl"), status=None)
    assert "error[" in printed
    assert "Press any key" in printed


def test_wildcards_are_expanded(folder):
    Path("second.fdsl").write_text("tree T = a\nevent a = 0.5\nrequire T.exact < 0.1\n", "utf-8")
    assert "second.fdsl" in script(folder / "fdsl.cmd", "check", "*.fdsl", status=1)


def test_an_open_file_is_named_before_any_is_replaced(folder):
    assert run("build", "冷却.fdsl", "-o", "out").status == 0
    before = {file: file.read_bytes() for file in Path("out").iterdir()}
    Path("冷却.fdsl").write_text(MODEL.replace("1e-6", "1e-3"), "utf-8")
    holding = (
        "import subprocess, sys\n"
        "with open('out/events.csv'): sys.exit(subprocess.call(sys.argv[1:]))"
    )
    build = [on_windows(folder / "vscode/fdsl.exe"), "build", "冷却.fdsl", "-o", "out"]
    printed = wine(folder / "python/python.exe", "-c", holding, *build, status=2)
    assert "events.csv" in printed
    assert "close" in printed
    assert {file: file.read_bytes() for file in Path("out").iterdir()} == before


def test_the_json_has_the_bytes_that_it_has_on_linux(folder):
    shutil.copy(folder / "models/handbook_example.fdsl", "model.fdsl")
    script(folder / "fdsl.cmd", "build", "model.fdsl", "-o", "windows")
    assert run("build", "model.fdsl", "-o", "linux").status == 0
    assert Path("windows/report.json").read_bytes() == Path("linux/report.json").read_bytes()


def test_the_folder_has_its_licences_and_nothing_that_is_for_wine(folder):
    assert not list(folder.rglob("bcryptprimitives*"))
    for record in folder.glob("python/Lib/site-packages/*.dist-info"):
        name = record.name.partition("-")[0].lower()
        known = {each.name.lower().replace("-", "_") for each in folder.glob("licences/*/")}
        assert name in {*known, "fdsl"}
