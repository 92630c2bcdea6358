"""`accept`, in the language and in each command."""

import pytest

import fdsl
from fdsl.syntax.formatter import format_text
from tests.helpers import analyze, codes, errors, run

COPY = "event air = 1e-5 tree S = air tree Feed = Near { gate Near = copy(S) %s }\n"
ACCEPT = 'accept "empty-copy" on Near because "One supply"'
LIKELY = "let q = 0.5 tree T = a or b event a = q event b = q\n"
HOUSE = "tree V = a or off { event a = 0.1 house off = false } tree W = copy(V)\n"
CLAIM = f'{LIKELY} claim "Page 4" T.exact = 0.1'


def accept(rest):
    return f' accept {rest} because "Reviewed"\n'


@pytest.fixture
def model(tmp_path):
    def write(text, name="model.fdsl"):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    "text",
    [
        COPY % ACCEPT,
        COPY % "" + ACCEPT,
        COPY % "" + accept('"empty-copy" on Feed.Near'),
        "event spare = 0.1" + accept('"unused" on spare'),
        HOUSE + "case M { V.off = true }" + accept('"copies-not-set" on V.off'),
        LIKELY + "require T.peak(over = t) < 1 let t = 1" + accept('"flat-curve" on T'),
        *(
            CLAIM + accept(f'"claim-differs" {on}')
            for on in ("on T.exact", "on T", 'on "Page 4"', "")
        ),
    ],
)
def test_strict_passes_and_each_face_lists_the_warning_and_the_reason(text, model):
    path = model(text)
    checked = run("check", "--strict", path)
    assert (checked.status, checked.err) == (0, "")
    [listed] = run("check", "--format", "json", path).json["accepted"]
    [found] = listed["warnings"]
    assert found["code"] == listed["code"]
    for shown in (checked.out, run("report", path).out, run("report", "--lang", "zh", path).out):
        assert listed["code"] in shown and listed["because"].split()[-1] in shown


def test_it_takes_the_one_warning_and_no_other():
    results = analyze("event x = 0.1 event y = 0.1" + accept('"unused" on x'))
    assert [each.subject for each in results.diagnostics] == ["y"]


@pytest.mark.parametrize("reason", ["", 'because " "'])
def test_the_reason_is_required(reason):
    assert codes(errors(f'event x = 0.1 accept "unused" on x {reason}')) == ["missing-reason"]


def test_an_error_or_a_failed_requirement_cannot_be_accepted():
    assert codes(errors("event x = 2" + accept('"bad-probability" on x'))) == ["bad-probability"]
    results = analyze("tree T = true require T < 0.5" + accept('"requirement-failed"'))
    assert not results.passes and codes(results.diagnostics) == ["unmatched-accept"]


@pytest.mark.parametrize(
    "rest",
    ['"unused" on a', '"unused" on gone', '"unusd" on a', '"underflow" on T', '"unmatched-accept"'],
)
def test_one_that_matches_nothing_is_a_warning(rest):
    results = analyze("tree T = a event a = 0.1" + accept(rest))
    assert codes(results.diagnostics) == ["unmatched-accept"]


@pytest.mark.parametrize(
    "options",
    [{}, {"trees": []}, {"cut_sets": False}, {"cutoff": 1e-9}, {"overrides": {"q": 1e-3}}],
)
def test_it_is_not_unmatched_where_its_warning_was_not_looked_for(options):
    results = analyze(LIKELY + accept('"first-term-high" on T'), **options)
    assert not results.diagnostics
    assert len(results.accepted) == (not options)


def test_a_warning_of_one_case_is_not_missed_in_another():
    text = LIKELY.replace("0.5", "1e-3") + "case Bad { q = 0.5 } case Good { q = 1e-4 }"
    text += accept('"first-term-high" on T')
    [(warning, _)] = analyze(text).accepted
    assert "Bad" in warning.message and not analyze(text, case="Good").diagnostics


@pytest.mark.parametrize("on", ["seal", '"t.csv"', '"t.csv:A2"'])
def test_a_warning_in_a_table_may_be_accepted_in_an_import(on, model):
    model("name,probability\nseal,1e-3\n", "t.csv")
    library = 'import csv("t.csv") tree V = seal or disc { event disc = 1e-6 }'
    model(library + accept(f'"shared-row" on {on}'), "lib.fdsl")
    text = 'import "lib.fdsl" tree T = A or B { gate A = copy(V) gate B = copy(V) }'
    assert run("check", "--strict", model(text)).status == 0


def test_it_takes_no_name_away():
    text = 'tree T = accept or on event accept "A" = 0.5 event on = 0 event because = 0.1'
    results = analyze(text + accept('"unused" on because'))
    assert results.trees["T"].probability.exact == 0.5 and not results.diagnostics


def test_diff_shows_one_that_is_added_or_removed(model):
    old, new = model(COPY % "", "old.fdsl"), model(COPY % ACCEPT)
    for pair, status in (((old, new), "added"), ((new, old), "removed")):
        [change] = fdsl.diff(*map(fdsl.load, pair)).definitions
        assert (change.name, change.status) == ("empty-copy on Feed.Near", status)
        assert "One supply" in run("diff", *pair).out


def test_fmt_lays_it_out():
    text = 'accept   "unused"  on  `a-b` because "Kept" # Why\naccept "undecided" because "Slow"'
    assert format_text(text, "m") == (
        'accept "unused" on `a-b`\n  because "Kept"  # Why\naccept "undecided"\n  because "Slow"\n'
    )


def test_convert_says_that_it_is_left_out(model, tmp_path):
    ran = run("convert", model(COPY % ACCEPT), "-o", tmp_path / "out.xml")
    assert "`accept`" in ran.err and "empty-copy]" not in ran.err
