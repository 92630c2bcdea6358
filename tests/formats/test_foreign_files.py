"""Files as other tools write them: each is read, or named in one error."""

from pathlib import Path

import pytest

import fdsl
from tests.helpers import run

GATE = '<define-gate name="top"><or><basic-event name="a"/><event name="b.c"/></or></define-gate>'
EVENTS = """<define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b.c">
  <exponential><float value="1e-4"/><mission-time/></exponential>
</define-basic-event>"""
XFTA = f'<?xml version="1.0"?>\n<!DOCTYPE open-psa>\n<open-psa>{GATE}{EVENTS}</open-psa>'
EXACT = 1 - 0.9 * 2.718281828459045**-0.876


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def top(text, name="m.xml", encoding="utf-8"):
    Path(name).write_text(text, encoding)
    return fdsl.analyze(fdsl.load(name)).trees["top"]


def fault_tree(content):
    return f'<opsa-mef><define-fault-tree name="F">{content}</define-fault-tree></opsa-mef>'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", ["m.xml", "m.mef", "m", "m.fdsl", "m.csv"])
def test_xftas_dialect_is_read_under_any_name(name, encoding):
    assert top(XFTA, name, encoding).probability.exact == pytest.approx(EXACT)


def test_files_known_by_their_content_join_and_convert():
    Path("a.mef").write_text(fault_tree(GATE))
    Path("b.dat").write_text(f"<open-psa>{EVENTS}</open-psa>")
    checked = run("check", "a.mef", "b.dat", "--strict")
    assert (checked.status, checked.err) == (0, "")
    assert run("convert", "a.mef", "b.dat", "-o", "m.fdsl").status == 0
    assert fdsl.analyze(fdsl.load("m.fdsl")).trees["top"].probability.exact == pytest.approx(EXACT)


def test_a_cardinality_may_allow_more_than_it_has():
    gate = GATE.replace("<or>", '<cardinality min="1" max="4">').replace("/or>", "/cardinality>")
    assert top(fault_tree(gate + EVENTS)).probability.exact == pytest.approx(EXACT)


def test_only_a_file_with_no_basic_event_may_leave_them_undefined():
    assert top(fault_tree(GATE)).unnumbered == ("a", "b.c")
    for content in (GATE + '<define-basic-event name="a"/>', GATE.replace("<event", "<gate")):
        with pytest.raises(fdsl.ModelError, match=r"b\.c"):
            top(fault_tree(content))


@pytest.mark.parametrize(
    ("name", "content", "tool"),
    [
        ("t.txt", b"TOP + A G\nG * B C\nENDTREE\nPROCESS TOP\nIMPORT\n 1.0E-05 A\n", "FTREX"),
        ("t.caf", bytes(range(256)), "CAFTA"),
        ("t.txt", b"PLANT, COOLING =\r\nCOOLING OR A G\r\nG AND B C\r\n", "SAPHIRE"),
        ("t.BEI", b"* Name, Type\nA, 1, 1E-3\n", "SAPHIRE"),
        ("t", b"pumps.ped\nS NULL 0\n0\nM Top 1\n0\nO G 2\nB A 0\nB B 0\n", "OpenFTA"),
    ],
)
def test_another_tools_file_gets_one_error_that_names_it(name, content, tool):
    Path(name).write_bytes(content)
    with pytest.raises(fdsl.ModelError) as raised:
        fdsl.load(name)
    [found] = raised.value.diagnostics
    assert tool in found.message and "fdsl init" in found.hint


def test_a_model_of_ours_keeps_its_own_errors_under_any_name():
    Path("m.fta").write_text('tree T = a\nevent a = = 1\nnote "n" = """\nENDTREE\n"""')
    assert "error[syntax]" in run("check", "m.fta").err
