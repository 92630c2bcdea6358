import math
from unittest.mock import patch

import pytest

from fdsl.analysis.figures import Figures
from fdsl.analysis.results import Bounds
from tests.helpers import analyze, codes

PAIR = "tree T = a and b event a = 1e-2 event b = 1e-4 tree Never = false\n"


@pytest.mark.parametrize(
    ("requirement", "holds"),
    [
        ("T.exact <= 1e-6", True),
        ("T < 1e-6", False),
        ("1e-6 ≥ T", True),
        ("T <= 0.99999999999e-6", False),
        ("1e-2 * 1e-4 = 1e-6", True),
        ("T.min_order >= 2", True),
        ("T.cut_set_count != 1", False),
        ("T.first_term + T.mcub <= 2e-6", True),
        ("T.low == T.high", True),
        ("T.p95 <= 1e-6", True),
        ("Never.min_order >= 1000", True),
    ],
)
def test_both_sides_are_compared_at_twelve_digits(requirement, holds):
    results = analyze(f"{PAIR}require {requirement}")
    assert results.requirements[0].holds is results.passes is holds


def test_infinity_is_a_string_in_the_document():
    results = analyze(f"{PAIR}require Never.min_order >= 2")
    assert results.requirements[0].value == math.inf
    assert results.to_dict()["requirements"][0]["value"] == "inf"


@pytest.mark.parametrize(
    ("computed", "stated", "holds"),
    [
        ("0.013513", "1.35e-2", True),
        ("0.013513", "1.350e-2", False),
        ("0.013513", "1.35%", True),
        ("0.013513", "1.35×10⁻²", True),
        ("0.013513", "0.014", True),
        ("0.00125", "0.0013", True),
        ("0.145", "0.15", True),
        ("2.5", "3", True),
        ("-1.5155", "-1.516", True),
        ("-1.5", "1.5", False),
        ("0.9996", "1.00", True),
        ("2302", "2300", False),
        ("1e-9", "0", False),
        ("0", "0.00", True),
    ],
)
def test_a_claim_holds_to_the_digits_written_rounding_half_up(computed, stated, holds):
    results = analyze(f"claim {computed} = {stated}")
    assert results.claims[0].holds is holds
    assert codes(results.diagnostics) == ([] if holds else ["claim-differs"])
    assert results.passes


@pytest.mark.parametrize(
    ("requirement", "holds", "undecided"),
    [
        ("T <= 3e-6", True, False),
        ("T <= 2e-6", False, True),
        ("T <= 1e-7", False, False),
        ("T >= 1e-6", True, False),
        ("T != 2e-6", False, True),
        ("2e-6 != T", False, True),
        ("2e-6 == T", False, True),
        ("4e-6 != T", True, False),
        ("1 - T >= 0.999998", False, True),
        ("2 * T - T <= 3e-6", False, True),
        ("log10(T) < -5", True, False),
        ("T.min_order >= 2", False, True),
    ],
)
def test_under_a_cutoff_a_requirement_must_hold_across_the_bounds(requirement, holds, undecided):
    with patch.object(Figures, "bounds", return_value=Bounds(1e-6, 3e-6)):
        results = analyze(f"{PAIR}require {requirement}", cutoff=1e-10)
    assert (results.passes, "undecided" in codes(results.diagnostics)) == (holds, undecided)
