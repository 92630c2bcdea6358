"""Each method says its result in a sentence, and names its inputs in the report's language."""

from typing import get_type_hints

import pytest

from fdsl.assess.methods import METHODS
from fdsl.assess.outcome import Outcome
from fdsl.base.wording import entry
from tests.helpers import run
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
