"""How often each 95% bound on the 0.999 point holds, over simulated go/no-go tests.

    python benchmarks/bound_coverage.py [--tests 4000] [--design NAME]

Fails unless the calibrated bound holds in 93% of the 50-shot up-and-down tests with a step of
sigma. Thresholds have a mean of 0 and a standard deviation of 1. Refused tests are left out.
The share of infinite bounds is taken from every fifth test.
"""

import argparse
import math
import sys
from functools import partial

import numpy as np
from scipy import special

from fdsl.assess import Refusal, counts, sensitivity, up_and_down
from fdsl.assess.estimate import Bound
from fdsl.assess.ratio import Calibrated

RELIABILITY, CONFIDENCE, GOAL = 0.999, 0.95, 0.93
COLUMNS = ("Dixon-Mood", "standard", "wald", "profile", "calibrated", "calibrated infinite")
LOGISTIC_SCALE = math.sqrt(3) / math.pi


def staircase(random, shots=50, step=1.0, logistic=False, in_order=True):
    thresholds = (
        random.logistic(0, LOGISTIC_SCALE, shots) if logistic else random.normal(size=shots)
    )
    first, rung, rows = random.uniform(-1, 1), 0, []
    for threshold in thresholds:
        stimulus = first + rung * step
        rows.append((stimulus, int(stimulus > threshold)))
        rung += -1 if stimulus > threshold else 1
    stimuli, outcomes = zip(*(rows if in_order else sorted(rows)), strict=True)
    return counts(stimuli, response=outcomes)


def fixed_levels(random):
    stimuli = np.linspace(-1.5, 1.5, 5) + random.uniform(-0.5, 0.5)
    return counts(stimuli, [10] * 5, random.binomial(10, special.ndtr(stimuli)))


NORMAL_POINT = special.ndtri(RELIABILITY)
DESIGNS = {
    "up-and-down": (staircase, NORMAL_POINT),
    "half-step": (partial(staircase, step=0.5), NORMAL_POINT),
    "long-step": (partial(staircase, step=1.5), NORMAL_POINT),
    "20-shots": (partial(staircase, shots=20), NORMAL_POINT),
    "order-lost": (partial(staircase, in_order=False), NORMAL_POINT),
    "fixed-levels": (fixed_levels, NORMAL_POINT),
    "logistic": (partial(staircase, logistic=True), LOGISTIC_SCALE * special.logit(RELIABILITY)),
}


def verdicts(record, truth, seed):
    """For each column, whether this test counts towards it."""
    estimate = sensitivity(record).estimate

    def upper(name, of=estimate):
        return of.upper_stimulus(Bound(name, CONFIDENCE, seed), NORMAL_POINT)

    profile = upper("profile")
    calibrated = Calibrated(estimate.curve, estimate.groups, CONFIDENCE, seed)
    distance = estimate.curve.z(truth) - NORMAL_POINT
    return (
        upper("standard", up_and_down(record).estimate) >= truth,
        upper("standard") >= truth,
        upper("wald") >= truth,
        profile >= truth,
        # A calibrated bound is never below the profile one, which saves most of the simulating.
        profile >= truth or reaches(calibrated, distance),
        reaches(calibrated, math.inf) if seed % 5 == 0 else math.nan,
    )


def reaches(calibrated, distance, u=NORMAL_POINT):
    """Whether the bound lies this far above the estimate. Its search stops once that is known."""
    for kept, rejected in calibrated.brackets_above(u):
        if not kept < distance <= rejected:
            break
    return distance <= rejected


def coverage(design, tests):
    """The share of `tests` usable tests in each column, and the share of all that were refused."""
    simulate, truth = DESIGNS[design]
    random, rows, refused = np.random.default_rng(1), [], 0
    while len(rows) < tests:
        try:
            rows.append(verdicts(simulate(random), truth, seed=len(rows)))
        except Refusal:
            refused += 1
    return dict(zip(COLUMNS, np.nanmean(rows, axis=0), strict=True)), refused / (refused + tests)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--tests", type=int, default=4000)
    parser.add_argument("--design", choices=DESIGNS, action="append")
    options = parser.parse_args()
    print(f"| design | {' | '.join(COLUMNS)} | refused |")
    np.seterr(all="ignore")
    missed = False
    for design in options.design or DESIGNS:
        shares, refused = coverage(design, options.tests)
        if design == "fixed-levels":
            shares["Dixon-Mood"] = math.nan
        cells = ("" if math.isnan(x) else f"{100 * x:.1f}" for x in (*shares.values(), refused))
        print(f"| {design} | {' | '.join(cells)} |", flush=True)
        missed |= design == "up-and-down" and shares["calibrated"] < GOAL
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
