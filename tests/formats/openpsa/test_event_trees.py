"""Open-PSA event trees, against closed forms, SCRAM and a plant model's published answers."""

import csv
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

import fdsl
from tests.formats.openpsa.helpers import SCRAM_SAMPLES, needs_scram, scram_probabilities
from tests.helpers import codes, run
from tests.reference import GAS_LEAK, reference

EVENTS = (
    '<define-fault-tree name="FT"><define-gate name="G"><or><basic-event name="a"/>'
    '<and><house-event name="h"/><basic-event name="b"/></and></or></define-gate>'
    '</define-fault-tree><model-data><define-house-event name="h"/>'
    '<define-basic-event name="a"><float value="0.1"/></define-basic-event>'
    '<define-basic-event name="b"><float value="0.5"/></define-basic-event>'
    '<define-parameter name="p"><float value="0.3"/></define-parameter>'
    '<define-parameter name="q"><sub><int value="1"/><parameter name="p"/></sub>'
    "</define-parameter></model-data>"
)
QUICK = {"cut_sets": False, "importance": False}
G, P, Q = '<gate name="G"/>', '<parameter name="p"/>', '<parameter name="q"/>'
B, NOT_P = '<basic-event name="b"/>', f'<sub><int value="1"/>{P}</sub>'
SET = '<set-house-event name="h"><constant value="true"/></set-house-event>'


def collect(formula):
    return f"<collect-formula>{formula}</collect-formula>"


def times(value):
    number = value if isinstance(value, str) else f'<float value="{value}"/>'
    return f"<collect-expression>{number}</collect-expression>"


def end(name):
    return f'<sequence name="{name}"/>'


def fork(asked, *paths):
    listed = "".join(f'<path state="s{at}">{each}</path>' for at, each in enumerate(paths))
    return f'<fork functional-event="{asked}">{listed}</fork>'


def model(start, inside="", outside="", name="I"):
    return (
        f'<opsa-mef><define-initiating-event name="{name}" event-tree="T"/>'
        '<define-event-tree name="T"><define-functional-event name="F"/>'
        '<define-functional-event name="G"/><define-sequence name="X"/>'
        f'<define-sequence name="Y"/>{inside}<initial-state>{start}</initial-state>'
        f"</define-event-tree>{outside}{EVENTS}</opsa-mef>"
    )


def figures(*files, field="probability"):
    ran = run("report", *files, "--format", "json", "--no-cut-sets", "--no-importance")
    assert ran.status == 0, ran.err
    return {
        (tree, name): each[field]
        for tree, found in ran.json["event_trees"].items()
        for name, each in found["sequences"].items()
    }


def scram(*files):
    command = ["scram", "--bdd", "--probability", "true", "-l", "1", *files]
    report = ElementTree.fromstring(subprocess.run(command, capture_output=True, check=True).stdout)
    return {
        (tree.get("name"), each.get("name")): float(each.get("value"))
        for tree in report.iter("initiating-event")
        for each in tree.iter("sequence")
    }


def converted(files, output):
    ran = run("convert", *files, "-o", output)
    assert ran.status == 0, ran.err
    return output


def there_and_back(files, folder):
    text = converted(files, folder / "there.fdsl")
    return text, converted([text], folder / "back.xml")


