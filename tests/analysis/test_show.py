"""`show`: a derived figure with no limit."""

from pytest import approx

import fdsl
from tests.helpers import analyze, codes, run

MODEL = """tree T = a and b
event a = 0.1
event b = 0.2
show "Risk reduction" 1 / T
  because "For the file"
case Down { a = true }
"""


def test_it_is_worked_out_in_every_case():
    results = analyze(MODEL)
    assert results.shown[0].value == approx(50)
    assert results.cases["Down"].shown[0].value == approx(5)


def test_a_figure_without_a_value_leaves_the_rest_standing():
    results = analyze(MODEL, overrides={"b": False})
    assert results.shown[0].value is None
    assert set(codes(results.diagnostics)) == {"undecided"}
    assert analyze("tree T = a\nevent a\nshow 2 * T").shown[0].value is None


def test_it_keeps_its_digits_near_one():
    assert analyze("tree T = not a\nevent a = 1e-20\nshow 1 - T").shown[0].value / 1e-20 == approx(
        1
    )


def test_a_cut_off_gives_bounds():
    shown = analyze(
        "tree T = a or b\nevent a = 0.1\nevent b = 1e-6\nshow 1 / T", cutoff=1e-3
    ).shown[0]
    assert shown.value is None
    assert shown.bounds.lower <= 1 / (0.1 + 0.9e-6) * (1 + 1e-9) and shown.bounds.upper >= 9.9999


def test_show_is_still_a_name():
    results = analyze("tree T = 非 show 与 b\nevent show = 0.1\nevent b = 0.5\nshow show")
    assert results.trees["T"].probability.exact == approx(0.45)
    assert results.shown[0].value == approx(0.1)


def test_every_face_has_it(tmp_path):
    model = tmp_path / "model.fdsl"
    model.write_text(MODEL + "let life = 2 years\nshow life / 2\n")
    for command in ("check", "report"):
        assert "50.0  Risk reduction" in run(command, model).out
    assert "导出量" in run("report", model, "--lang", "zh").out
    shown = run("report", model, "--format=json").json["shown"]
    assert [(each["value"], each["unit"]) for each in shown] == [(approx(50), None), (8760, "h")]
    run("fmt", model)
    assert 'show "Risk reduction" 1 / T\n  because' in model.read_text()
    assert "`show`" in run("convert", model, "-o", tmp_path / "model.xml").err
    changed = fdsl.diff(fdsl.loads(MODEL), fdsl.loads(MODEL.replace("1 / T", "2 / T")))
    assert "2 / T" in changed.to_markdown()
