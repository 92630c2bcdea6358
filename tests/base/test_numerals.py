import pytest

from fdsl.base import numerals
from fdsl.base.numerals import shortest, significant, told_apart


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (6.7644e-9, "6.76e-9"),
        (1e-5, "1.00e-5"),
        (0.013443, "0.0134"),
        (2302, "2302"),
        (0.9999992, "0.9999992"),
        (9.996e-3, "0.0100"),
        (float("inf"), "∞"),
    ],
)
def test_a_figure_shows_its_precision_and_never_rounds_to_certainty(value, shown):
    assert significant(value) == shown


@pytest.mark.parametrize(("value", "shown"), [(2e-5 * 3, "6e-5"), (0.25, "0.25"), (8760.0, "8760")])
def test_an_input_is_shown_as_it_would_be_typed(value, shown):
    assert shortest(value) == shown


@pytest.mark.parametrize(
    ("value", "limit", "shown"),
    [
        (1.0001e-6, 1e-6, "1.0001e-6"),
        (2.0001, 2, "2.0001"),
        (1.0004e-6, 1.0004e-6, "1.0004e-6"),
        (1e-2 * 1e-4, 1e-6, "1.00e-6"),
    ],
)
def test_a_value_looks_like_its_limit_only_when_it_is(value, limit, shown):
    assert told_apart(value, limit) == shown


@pytest.mark.parametrize(
    ("unlike", "shown"), [(None, ("0.123", "0.124")), (0.124, ("0.123", "0.1236"))]
)
def test_bounds_are_rounded_outwards_but_never_onto_a_limit(unlike, shown):
    assert numerals.outwards(0.12349, 0.12351, 3, unlike) == shown


@pytest.mark.parametrize(("value", "shown"), [(0.123456, "0.123456"), (1 / 3, "0.3333")])
def test_a_short_input_is_printed_whole_and_a_long_one_with_a_spare_digit(value, shown):
    assert numerals.given(value) == shown


def test_a_reliability_keeps_the_digits_of_its_distance_from_one():
    assert numerals.chance(1 - 1.234e-5) == "0.9999877"
