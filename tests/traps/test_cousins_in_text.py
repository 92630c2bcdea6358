"""Models of the kinds of the traps, in which a number means something else than it seems to."""

import pytest

import fdsl

EITHER = "tree T = a or b\nevent a = {}\nevent b = {}\nshow T.frequency"


def codes(text):
    try:
        return [each.code for each in fdsl.analyze(fdsl.loads(text)).diagnostics]
    except fdsl.ModelError as fault:
        return [each.code for each in fault.diagnostics]


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        ("initiator(rate = 0.1)", "initiator(rate = 0.1/year)", ["missing-unit"]),
        ("initiator(rate = 1e-6)", "initiator(rate = 1e-5/h)", ["assumed-hours"]),
        ("exponential(rate = 1e-6, time = 9)", "initiator(rate = 1/year)", ["assumed-hours"]),
        (
            "exponential(rate = 1e-3, time = 1)",
            "exponential(rate = 1e-3/year, time = 1 year)",
            ["missing-unit"],
        ),
        ("initiator(rate = 0.1)", "initiator(rate = 0.2)", []),
        ("initiator(rate = 1e-6/h)", "initiator(rate = 0.2/year)", []),
    ],
)
def test_a_frequency_takes_no_plain_rate_for_hourly_in_silence(a, b, expected):
    assert codes(EITHER.format(a, b)) == expected


def test_a_probability_may_mix_laws_with_and_without_units():
    laws = "exponential(rate = 1e-3, time = 1)", "exponential(rate = 1e-3/year, time = 1 year)"
    assert codes(EITHER.format(*laws).removesuffix(".frequency")) == []


def test_a_plain_mission_cannot_stand_beside_a_life_in_years():
    text = """let life = 1 year  let flight = 4
        tree T = a  event a = exponential(rate = 1e-6/h, time = life)
        show T.per_mission(length = flight, over = life)"""
    assert codes(text) == ["missing-unit"]
    assert codes(text.replace("length = flight", "length = 4")) == ["assumed-hours"]


@pytest.mark.parametrize("limit", ["10^-3 %", "1 * 10^-3%", "1×10^-3 %", "1×10⁻³%"])
def test_a_per_cent_sign_after_a_power_of_ten_is_that_of_the_whole(limit):
    assert fdsl.loads(f"let limit = {limit}").lets["limit"].value == pytest.approx(1e-5)


@pytest.mark.parametrize(
    "rate",
    ["r / hours", "r / 365 / 24", "r / (365 * 24)", "r / 8766", "(2 FIT) * 10^-9"],
)
def test_a_conversion_by_hand_is_seen_however_it_is_written(rate):
    text = f"""let r = 0.01/year  let hours = 8760
        tree T = a  event a = exponential(rate = {rate}, time = 1 year)"""
    assert codes(text) == ["converted-twice"]


def test_many_empty_copies_get_one_warning():
    text = "event s = 1e-3  tree V = s  tree T = atleast(1, copy(V, 12))"
    assert codes(text) == ["empty-copy"]
