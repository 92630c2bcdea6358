"""How often the 90% lower bound of `life` holds, and how the time of a fit grows with its rows.

    python benchmarks/life_coverage.py [--tests 4000]

A figure is the lowest over Weibull and lognormal lives and the 0.1, 1, 10 and 50% points. Refused
tests are left out. Fails if `adjusted` holds under 89% of the time in a design with three or more
failures, or if 100,000 rows take over 15 times as long as 10,000.
"""

import argparse
import sys
import time
from functools import partial

import numpy as np

from fdsl.assess import life, lives
from fdsl.assess.life_likelihood import LOGNORMAL, WEIBULL, Ages, Likelihood, Sample, allowed_drop

CONFIDENCE, GOAL, MOST_GROWTH = 0.9, 0.89, 15
POINTS = (0.001, 0.01, 0.1, 0.5)


def censored(y, end):
    """Each row of log lives, watched until its `end`."""
    failed = y <= end
    width, none = failed.sum(axis=1).max(), np.empty((len(y), 0))
    exact = Ages(np.minimum(y, end)[:, :width], 1.0 * failed[:, :width])
    working = Ages(end, 1.0 * (~failed).sum(axis=1, keepdims=True))
    return Sample(exact, working, Ages(none, none), Ages(none, none, none))


def log_lives(random, family, tests, units):
    return np.sort(family.quantile(random.random((tests, units))), axis=1)


def until(random, family, tests, units, failures):
    y = log_lives(random, family, tests, units)
    return censored(y, y[:, [failures - 1]])


def timed(random, family, tests):
    return censored(log_lives(random, family, tests, 50), np.full((tests, 1), family.quantile(0.9)))


def inspected(random, family, tests):
    shares = np.array([0.02, 0.05, 0.1, 0.2, 0.35])
    y, none = np.tile(family.quantile(1 - shares), (tests, 1)), np.empty((tests, 0))
    failed = 1.0 * random.binomial(20, shares, y.shape)
    return Sample(Ages(none, none), Ages(y, 20 - failed), Ages(y, failed), Ages(none, none, none))


# The simulation, whether sigma is stated, and whether the goal applies.
DESIGNS = {
    "20 units, until 2 failures": (partial(until, units=20, failures=2), False, False),
    "Until 3": (partial(until, units=20, failures=3), False, True),
    "Until 5": (partial(until, units=20, failures=5), False, True),
    "10 units, all failed": (partial(until, units=10, failures=10), False, True),
    "50 units, timed, 5 failures expected": (timed, False, True),
    "20 inspected at each of 5 ages": (inspected, False, True),
    "20 units, until 3, true shape stated": (partial(until, units=20, failures=3), True, True),
}


def coverages(sample, family, is_stated):
    """For `profile` and `adjusted`, the lowest share held over the points."""
    failures = sample.exact.units.sum(axis=1) + sample.found_failed.units.sum(axis=1)
    usable = (failures >= 2) & np.less(*sample.overlap()) & sample.worsens_with_age()
    sample = Sample(*(Ages(*(None if x is None else x[usable] for x in ages)) for ages in sample))
    likelihood = Likelihood(family, sample, 1.0 if is_stated else None)
    points = [np.array([family.quantile(1 - point)]) for point in POINTS]
    for adjusted in (False, True):
        drop = allowed_drop(
            CONFIDENCE, failures[usable], adjusted=adjusted, sigma_is_fixed=is_stated
        )
        # The true line is z = y.
        yield min(np.mean(likelihood.lowest_y(z, drop) <= z) for z in points)


def seconds(rows):
    random = np.random.default_rng(1)
    lifetimes, watched = 1000 * random.weibull(1.5, rows), random.uniform(1, 2000, rows)
    start = time.process_time()
    data = lives(time=np.minimum(lifetimes, watched), failed=lifetimes <= watched)
    life(data, at=100, reliability=0.9, confidence=CONFIDENCE)
    return time.process_time() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--tests", type=int, default=4000)
    tests, random, missed = parser.parse_args().tests, np.random.default_rng(1), False
    np.seterr(all="ignore")
    print("| test | profile | adjusted |")
    for name, (simulate, is_stated, has_goal) in DESIGNS.items():
        found = [
            [*coverages(simulate(random, family, tests), family, is_stated)]
            for family in (WEIBULL, LOGNORMAL)
        ]
        profile, adjusted = np.min(found, axis=0)
        print(f"| {name} | {100 * profile:.1f} | {100 * adjusted:.1f} |", flush=True)
        missed |= has_goal and adjusted < GOAL
    small, large = (min(seconds(rows) for _ in range(3)) for rows in (10_000, 100_000))
    print(f"10,000 rows: {small:.2f} s; 100,000 rows: {large:.2f} s; ratio {large / small:.1f}")
    return int(missed or large / small > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
