"""Frequencies, averages and importance of random trees, against a Markov chain of every state."""

import random
from functools import reduce
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm

from tests.helpers import analyze

LIFE = 100
UP, HIDDEN, IN_REPAIR = range(3)


class Part(NamedTuple):
    """An independent component, which fails the `events` when it is in any state but `UP`."""

    events: str
    generator: np.ndarray
    start: list
    tests: tuple = ()


def two_states(events, rate, repair, failed_at_first=0.0):
    generator = np.array([[-rate, rate], [repair, -repair]])
    return Part(events, generator, [1 - failed_at_first, failed_at_first])


def hidden(events, rate, repair, tests):
    generator = np.array([[-rate, rate, 0], [0, 0, 0], [repair, 0, -repair]])
    return Part(events, generator, [1, 0, 0], tuple(tests))


def random_event(name, chance):
    rate, repair = chance.uniform(0.002, 0.02), chance.uniform(0.02, 0.5)
    interval, first = chance.choice([20, 30, 45]), chance.choice([7, 20, 25])
    tests, renewals = range(first, LIFE, interval), range(40, LIFE, 40)
    common = f"rate = {rate}, time = life"
    tested = f"{common}, interval = {interval}, first_test = {first}, repair_rate = {repair}"
    return chance.choice(
        [
            ("0.3", [two_states(name, 0, 0, 0.3)]),
            (f"exponential({common})", [two_states(name, rate, 0)]),
            (
                f"repairable({common}, repair_time = {1 / repair}, on_demand = 0.05)",
                [two_states(name, rate, repair, 0.05)],
            ),
            (f"periodic_test({tested})", [hidden(name, rate, repair, tests)]),
            (
                f"periodic_test({tested}, coverage = 0.7, renewal = 40)",
                [
                    hidden(name, 0.7 * rate, repair, [*tests, *renewals]),
                    hidden(name, 0.3 * rate, repair, renewals),
                ],
            ),
        ][name == "a" :]
    )


def staggered_pair(chance):
    rate, repair = chance.uniform(0.002, 0.02), chance.uniform(0.02, 0.5)
    law = f"periodic_test(rate = {rate}, repair_rate = {repair}, time = life"
    text = f"""
        event a = {law}, interval = 30)
        event b = {law}, interval = 40, first_test = 10)
        common_cause G = beta_factor([a, b], beta = 0.2, split = rate)
    """
    first, second = range(30, LIFE, 30), range(10, LIFE, 40)
    schedules = {"a": (0.8, first), "b": (0.8, second), "ab": (0.2, [*first, *second])}
    return text, [hidden(n, share * rate, repair, at) for n, (share, at) in schedules.items()]


GATES = {
    "({} and {})": lambda x, y: x & y,
    "({} or {})": lambda x, y: x | y,
    "xor({}, {})": lambda x, y: x ^ y,
    "({} and not {})": lambda x, y: x & ~y,
    "atleast(2, {}, {}, {})": lambda x, y, z: (x & y) | (x & z) | (y & z),
}


def random_formula(chance, depth):
    if depth == 0:
        name = chance.choice("abc")
        return name, lambda failed: failed[name]
    form = chance.choice([*GATES])
    inner = [random_formula(chance, chance.randrange(depth)) for _ in range(form.count("{}"))]
    text = form.format(*(each for each, _ in inner))
    return text, lambda failed: GATES[form](*(test(failed) for _, test in inner))


class Chain:
    """`occupancy` is the mean share of the life spent in each state of all the parts together."""

    def __init__(self, parts):
        states = np.array([*product(*(range(len(part.start)) for part in parts))])
        size = len(states)

        def alone(at, matrix):
            others = [np.eye(len(part.start)) for part in parts]
            return reduce(np.kron, [*others[:at], matrix, *others[at + 1 :]])

        self.generator = sum(alone(at, part.generator) for at, part in enumerate(parts))
        self.failed = {
            name: states[:, [name in part.events for part in parts]].any(axis=1) for name in "abc"
        }
        found = np.eye(3)[[UP, IN_REPAIR, IN_REPAIR]]
        accruing = np.block([[self.generator, np.eye(size)], [np.zeros((size, 2 * size))]])
        now, self.occupancy = reduce(np.kron, [part.start for part in parts]), 0
        for start, stop in pairwise(sorted({0, LIFE, *(t for part in parts for t in part.tests)})):
            for at in (at for at, part in enumerate(parts) if start in part.tests):
                now = now @ alone(at, found)
            now, spent = np.split(now @ expm(accruing * (stop - start))[:size], 2)
            self.occupancy = self.occupancy + spent / LIFE
        self.at_the_end = now

    def crossings(self, top):
        """The rate from each state to those in which the top has turned true."""
        return ~top * (self.generator @ top)


@pytest.mark.parametrize("seed", range(25))
def test_a_random_tree_agrees_with_its_chain(seed):
    chance = random.Random(seed)
    text, parts = staggered_pair(chance) if seed % 3 == 0 else ("", [])
    for name in "c" if parts else "abc":
        law, own = random_event(name, chance)
        if len(parts) + len(own) > 4:
            law, own = "exponential(rate = 0.01, time = life)", [two_states(name, 0.01, 0)]
        text, parts = f"{text}\nevent {name} = {law}", parts + own
    formula, rule = random_formula(chance, 3)
    results = analyze(f"""{text}
        let life = {LIFE}
        tree T = xor({formula}, a and b)
        tree Demanded = demand and T
        event demand = initiator(rate = 0.001)
        require T.frequency(over = life) + T.frequency + T.average(over = life) < 9
        require Demanded.frequency(over = life) < 9
    """)
    chain, figures = Chain(parts), results.trees["T"].figures

    def top(**held):
        failed = chain.failed | {n: np.full(len(chain.occupancy), x) for n, x in held.items()}
        return rule(failed) ^ (failed["a"] & failed["b"])

    means = {
        "average(over = life)": lambda truth: chain.occupancy @ truth,
        "frequency(over = life)": lambda truth: chain.occupancy @ chain.crossings(truth),
        "frequency": lambda truth: chain.at_the_end @ chain.crossings(truth),
    }
    for key, mean in means.items():
        whole = mean(top())
        assert figures[key].value == approx(whole, rel=1e-8, abs=1e-14)
        for name, found in figures[key].importance.items():
            if name in chain.failed and whole > 1e-12:
                without, certain = mean(top(**{name: False})), mean(top(**{name: True}))
                assert found.criticality == approx(1 - without / whole, rel=1e-7, abs=1e-9)
                assert found.raw in (None, approx(certain / whole, rel=1e-7, abs=1e-9))
    demanded = results.trees["Demanded"].lead.value
    assert demanded == approx(0.001 * (chain.occupancy @ top()), rel=1e-8, abs=1e-14)
