"""Parameters with units, in and out."""

import math

import pytest

import fdsl
from tests.formats.openpsa.helpers import (
    event,
    fault_tree,
    gate,
    needs_scram,
    parameter,
    scram_probabilities,
    xml,
)
from tests.helpers import codes, run

PARAMETERS = {
    "hourly": ("$1e-6", "hours-1"),
    "yearly": ("$0.01", "years-1"),
    "fit": ("$100", "fit"),
    "hours": ("$500", "hours"),
    "years": ("$10", "years"),
    "by_hand": ("<mul>{years}$8760</mul>", "hours"),
    "inverse": ("<div>$1 {years}</div>", "years-1"),
}
NAMES = {name: f'<parameter name="{name}"/>' for name in PARAMETERS}
NAMES["mission"] = "<system-mission-time/>"


def written(value, folder):
    used = [name for name in PARAMETERS if f"{{{name}}}" in value]
    used += ["years"] * any("{years}" in PARAMETERS[name][0] for name in used)
    lets = [parameter(n, PARAMETERS[n][0], f'unit="{PARAMETERS[n][1]}"') for n in set(used)]
    content = fault_tree(gate("T", "@a") + event("a", value) + "".join(sorted(lets)))
    file = folder / "m.xml"
    file.write_text(xml(content.format(**NAMES)))
    return file


def solved(file):
    results = fdsl.analyze(fdsl.load(file))
    return results.trees["T"].probability.exact, codes(results.diagnostics)


@pytest.mark.parametrize(
    ("arguments", "hazard", "warnings"),
    [
        ("{yearly}{years}", 0.1, []),
        ("{yearly}{hours}", 5 / 8760, []),
        ("{yearly}{mission}", 0.01, []),
        ("{fit}{years}", 0.00876, []),
        ("<mul>$0.5 {fit}</mul>{hours}", 2.5e-5, []),
        ("{inverse}{mission}", 0.1, []),
        ("{hourly}$100", 1e-4, ["assumed-hours"]),
        ("{yearly}$10", 0.1, ["units-ignored"]),
        ("$0.01 {years}", 0.1, ["units-ignored"]),
        ("<mul>{fit}$1e-9</mul>{hours}", 5e-5, ["units-ignored"]),
        ("<div>{yearly}$8760</div>{mission}", 0.01, ["units-ignored"]),
        ("{hourly}{by_hand}", 0.0876, ["units-ignored"]),
    ],
)
def test_units_are_converted_unless_a_plain_number_leaves_doubt(
    arguments, hazard, warnings, tmp_path
):
    file, text = written(f"<exponential>{arguments}</exponential>", tmp_path), tmp_path / "m.fdsl"
    expected = pytest.approx(-math.expm1(-hazard))
    assert solved(file) == (expected, warnings)
    assert run("convert", file, "-o", text).status == 0
    assert solved(text)[0] == expected


def test_a_rate_times_a_plain_time_keeps_its_figure(tmp_path):
    file = written("<mul>{hourly}$100</mul>", tmp_path)
    assert solved(file) == (pytest.approx(1e-4), ["units-ignored"])


@pytest.mark.parametrize("value", ["{hourly}", "<exponential>{hours}{years}</exponential>"])
def test_a_quantity_of_the_wrong_kind_is_refused(value, tmp_path):
    assert "wrong-unit" in run("check", written(value, tmp_path)).err


@pytest.fixture
def exported(tmp_path):
    text, file = tmp_path / "m.fdsl", tmp_path / "m.xml"
    text.write_text("""
        let mission = 2 years
        let r = lognormal(median = 200 FIT, error_factor = 3)
        tree T = a or b
        event a = exponential(rate = r, time = mission)
        event b = repairable(rate = 0.2/year, repair_time = 3 days, time = mission)
    """)
    assert run("convert", text, "-o", file).status == 0
    return file, solved(text)[0]


def test_an_export_reads_back_the_same_with_no_warning(exported):
    file, expected = exported
    assert solved(file) == (pytest.approx(expected), [])


@needs_scram
def test_an_export_is_in_hours_for_a_tool_that_converts_nothing(exported):
    file, expected = exported
    assert scram_probabilities(file) == {"T": pytest.approx(expected, rel=1e-5)}


@pytest.mark.parametrize(
    ("name", "time", "rate"), [("h", "hours", "hours-1"), ("year", "years", "years-1")]
)
def test_a_parameter_that_is_called_like_a_unit_does_not_divide_a_rate(name, time, rate, tmp_path):
    law = f'<exponential><parameter name="lam"/><parameter name="{name}"/></exponential>'
    lets = parameter("lam", "$1e-3", f'unit="{rate}"') + parameter(name, "$100", f'unit="{time}"')
    (file := tmp_path / "m.xml").write_text(
        xml(fault_tree(gate("T", "@a") + event("a", law) + lets))
    )
    run("convert", file, "-o", text := tmp_path / "m.fdsl")
    found = fdsl.analyze(fdsl.load(text)).trees["T"].probability.exact
    assert found == pytest.approx(-math.expm1(-0.1))


def test_a_unit_that_only_a_reference_states_is_the_parameters(tmp_path):
    def with_references(*units):
        uses = "".join(f'<parameter name="rate" unit="{unit}"/>' for unit in units)
        value = f"<exponential><add>{uses}</add><system-mission-time/></exponential>"
        content = gate("T", "@a") + event("a", value) + parameter("rate", "$0.05")
        (tmp_path / "m.xml").write_text(xml(fault_tree(content)))
        return tmp_path / "m.xml"

    assert solved(with_references("years-1", "years-1")) == (pytest.approx(-math.expm1(-0.1)), [])
    assert "invalid-mef" in run("check", with_references("years-1", "fit")).err
