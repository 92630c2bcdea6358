"""One new file in `assess/methods/` is a method in every face, even before it has any words."""

import json
import sys

import pytest
from pytest import approx

import fdsl
from fdsl import assess
from fdsl.assess import methods
from fdsl.base.wording import LANGUAGES
from fdsl.lsp import vocabulary
from tests.helpers import analyze, errors, run

SOURCE = '''
from dataclasses import dataclass

from fdsl.assess.outcome import Outcome, figure
from fdsl.assess.registry import method
from fdsl.base.signatures import Count, Positive


@dataclass(frozen=True, kw_only=True, repr=False)
class FieldRate(Outcome):
    per_hour: float = figure()
    expected: float | None = figure("mission")


@method
def field_rate(*, failures: Count, hours: Positive, mission: Positive | None = None) -> FieldRate:
    """Failures for each hour in service."""
    rate = failures / hours
    return FieldRate(per_hour=rate, expected=mission and rate * mission)
'''
MODEL = """assess Pumps = field_rate(failures = 3, hours = 200)
tree T = pump { event pump = Pumps.per_hour }
"""


@pytest.fixture(autouse=True)
def field_rate(tmp_path, monkeypatch):
    (tmp_path / "field_rate.py").write_text(SOURCE, "utf-8")
    monkeypatch.setattr(methods, "__path__", [*methods.__path__, str(tmp_path)])
    yield
    methods.LOADED.pop("field_rate", None)
    sys.modules.pop("fdsl.assess.methods.field_rate", None)


def test_python_has_it_with_its_argument_checks():
    assert "field_rate" in assess.__all__
    assert assess.field_rate(failures=3, hours=200, mission=10).expected == approx(0.15)
    with pytest.raises(assess.Refusal, match="`hours` must be above 0"):
        assess.field_rate(failures=3, hours=0)


def test_a_model_uses_its_figures():
    results = analyze(MODEL)
    assert results.trees["T"].probability.exact == approx(0.015)
    assert '"per_hour": 0.015' in json.dumps(results.to_dict()["assessments"])
    (absent,) = errors(MODEL + "let x = Pumps.expected")
    assert "it needs `mission`" in absent.message


def test_the_editor_offers_it():
    assert vocabulary.openings("assess")["field_rate"] == "Failures for each hour in service."
    assert "mission" in vocabulary.signature_of("field_rate", "assess").parameters


def test_a_comparison_shows_its_figures_change():
    old, new = (fdsl.loads(MODEL.replace("200", hours)) for hours in ("200", "300"))
    assert "per_hour" in fdsl.diff(old, new).to_markdown()


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_report_shows_it(language, tmp_path):
    (tmp_path / "model.fdsl").write_text(MODEL, "utf-8")
    results, text = analyze(MODEL), run("report", tmp_path / "model.fdsl", "--lang", language).out
    for report in (
        text,
        results.to_markdown(language=language),
        results.to_html(language=language),
    ):
        for shown in ("Failures for each hour in service.", "per_hour", "0.01500"):
            assert shown in report
