"""How often the 95% bound of `distribution = either` on the 0.999 point holds, under both shapes.

    python benchmarks/either_coverage.py [--tests 2000]

The tests are 50-shot staircases that step one standard deviation. Fails below 94%.
"""

import argparse
import sys

import numpy as np
from bound_coverage import CONFIDENCE, DESIGNS, RELIABILITY, reaches

from fdsl.assess import Refusal
from fdsl.assess.curve import LINEAR, LOGISTIC, NORMAL
from fdsl.assess.estimate import Fitting
from fdsl.assess.fitting import fitted
from fdsl.assess.ratio import Calibrated

GOAL = 0.94


def holds(record, shape, truth, seed):
    estimate = fitted(record, shape, LINEAR, Fitting(bias=1, averaged=False))
    u = float(shape.quantile(RELIABILITY))
    calibrated = Calibrated(estimate.curve, estimate.groups, CONFIDENCE, seed)
    distance = estimate.curve.z(truth) - u
    # A calibrated bound is never below the profile one, which saves most of the simulating.
    within_profile = not calibrated.exceeds_cutoff(np.array([u + distance]), np.array([u]))[0]
    return within_profile or reaches(calibrated, distance, u)


def coverage(design, tests):
    simulate, truth = DESIGNS[design]
    random, held = np.random.default_rng(1), []
    while len(held) < tests:
        record = simulate(random)
        try:
            held.append(any(holds(record, shape, truth, len(held)) for shape in (LOGISTIC, NORMAL)))
        except Refusal:
            continue
    return np.mean(held)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--tests", type=int, default=2000)
    tests = parser.parse_args().tests
    np.seterr(all="ignore")
    shares = {"normal": coverage("up-and-down", tests), "logistic": coverage("logistic", tests)}
    for truth, share in shares.items():
        print(f"| {truth} | {100 * share:.1f} |")
    return int(min(shares.values()) < GOAL)


if __name__ == "__main__":
    sys.exit(main())
