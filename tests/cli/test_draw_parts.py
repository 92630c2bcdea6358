"""`fdsl draw` for one gate, and for each sheet as a file."""

import re
from pathlib import Path

import pytest

from tests.helpers import run

PLANT = """
tree Power = grid and diesel { event grid = 0.1  event diesel = 0.5 }
tree Cooling = pumps or leak {
  gate pumps = first and second
  gate first = motor or Power
  event motor = 0.2  event second = 0.5  event leak = 0.01
}
tree Spare = pumps { gate pumps = a or b  event a = 0.1  event b = 0.1 }
gate loose = Spare.a and Spare.b
"""


@pytest.fixture(autouse=True)
def plant(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("plant.fdsl").write_text(PLANT)


def texts(file):
    return set(re.findall(r">([^<]+)</text>", Path(file).read_text("utf-8")))


@pytest.mark.parametrize("named", ["--gate Cooling.pumps", "--tree Cooling --gate pumps"])
def test_a_gate_is_drawn_with_what_is_under_it_and_no_more(named):
    run("draw", "plant.fdsl", *named.split(), "-o", "gate.svg")
    shown = texts("gate.svg")
    assert {"pumps", "first", "motor", "Power", f"{(1 - 0.8 * 0.95) * 0.5:.3f}"} <= shown
    assert not {"leak", "grid"} & shown


def test_a_gate_in_no_tree_can_be_drawn():
    run("draw", "plant.fdsl", "--gate", "loose", "-o", "gate.svg")
    assert {"loose", "Spare.a", "0.0100"} <= texts("gate.svg")


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("--gate pumps -o x.svg", "`Cooling.pumps` or `Spare.pumps`"),
        ("--gate frist -o x.svg", "`first`"),
        ("--gate Cooling.leak -o x.svg", "no gate `Cooling.leak`"),
        ("--sheets -o x.dot", "has no sheets"),
    ],
)
def test_a_wrong_call_says_why(arguments, said):
    assert said in run("draw", "plant.fdsl", *arguments.split()).err
    assert not [*Path().glob("x*")]


@pytest.mark.parametrize("ending", ["svg", "png", "pdf"])
def test_each_sheet_gets_a_safe_file_that_a_later_run_replaces(ending):
    events = [f"e{number}" for number in range(130)]
    wide = f"tree `../Wide` = {' or '.join(events)}\ntree Small = e0 and e1\n"
    for chance in (0.01, 0.02):
        Path("wide.fdsl").write_text(wide + "".join(f"event {x} = {chance}\n" for x in events))
        assert not run("draw", "wide.fdsl", "--sheets", "-o", f"out/d.{ending}").err
    small, *sheets = sorted(each.name for each in Path("out").iterdir())
    assert small == f"d-Small-1.{ending}"
    assert len(sheets) > 1
    for number, name in enumerate(sheets, start=1):
        assert re.fullmatch(rf"d-[_.]+Wide-\w+-{number}\.{ending}", name)
    if ending == "svg":
        assert sorted(x for name in sheets for x in texts(f"out/{name}") if x in events) == sorted(
            events
        )
