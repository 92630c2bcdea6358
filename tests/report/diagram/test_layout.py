import json

import pytest

import fdsl
from fdsl.report.diagram import sheets
from fdsl.report.drawing.legend import Legend
from fdsl.report.drawing.nodes import Node
from fdsl.report.drawing.rows import FOOT_HEIGHT
from fdsl.report.drawing.symbols import SYMBOLS
from tests.reference import MODELS, reference
from tests.report.diagram.geometry import faults, having, origin, parse, said
from tests.report.diagram.trees import (
    FOR_DRAWING,
    analyse,
    drawn,
    events,
    names,
    nodes,
    random_tree,
)


def all_faults(results, **options):
    return [
        f"{tree}, sheet {sheet.number}: {fault}"
        for tree in results.trees
        for sheet in sheets(results, tree, **options)
        for fault in faults(sheet.svg)
    ]


def shipped_models():
    """The files of each model. An Open-PSA case may have several, or be meant to be refused."""
    cases = json.loads((MODELS / "mef" / "cases.json").read_text(encoding="utf-8"))
    sound = [[MODELS / "mef" / x for x in case["files"]] for case in cases if "exact" in case]
    return [[path] for path in sorted(MODELS.rglob("*.fdsl"))] + sound


@pytest.mark.parametrize("files", shipped_models(), ids=lambda files: files[0].name)
def test_nothing_overlaps_in_a_shipped_model(files):
    results = fdsl.analyze(fdsl.load(files), **FOR_DRAWING)
    assert all_faults(results) == all_faults(results, language="zh") == []


@pytest.mark.parametrize("seed", range(30))
def test_nothing_overlaps_in_a_random_tree(seed):
    options = {"language": ["en", "zh"][seed % 2], "digits": [3, 3, 6, 1, 15][seed % 5]}
    assert all_faults(analyse(random_tree(seed)), **options) == []


def test_an_industrial_tree_is_sound_and_small_enough_to_mail():
    results = fdsl.analyze(fdsl.load(reference("aralia/trees/jbd9601.xml")), **FOR_DRAWING)
    assert all_faults(results) == []
    assert sum(len(sheet.svg) for sheet in sheets(results, *results.trees)) < 1_500_000


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ('width="128"', 'width="300"', "overlaps"),
        (">Pump<", f">{'Pump ' * 9}<", "leaves its box"),
        ('class="wires" d="', 'class="wires" d="M0 30H400', "crosses a box"),
        ('font-size="12"', 'font-size="3"', "under 7 pt"),
    ],
)
def test_the_geometric_check_sees_a_planted_fault(old, new, fault):
    (sheet,) = sheets(analyse('tree T "Pump" = e0 or e1\n' + events(2)), "T")
    assert any(fault in each for each in faults(sheet.svg.replace(old, new)))


def test_a_few_events_stand_in_a_row_and_a_long_run_in_columns():
    def shape(count):
        pages = drawn(f"tree T = {' or '.join(names(count))}\n{events(count)}")
        spots = [origin(node) for node in nodes(pages) if having(node, "leaf")]
        return len(pages), len({x for x, _ in spots}), len({y for _, y in spots})

    assert shape(4) == (1, 4, 1)
    assert shape(8) == (1, 2, 4)


def test_the_legend_of_every_symbol_at_once_leaves_the_sheet_on_a4():
    everything = [Node(kind, repeated=True, share=0.5) for kind in SYMBOLS]
    assert all(Legend(everything, 100, each).height <= FOOT_HEIGHT for each in ("en", "zh"))


def test_a_very_wide_vote_is_continued_over_sheets_and_loses_no_input():
    count = 1200
    results = analyse(f"tree T = atleast(2, {', '.join(names(count))})\n{events(count)}")
    made = sheets(results, "T")
    pages = [parse(sheet.svg) for sheet in made]
    assert [x.get("data-name") for x in nodes(pages) if having(x, "leaf")] == names(count)
    assert {sheet.root for sheet in made} == {"T"}
    assert all(f"2/{count}" in said(page, "mark") for page in pages)
    on_first = len(having(pages[0], "leaf"))
    assert f"More inputs: {count - on_first}" in " ".join(said(pages[0], "label"))
    assert len(made) < count / 40
    assert faults(made[0].svg) == faults(made[-1].svg) == []


def test_a_chain_deeper_than_the_call_stack_is_drawn():
    count = 1500
    chain = "".join(f"gate g{index} = e{index} or g{index + 1}\n" for index in range(count))
    text = f"tree T = g0\n{chain}gate g{count} = e{count}\n{events(count + 1, '1e-6')}"
    made = sheets(analyse(text), "T")
    assert sum(sheet.svg.count('data-kind="event"') for sheet in made) == count + 1
    assert len(made) < count / 6


def test_gates_that_each_use_the_next_twice_are_drawn_once_each():
    ladder = "".join(f"gate g{n} = g{n + 1} and (g{n + 1} or e{n})\n" for n in range(60))
    pages = drawn(f"tree T = g0\n{ladder}gate g60 = e60\n{events(61)}")
    assert sum(bool(having(node, "gate")) for node in nodes(pages, "g60")) == 1
    assert len(nodes(pages)) < 300