SPLIT = fork("F", collect(f"<not>{G}</not>") + end("X"), collect(G) + end("Y"))
WENT_SECOND = '<test-functional-event name="F" state="s1"/>'
CASES = {
    "formulas": (model(SPLIT), 0.9, 0.1),
    "a setting holds after it": (model(SET + SPLIT), 0.45, 0.55),
    "and not before it": (model(collect(f"<not>{G}</not>") + SET + SPLIT), 0.45, 0.45),
    "and on its own path alone": (
        model(fork("F", SET + collect(G) + end("X"), collect(G) + end("Y"))),
        *(0.55, 0.1),
    ),
    "an `or` after another formula": (
        model(
            SPLIT.replace(end("X"), collect(f"<or>{G}{B}</or>") + end("X")).replace(
                end("Y"), collect(f"<or>{G}{B}</or>") + end("Y")
            )
        ),
        *(0.45, 0.1),
    ),
    "a difference in a product": (
        model(fork("F", times(0.5) + times(NOT_P) + end("X"), times(P) + end("Y"))),
        *(0.35, 0.3),
    ),
    "a complement in a parameter, before other formulas": (
        model(
            fork(
                "F",
                times(Q) + collect(G) + end("X"),
                times(P) + fork("G", collect(B) + end("X"), collect(f"<not>{B}</not>") + end("Y")),
            )
        ),
        *(0.7 * 0.1 + 0.3 * 0.5, 0.15),
    ),
    "three shares": (
        model(fork("F", times(0.2) + end("X"), times(0.7) + end("Y"), times(0.1) + end("X"))),
        *(0.3, 0.7),
    ),
    "shares short of 1": (model(fork("F", times(0.2) + end("X"), times(0.3) + end("Y"))), 0.2, 0.3),
    "shares over 1": (
        model(times(0.5) + fork("F", end("X"), times(0.3) + end("X"), times(P) + end("Y"))),
        *(0.65, 0.15),
    ),
    "a factor over 1": (
        model(times(2) + fork("F", times(0.2) + end("X"), times(0.1) + end("Y"))),
        *(0.4, 0.2),
    ),
    "formulas and factors": (model(times(P) + SPLIT), 0.27, 0.03),
    "rules and tests": (
        model(
            fork("F", times(0.4) + '<branch name="B"/>', times(0.6) + '<branch name="B"/>'),
            '<define-branch name="B">'
            + fork("G", '<rule name="R"/>' + end("X"), times(0.1) + end("Y"))
            + "</define-branch>",
            '<define-rule name="R"><if><and><test-initiating-event name="I"/>'
            f"<not>{WENT_SECOND}</not><gt>{P}<float value='0.2'/></gt></and>"
            f"<block>{times(0.5)}{times(0.5)}</block>{times(0.8)}</if></define-rule>",
        ),
        *(0.4 * 0.25 + 0.6 * 0.8, 0.1),
    ),
    "a link": (
        model(
            SET + end("L"),
            '<define-sequence name="L"><event-tree name="U"/></define-sequence>',
            '<define-event-tree name="U"><define-functional-event name="F"/>'
            f"<initial-state>{SPLIT}</initial-state></define-event-tree>",
        ),
        *(0.45, 0.55),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_each_element_has_its_meaning_and_convert_keeps_it(case, tmp_path):
    text, x, y = CASES[case]
    (file := tmp_path / "model.xml").write_text(text)
    for each in (file, *there_and_back([file], tmp_path)):
        assert figures(each) == pytest.approx({("I", "X"): x, ("I", "Y"): y}, rel=1e-12)


@pytest.mark.parametrize("name", ["a", "G", "FT", "p", "sequence"])
def test_event_trees_and_sequences_take_no_name_away(name, tmp_path):
    (file := tmp_path / "model.xml").write_text(model(SPLIT, name=name).replace('"X"', '"a"'))
    for each in (file, *there_and_back([file], tmp_path)):
        assert figures(each) == pytest.approx({(name, "a"): 0.9, (name, "Y"): 0.1})
        results = fdsl.analyze(fdsl.load(each))
        assert results.trees["G"].probability.exact == results.events["a"].probability == 0.1


DOUBLING = "".join(
    f'<define-rule name="R{at}">{f"""<rule name="R{at + 1}"/>""" * 2 * (at < 40)}</define-rule>'
    for at in range(41)
)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (model(end("Z")), "unknown-name"),
        (model(collect('<gate name="X"/>') + end("X")), "unknown-name"),
        (model(SET.replace('"h"', '"k"') + end("X")), "unknown-name"),
        (model(collect(G)), "invalid-mef"),
        (model(end("X") + end("Y")), "invalid-mef"),
        (model(fork("F", SPLIT)), "invalid-mef"),
        (model(SPLIT.replace("s1", "s0")), "invalid-mef"),
        (model('<event-tree name="T"/>' + end("X")), "cycle"),
        (model(SET.replace('"h"', '"h" direction="both"') + end("X")), "unsupported"),
        (model(fork("F", collect(G) + end("X"), times(P) + end("X"))), "unsupported"),
        (model(end("X"), '<define-sequence name="X"/>'), "duplicate-name"),
        (model('<rule name="R0"/>' + end("X"), outside=DOUBLING), "limit"),
    ],
    ids=lambda each: each if len(each) < 20 else "",
)
def test_a_mistake_is_refused(text, code, tmp_path, monkeypatch):
    monkeypatch.setattr("fdsl.base.limits.EVENT_TREE_STEPS", 1000)
    (file := tmp_path / "model.xml").write_text(text)
    with pytest.raises(fdsl.ModelError) as raised:
        fdsl.load(file)
    assert codes(x for x in raised.value.diagnostics if x.severity == "error") == [code]


def test_a_rate_and_the_words_come_back(tmp_path):
    other = 'event_tree `二 号` = leak { sequence Fire "Other" = Unseen because "why" }'
    (file := tmp_path / "leak.fdsl").write_text(GAS_LEAK + other, "utf-8")
    exported = converted([file], tmp_path / "leak.xml")
    assert figures(exported, field="frequency") == pytest.approx(figures(file, field="frequency"))
    assert figures(exported, field="label") == figures(file, field="label")
    assert fdsl.load(exported).gates["二 号.Fire"].because == "why"


@pytest.mark.parametrize(("success", "is_exclusive"), [(times(Q), True), ("", False)])
def test_sequences_exclude_each_other_or_a_warning_says_not(success, is_exclusive, tmp_path):
    start = times(P) + fork("F", success + end("X"), times(P) + end("Y"))
    (file := tmp_path / "model.xml").write_text(model(start))
    ran = run("convert", file, "-o", text := tmp_path / "model.fdsl")
    assert ("never join them with `or`" in ran.err) != is_exclusive
    joined = fdsl.analyze(fdsl.loads(text.read_text() + "tree Any = I.X or I.Y"))
    assert ("overlapping-sequences" in codes(joined.diagnostics)) != is_exclusive
    assert (joined.trees["Any"].probability.exact == pytest.approx(0.3)) == is_exclusive


