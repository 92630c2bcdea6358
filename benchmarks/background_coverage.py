"""How often 95% bounds hold with `background = true`, and with `heterogeneity = true`.

    python benchmarks/background_coverage.py [--tests 2000]

Thresholds are normal. The bound is the upper one on the point where 99% of them have responded.
For comparison, the same records are fitted without the argument and without the rows at 0.
"""

import argparse
from functools import partial

import numpy as np
from scipy import special

from fdsl.assess import Refusal, counts
from fdsl.assess.curve import LINEAR, NORMAL
from fdsl.assess.estimate import Bound, Fitting
from fdsl.assess.fitting import fitted
from fdsl.assess.ratio import Profile

MEDIAN, U, CONFIDENCE = 10, special.ndtri(0.99), 0.95
TRUTH = MEDIAN + U


def with_background(random, background, trials, controls):
    z = np.linspace(-2, 2, 6)
    chances = background + (1 - background) * np.append(0, special.ndtr(z))
    sizes = np.array([controls, *[trials] * len(z)])
    return np.append(0, MEDIAN + z), sizes, random.binomial(sizes, chances)


def scattered(random, correlation, rows, trials):
    """Each row has a chance of its own, from a beta distribution around the curve."""
    z = np.linspace(-1.5, 1.5, 4).repeat(rows)
    chances = special.ndtr(z)
    if correlation:
        weight = 1 / correlation - 1
        chances = random.beta(weight * chances, weight * (1 - chances))
    return MEDIAN + z, np.full(len(z), trials), random.binomial(trials, chances)


DESIGNS = {
    "background": {
        f"6 levels of {trials}, {controls} at 0, c = {c}": partial(
            with_background, background=c, trials=trials, controls=controls
        )
        for c, trials, controls in ((0.02, 20, 20), (0.15, 20, 20), (0.15, 20, 0), (0.15, 100, 100))
    },
    "heterogeneity": {
        f"4 levels, {rows} rows of {trials} each, correlation {rho}": partial(
            scattered, correlation=rho, rows=rows, trials=trials
        )
        for rho, rows, trials in (
            (0, 4, 25),
            (0.05, 4, 25),
            (0.2, 4, 25),
            (0.2, 2, 25),
            (0.2, 10, 25),
        )
    },
}


def holds(record, **arguments):
    """For `profile` and `wald`. One likelihood ratio at the truth saves searching for the bound."""
    estimate = fitted(record, NORMAL, LINEAR, Fitting(bias=1, averaged=False, **arguments))
    cutoff, q = estimate.ratio_cutoff(Bound("profile", CONFIDENCE)), estimate.curve.z(TRUTH)
    if estimate.fitting.background:
        rejected = estimate.root_at(np.array([q]), U)[0] > cutoff
    else:
        rejected = Profile(estimate.curve, estimate.groups, cutoff).exceeds_cutoff(q, U)[0]
    return q <= U or not rejected, estimate.upper_stimulus(Bound("wald", CONFIDENCE), U) >= TRUTH


def coverage(argument, simulate, tests):
    """Refused tests are left out, and an infinite bound holds."""
    random, rows = np.random.default_rng(1), []
    for _ in range(tests):
        columns = np.array(simulate(random))
        try:
            both = holds(counts(*columns), **{argument: True})
            rows.append([*both, holds(counts(*columns[:, columns[0] > 0]))[0]])
        except Refusal:
            continue
    return *np.mean(rows, axis=0), 1 - len(rows) / tests


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--tests", type=int, default=2000)
    tests = parser.parse_args().tests
    np.seterr(all="ignore")
    print("| argument | test | profile | wald | profile, without the argument | refused |")
    for argument, designs in DESIGNS.items():
        for name, simulate in designs.items():
            found = " | ".join(f"{100 * x:.1f}" for x in coverage(argument, simulate, tests))
            print(f"| {argument} | {name} | {found} |", flush=True)


if __name__ == "__main__":
    main()
