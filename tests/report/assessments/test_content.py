"""What a report says about an assessment."""

from typing import NamedTuple
from xml.etree import ElementTree

import pytest
from pytest import approx
from scipy import stats

import fdsl
from fdsl.assess.methods import METHODS
from fdsl.base.wording import LANGUAGES, say_in, translate
from fdsl.laws import LAWS
from fdsl.report import equations
from fdsl.report.document import Equations, Facts, Paragraph, Table, pieces
from tests.report.assessments.samples import SHOTS, assessment, blocks, every_kind


class Result(NamedTuple):
    field: str
    meaning: str
    value: str
    remark: str = ""


def words(line):
    return "".join(getattr(each, "text", each) for each in pieces(line))


def results(source, language="en"):
    assessed = assessment(source) if isinstance(source, str) else source
    rows = (Result(*map(words, row)) for row in blocks(assessed, Table, language)[0].rows)
    return {row.field: row for row in rows}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_method_shows_its_inputs_formulas_and_every_figure(language):
    assert {each.method for each in every_kind()} == set(METHODS)
    for each in every_kind():
        assert list(results(each, language)) == list(each.outcome.figures())
        labels = {say_in(language, f"assess.input.{key}") for key in each.written}
        assert labels <= dict(blocks(each, Facts, language)[0].pairs).keys()
        for line in blocks(each, Equations, language)[0].lines:
            assert ElementTree.fromstring(equations.mathml(line)).tag.endswith("math")
            assert not set("{}`~") & set(equations.text(line))


def test_every_method_and_law_has_its_words_in_chinese():
    phrases = [each.summary for each in (*METHODS.values(), *LAWS.values())]
    for each in every_kind():
        outcome = each.outcome
        phrases += [outcome.meaning(each.method, field) for field in outcome.field_names()]
        phrases += [blocks(each, Facts, "zh")[0].pairs[0][1]]
        phrases += [words(paragraph.text) for paragraph in blocks(each, Paragraph, "zh")]
    assert [each for each in phrases if translate(each, "zh").isascii()] == []


def test_inputs_show_what_a_name_stands_for():
    assessed = assessment(
        f"{SHOTS} let r = 0.99 assess A = sensitivity(d, reliability = r, at = 2e0)"
    )
    inputs = dict(blocks(assessed, Facts)[0].pairs)
    assert inputs["reliability"] == "r = 0.99"
    assert inputs["at"] == "2e0"
    assert inputs["distribution"] == "normal (default)"
    assert [*map(words, blocks(assessed, Table)[1].rows[1])] == ["2", "2", "20", "4"]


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
    assessed = fdsl.load(tmp_path / "a.fdsl").assessments["A"]
    assert results(assessed, "zh")["median"].value == "2 cm"
    assert blocks(assessed, Table, "zh")[1].columns[1].title == "刺激量（cm）"
