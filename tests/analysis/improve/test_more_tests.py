"""Plans of further tests, for requirements on a confidence bound."""

import math

import pytest
from pytest import approx
from scipy import stats

import fdsl
from tests.analysis.test_confidence_bounds import SERIES, system
from tests.helpers import analyze


def required(limit, arguments="0.9"):
    return f"\nrequire T.upper({arguments}) <= {limit}"


def plan(text):
    (found,) = fdsl.improve(fdsl.loads(text)).test_plans
    return found


def counts(tests):
    return {each.record.name: each.tests for each in tests}


def success_run(limit):
    return math.ceil(math.log(0.1) / math.log1p(-limit))


def test_a_series_without_failures_needs_the_success_run_on_each_part():
    found = plan(system("a or b or c", a=(0, 100), b=(0, 200), c=(0, 900)) + required(0.005))
    assert counts(found.tests) == {"a": success_run(0.005) - 100, "b": success_run(0.005) - 200}
    assert found.met and found.trimmed and found.alone == ()


def test_a_pair_is_tested_evenly_and_either_part_alone_would_do():
    found = plan(system("a and b", a=(0, 100), b=(0, 60)) + required(1e-5))
    each = math.log(0.1) / math.log1p(-math.sqrt(1e-5)) / 2
    assert 160 + sum(counts(found.tests).values()) == approx(2 * each, abs=2)
    assert counts(found.alone).keys() == {"a", "b"}
    assert (
        "Testing one part alone"
        in fdsl.improve(
            fdsl.loads(system("a and b", a=(0, 100), b=(0, 60)) + required(1e-5))
        ).to_markdown()
    )


@pytest.mark.parametrize(
    "arguments", [pytest.param("0.9", marks=pytest.mark.slow), "0.9, lindstrom_madden"]
)
def test_the_tests_are_enough_and_none_can_be_spared(arguments):
    requirement = required(0.015, arguments)
    more = counts(plan(system("a or b or c or d", **SERIES) + requirement).tests)

    def holds(added):
        records = {name: (f, n + added.get(name, 0)) for name, (f, n) in SERIES.items()}
        return analyze(system("a or b or c or d", **records) + requirement).passes

    assert holds(more)
    assert not any(holds(more | {name: count - 1}) for name, count in more.items())


def test_a_shared_exposure_is_extended_for_the_worst_case():
    text = """let mission = 100 h  case Long { mission = 200 h }
        tree Part = x { event x = observed(failures = 1, exposure = 1 year, time = mission) }
        tree T = A and B { gate A = copy(Part)  gate B = copy(Part) }"""
    found = fdsl.improve(fdsl.loads(text + required(1e-4)))
    needed = stats.gamma.ppf(0.9, 2) * 200 / -math.log1p(-0.01) - 8760
    (tests,) = found.to_dict()["test_plans"][0]["tests"]
    assert (tests["record"], tests["more_exposure"]) == ("Part.x", 100 * math.ceil(needed / 100))
    assert [each.case for each in found.test_plans[0].verdicts] == [None, "Long"]


def test_no_tests_make_up_for_an_event_without_a_record():
    found = plan(system("a or b", a=(0, 100)) + "event b = 0.01" + required(0.005))
    assert not found.met and found.tests == ()
    assert found.verdicts[0].after.value == approx(0.01)


def test_other_requirements_have_no_such_plan():
    text = system("a", a=(5, 100)) + "require T <= 0.01" + required(0.5)
    assert fdsl.improve(fdsl.loads(text)).test_plans == ()
