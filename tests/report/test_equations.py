"""One equation in each notation."""

import re

import pytest

from fdsl.base.equations import equation
from fdsl.report import equations


@pytest.mark.parametrize(
    ("notation", "text", "latex", "mathml"),
    [
        (
            "k = {a − 1}/{b}",
            "k = (a − 1)/b",
            r"k &= \frac{a - 1}{b}",
            "mi mo mfrac mrow mi mo mn mi",
        ),
        ("e^{−z}", "e^(−z)", "e^{ - z}", "msup mi mrow mo mi"),
        ("√{2·σ}", "√(2·σ)", r"\sqrt{2 \cdot \sigma }", "msqrt mrow mn mo mi"),
        ("`all_fire`_i", "all_fire_i", r"\text{all\_fire}_{i}", "msub mi mi"),
        ("⌈x⌉; y", "⌈x⌉,  y", r"\lceil x\rceil ,\quad y", "mrow mo mi mo mo mspace mi"),
    ],
)
def test_each_notation_keeps_the_structure(notation, text, latex, mathml):
    parsed = equation(notation)
    assert equations.text(parsed) == text
    assert equations.latex(parsed, 60) == latex
    assert re.findall(r"<(\w+)", equations.mathml(parsed)) == ["math", *mathml.split()]


def test_a_sign_is_escaped_in_mathml():
    assert "<mo>&lt;</mo>" in equations.mathml(equation("a < b"))
