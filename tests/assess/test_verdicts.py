"""Each method says its result in a sentence, and names its inputs in the report's language."""

from typing import get_type_hints

import pytest

from fdsl.assess.methods import METHODS
from fdsl.assess.outcome import Outcome
from fdsl.base.wording import entry
from tests.helpers import analyze, run
from tests.reference import ROOT


@pytest.mark.parametrize("name", METHODS)
def test_a_method_has_a_verdict_and_chinese_for_each_input_and_choice(name):
    assert get_type_hints(METHODS[name].function)["return"].verdict is not Outcome.verdict
    for parameter in METHODS[name].parameters.values():
        words = [entry("zh", f"assess.choice.{each}") for each in parameter.choices]
        assert not any(map(str.isascii, [entry("zh", f"assess.input.{parameter.name}"), *words]))


@pytest.mark.parametrize(
    ("language", "texts"),
    [
        (
            "en",
            [
                "With 90% confidence, at least 90% of the units reach an age of 2185 h.",
                "life_lower = 2185",
            ],
        ),
        (
            "zh",
            ["在 90% 置信度下，至少 90% 的产品寿命达到 2185 h。", "威布尔分布（默认）", "未失效"],
        ),
    ],
)
def test_a_report_gives_the_sentence_with_its_unit_and_confidence(language, texts):
    report = run("report", ROOT / "models/evidence.fdsl", "--lang", language).out
    assert [text for text in texts if text not in report] == []


def test_a_report_counts_one_year_and_admits_that_a_bound_with_a_background_falls_short():
    report = analyze("""
        assess R = rate(failures = 2, exposure = 50, confidence = 0.9, at = 1, unit = years)
        data d = counts(stimulus = [0, 1, 2, 3], trials = [9, 9, 9, 9], responses = [1, 2, 5, 8])
        assess S = sensitivity(d, background = true, reliability = 0.9, confidence = 0.9)
    """).to_markdown()
    assert "within 1 year is" in report and "holds less often than it states" in report
