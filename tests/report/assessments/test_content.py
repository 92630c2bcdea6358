"""What a report says about an assessment."""

from typing import get_type_hints
from xml.etree import ElementTree

import pytest
from pytest import approx
from scipy import stats

import fdsl
from fdsl.assess.methods import METHODS
from fdsl.base.wording import LANGUAGES, catalogue_section
from fdsl.report.assessments import describe
from fdsl.report.assessments.notation import formula
from tests.report.assessments.samples import SHOTS, assessment, every_kind


def results(text, language="en"):
    return {each.field: each for each in describe(assessment(text), language, 3).results}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_method_shows_its_inputs_formulas_and_every_figure(language):
    assert {each.method for each in every_kind()} == set(METHODS)
    for each in every_kind():
        view = describe(each, language, 3)
        assert [row.field for row in view.results] == list(each.outcome.figures())
        assert set(each.written) <= dict(view.inputs).keys()
        assert view.formulas
        for line in view.formulas:
            assert ElementTree.fromstring(line.mathml).tag.endswith("math")
            assert not set("{}`~") & set(line.text)
        assert all(note.text.isascii() is False for note in view.cautions if language == "zh")


@pytest.mark.parametrize("method", METHODS)
def test_every_field_has_a_meaning(method):
    words = catalogue_section("en", "assess")
    fields = get_type_hints(METHODS[method].function)["return"].field_names()
    assert set(fields) <= words.get(f"{method}_field", words["fit_field"]).keys()


def test_inputs_show_what_a_name_stands_for():
    view = describe(
        assessment(f"{SHOTS} let r = 0.99 assess A = sensitivity(d, reliability = r, at = 2e0)"),
        "en",
        3,
    )
    assert dict(view.inputs)["reliability"] == "r = 0.99"
    assert dict(view.inputs)["at"] == "2e0"
    assert dict(view.inputs)["distribution"] == "normal (default)"
    assert view.data.rows[1] == ("2", "20", "4")


def test_a_figure_in_the_tail_stands_beside_the_refit_under_the_other_distribution():
    asked = "reliability = 0.999, confidence = 0.9"
    normal = results(f"{SHOTS} assess A = sensitivity(d, {asked})")
    logistic = results(f"{SHOTS} assess A = sensitivity(d, distribution = logistic, {asked})")
    for field in ("all_fire", "no_fire", "all_fire_upper", "no_fire_lower"):
        assert normal[field].remark.endswith(f"if logistic: {logistic[field].value}")
        assert logistic[field].remark.endswith(f"if normal: {normal[field].value}")
    assert "90% profile bound, if the distribution is right" in normal["all_fire_upper"].remark


def test_a_stated_curve_is_compared_with_one_of_the_same_moments():
    remark = results("assess A = sensitivity(mu = 0, sigma = 1, reliability = 0.999)")["all_fire"]
    expected = stats.logistic.ppf(0.999) / stats.logistic.std()
    assert float(remark.remark.rpartition(" ")[2]) == approx(expected, abs=5e-4)


def test_only_figures_outside_the_tested_levels_are_marked_extrapolated():
    def marked(arguments):
        rows = results(f"{SHOTS} assess A = sensitivity(d, {arguments})")
        return {field for field, row in rows.items() if "extrapolated" in row.remark}

    assert marked("reliability = 0.9, at = 5") == set()
    assert marked("reliability = 0.9999, at = 6") == {"all_fire", "no_fire", "probability"}


def test_a_position_has_the_digits_that_its_spread_needs():
    rows = results("assess A = sensitivity(mu = 1000.02, sigma = 0.01, reliability = 0.999)")
    assert rows["all_fire"].value == "1000.0509"


def test_a_reliability_is_not_rounded_up_to_certainty_or_a_round_target():
    rows = results("assess A = k_factor(mean = 0, sd = 1, n = 99, upper = 50, confidence = 0.9)")
    assert rows["reliability"].value == "≈ 1"
    assert results("assess A = binomial(trials = 2290, confidence = 0.9)")["reliability"].value == (
        "0.998995"
    )


def test_the_unit_of_the_data_follows_each_stimulus(tmp_path):
    (tmp_path / "a.csv").write_text("Stimulus (cm),trials,responses\n1,9,2\n3,9,7\n", "utf-8")
    (tmp_path / "a.fdsl").write_text('data d = csv("a.csv") assess A = sensitivity(d)', "utf-8")
    view = describe(fdsl.load(tmp_path / "a.fdsl").assessments["A"], "zh", 3)
    assert {row.field: row.value for row in view.results}["median"] == "2 cm"
    assert view.data.header[0] == "刺激量（cm）"


def test_a_formula_reads_the_same_as_text_and_as_mathml():
    line = formula("`se_mu` = {a + b}/{√n}·e^{−z}")
    assert line.text == "se_mu = (a + b)/√n·e^(−z)"
    tags = [each.tag.rpartition("}")[2] for each in ElementTree.fromstring(line.mathml).iter()]
    assert [tag for tag in tags if tag in ("mfrac", "msqrt", "msup", "msub")] == [
        "mfrac",
        "msqrt",
        "msup",
    ]