def test_an_outcome_and_a_transfer_keep_their_frequencies(tmp_path):
    text = GAS_LEAK + (
        "tree Bad = Leak.Fire or Leak.Vented\nevent late = 0.2\n"
        "event_tree Spread = Leak.Fire { sequence Out = not late  sequence Lost = late }"
    )
    (file := tmp_path / "leak.fdsl").write_text(text)
    exported, rate = converted([file], tmp_path / "leak.xml"), 0.02 / 8760
    fire, bad = 1e-3 + 0.999 * (0.05 + 0.95 * 0.01 * 0.02), 1 - 0.999 * 0.95 * 0.99
    assert figures(exported, field="frequency")["Spread", "Lost"] == pytest.approx(
        rate * fire * 0.2
    )
    assert fdsl.analyze(fdsl.load(exported)).trees["Bad"].lead.value == pytest.approx(rate * bad)
    if shutil.which("scram"):
        assert scram_probabilities(exported)["Bad"] == pytest.approx(rate * bad, rel=1e-5)


@needs_scram
def test_scram_reads_a_vote_in_a_sequence(tmp_path):
    text = "event_tree E { sequence X = atleast(2, a, b, c)  sequence Y = a }"
    (file := tmp_path / "vote.fdsl").write_text(text + "".join(f"\nevent {x} = 0.1" for x in "abc"))
    found = scram(converted([file], tmp_path / "vote.xml"))
    assert found == pytest.approx({("E", "X"): 0.028, ("E", "Y"): 0.1})


def test_a_rate_that_is_collected_first_gives_frequencies(tmp_path):
    rate = '<define-parameter name="f" unit="years-1"><float value="3"/></define-parameter>'
    text = model(times('<parameter name="f"/>') + SPLIT, outside=f"<model-data>{rate}</model-data>")
    (file := tmp_path / "model.xml").write_text(text)
    for each in (file, *there_and_back([file], tmp_path)):
        assert figures(each, field="frequency")["I", "Y"] == pytest.approx(0.1 * 3 / 8760)


def test_an_outcome_keeps_its_figure(tmp_path):
    text = GAS_LEAK.replace("initiator(rate = 0.02/year)", "0.5") + "tree Bad = not Leak.Isolated"
    (file := tmp_path / "leak.fdsl").write_text(text)
    exported = converted([file], tmp_path / "leak.xml")
    found = fdsl.analyze(fdsl.load(exported)).trees["Bad"].probability.exact
    assert found == pytest.approx(1 - 0.5 * 0.999 * 0.95 * 0.99)
    assert figures(exported) == pytest.approx(figures(file))


@needs_scram
@pytest.mark.skipif(not SCRAM_SAMPLES.exists(), reason="SCRAM's samples are absent")
@pytest.mark.parametrize(
    "names",
    [
        "EventTrees/attack.xml",
        "EventTrees/bcd.xml",
        "EventTrees/gas_leak/gas_leak_reactive.xml",
        "EventTrees/gas_leak/gas_leak.xml EventTrees/gas_leak/gas_leak_reactive.xml",
        "ThreeMotor/three_motor.xml ThreeMotor/event_tree.xml",
        "TwoTrain/two_train.xml TwoTrain/event_tree.xml",
    ],
)
def test_scram_agrees_on_its_samples_before_and_after_a_trip(names, tmp_path):
    files = [SCRAM_SAMPLES / name for name in names.split()]
    theirs = pytest.approx(scram(*files), rel=1e-5)
    text, back = there_and_back(files, tmp_path)
    for found in (figures(*files), figures(text), figures(back), scram(back)):
        assert found == theirs


@pytest.mark.slow
@pytest.mark.parametrize("name", ["LLOCA", "MLOCA", "FRI-MCR", "LOOPPC", "TRANS", "EQK-BIN4"])
def test_the_sequences_of_a_plant_model(name, tmp_path):
    folder = reference("plant")
    with (folder / "answers.csv").open() as answers:
        rows = [row for row in csv.DictReader(answers) if f"converted_{name}_" in row["file"]]
    expected = {(row["initiating_event"], row["name"]): float(row["probability"]) for row in rows}
    file = folder / rows[0]["file"]
    for each in (file, *(there_and_back([file], tmp_path) if name == "FRI-MCR" else ())):
        model = fdsl.load(each)
        (tree,) = fdsl.analyze(model, trees=[*model.event_trees], **QUICK).event_trees.values()
        found = {(tree.name, key): x.probability for key, x in tree.sequences.items()}
        assert found == pytest.approx(expected, rel=1e-9, abs=0)


def test_export_warns_where_a_common_cause_joins_the_start_to_a_barrier(tmp_path):
    (file := tmp_path / "model.fdsl").write_text("""event a = 0.1  event b = 0.1
        common_cause Both = beta_factor([a, b], beta = 0.5)
        event_tree E = a { sequence Ok = not b  sequence Bad = b }""")
    assert "depend on its initiating event" in run("convert", file, "-o", tmp_path / "m.xml").err
