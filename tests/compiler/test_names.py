import pytest
from pytest import approx

import fdsl
from tests.helpers import analyze, codes, cut_sets, errors, solve


def test_an_event_under_two_branches_counts_once():
    top = solve("tree T = (a or b) and (a or c)", a=0.1, b=0.2, c=0.3)
    assert cut_sets(top) == {("a",), ("b", "c")}
    assert top.probability.exact == approx(0.1 + 0.9 * 0.2 * 0.3)


def test_a_gate_of_another_tree_is_the_very_same_events():
    text = "tree U = T or T.G tree T = G and b { gate G = a event a = 0.1 event b = 0.2 }"
    assert cut_sets(solve(text)) == {("T.a",)}


def test_each_tree_numbers_its_own_events():
    text = "tree V = T and U tree T = x { event x = 0.1 } tree U = x { event x = 0.2 }"
    assert solve(text).probability.exact == approx(0.02)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("event a = 0.1 tree T = a { event a = 0.2 }", "hidden-name"),
        ("event a = 0.1 let a = 2", "duplicate-name"),
        ("event `T.a` = 0.1 tree T = a { event a = 0.2 }", "duplicate-name"),
        ("tree T = T", "cycle"),
        ("tree T = a event a = 0.1 let x = T.exact", "result-misplaced"),
        ("tree T = a event A = 0.1", "unknown-name"),
        ("tree T = atleast(0, true, true)", "bad-vote"),
        ("tree T = atleast(1.5, true, true)", "bad-vote"),
        ("tree T = atleast(a, a) event a = 0.1", "bad-argument"),
        ("tree T = a or 0.5 event a = 0.1", "wrong-kind"),
        ("event a = true", "wrong-kind"),
        ("event a = -1e-9", "bad-probability"),
        ("phase functioning", "misplaced"),
        ("tree T = true { phase functioning phase functioning }", "duplicate-phase"),
        ("tree T = true { phase flight }", "unknown-phase"),
        ("tree T = true require T.average < 1", "missing-argument"),
        ('note "n" = csv("x")', "bad-argument"),
        ("tree T = G { gate G = copy(T) }", "cycle"),
        ("tree T = true tree U = copy(T) or T", "misplaced"),
    ],
)
def test_a_mistake_has_its_code(text, code):
    assert codes(errors(text)) == [code]


def test_a_cycle_shows_its_whole_path():
    [fault] = errors("tree T = A gate A = B gate B = C or true gate C = A")
    assert "A → B → C → A" in fault.message


def test_an_input_listed_twice_gets_a_warning_and_a_vote_counts_it_twice():
    results = analyze("tree T = atleast(2, a, a, b) event a = 0.1 event b = 0.2")
    assert codes(results.diagnostics) == ["repeated-input"]
    assert results.trees["T"].probability.exact == approx(0.1)


def test_a_field_that_is_also_a_gate_is_never_chosen_in_silence():
    text = "tree T = high or b { event high = 0.1 event b = 0.1 } require T.high < 1"
    assert "ambiguous-name" in codes(analyze(text).diagnostics)


@pytest.fixture
def project(tmp_path):
    def load(**files):
        for name, text in files.items():
            file = tmp_path / f"{name.replace('__', '/')}.fdsl"
            file.parent.mkdir(exist_ok=True)
            file.write_text(text, "utf-8")
        return fdsl.load(tmp_path / "main.fdsl")

    return load


def test_a_file_imported_by_two_paths_is_read_once(project):
    model = project(
        main=r'import "lib\left.fdsl" import "./supply.fdsl" tree T = mains and left',
        lib__left='import "../supply.fdsl" gate left = mains',
        supply="event mains = 0.1",
    )
    assert list(model.sources.hashes()) == ["main.fdsl", "lib/left.fdsl", "supply.fdsl"]
    assert fdsl.analyze(model).trees["T"].probability.exact == 0.1


def test_only_the_main_files_spare_events_are_called_unused(project):
    model = project(main='import "lib.fdsl" event mine = 0.1', lib="event spare = 0.1")
    assert [(each.code, each.subject) for each in model.diagnostics] == [("unused", "mine")]


def test_an_import_circle_is_refused_with_its_path(project):
    with pytest.raises(fdsl.ModelError, match=r"main\.fdsl → b\.fdsl → main\.fdsl"):
        project(main='import "b.fdsl"', b='import "main.fdsl"')


def test_a_missing_import_is_one_mistake_and_not_one_for_each_name(project):
    with pytest.raises(fdsl.ModelError) as raised:
        project(main='import "gone.fdsl" tree T = a or b')
    assert codes(raised.value.diagnostics) == ["unreadable-file"]


def test_notes_keep_their_order_and_lose_their_indent(tmp_path):
    (tmp_path / "scope.md").write_text("范围\n", "gb18030")
    text = 'note "B" = """\n    - one\n      - two\n"""\nnote "A" = file("scope.md")'
    model = fdsl.loads(text, folder=tmp_path)
    assert [note[:2] for note in model.notes] == [("B", "- one\n  - two"), ("A", "范围")]
    assert "scope.md" in model.sources.hashes()


def test_a_long_chain_of_lets_needs_no_recursion():
    lets = "".join(f"let x{i} = x{i + 1} + 1\n" for i in range(5000))
    assert fdsl.loads(f"{lets}let x5000 = 0").lets["x0"].value == 5000


def test_an_empty_file_does_not_pass_in_silence():
    assert codes(analyze("# nothing\n").diagnostics) == ["empty-model"]


def test_a_bare_heading_is_not_taken_for_a_name_of_the_model(tmp_path):
    (tmp_path / "shots.csv").write_text("drop,response\n2,0\n3,1\n", "utf-8")
    model = fdsl.loads('data drop = csv("shots.csv", stimulus = drop)', folder=tmp_path)
    assert [row.stimulus for row in model.data["drop"].record.rows] == [2, 3]
