"""A figure that is added to the registry is resolved with no word of it in the compiler."""

import pytest

from fdsl.compiler import compile_files
from fdsl.model.figure_kinds import FIGURES, FigureKind, Parameter
from tests.helpers import codes

TREE = "let life = 10 tree T = share { gate share = a event a = 0.1 } tree U = T"


@pytest.fixture
def compiled(tmp_path, monkeypatch):
    parameters = (Parameter("over", "let", "mission"), Parameter("level", "number", "0.9"))
    monkeypatch.setitem(FIGURES, "bound", FigureKind("bound", parameters))
    monkeypatch.setitem(FIGURES, "share", FigureKind("share"))

    def with_requirement(subject):
        (tmp_path / "m.fdsl").write_text(f"{TREE} require {subject} < 1", "utf-8")
        return compile_files([tmp_path / "m.fdsl"])

    return with_requirement


@pytest.mark.parametrize(
    ("subject", "meant"),
    [
        ("U.share", ("U", "share", ())),
        ("T.share", ("T.share", "exact", ())),
        ("T.share.share", ("T.share", "share", ())),
        ("T.bound(life, 0.9)", ("T", "bound", (("over", "life"), ("level", 0.9)))),
        ("T.bound(level = 0, over = life)", ("T", "bound", (("over", "life"), ("level", 0)))),
    ],
)
def test_a_new_figure_takes_its_arguments_and_hides_no_gate(subject, meant, compiled):
    model = compiled(subject)
    assert model.diagnostics == ()
    assert model.requirements[0].left[:3] == meant


@pytest.mark.parametrize(
    ("subject", "code"),
    [
        ("T.bound", "missing-argument"),
        ("T.bound(life, life)", "wrong-kind"),
        ("T.bound(10, 0.9)", "wrong-kind"),
        ("T.bound(lfe, 0.9)", "unknown-name"),
        ("T.bound(life, levl = 0.9)", "unknown-argument"),
        ("U.share(life)", "unknown-function"),
    ],
)
def test_a_new_figure_refuses_wrong_arguments(subject, code, compiled):
    assert codes(compiled(subject).diagnostics) == [code]
