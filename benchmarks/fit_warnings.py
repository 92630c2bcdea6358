"""How often each warning about a fit is given on sound records. Fails above 7%.

    python benchmarks/fit_warnings.py [--tests 1500]

The last column is how often `fit_p_value` is below 0.05, which no warning follows.
"""

import argparse
import sys
from functools import partial

import numpy as np
from bound_coverage import staircase
from scipy import special

from fdsl.assess import Refusal, counts, sensitivity

CODES, GOAL = ("poor-fit", "overdispersed", "ceiling"), 0.07


def rows_of(random, stimuli, trials, response=special.ndtr):
    return counts(stimuli, [trials] * len(stimuli), random.binomial(trials, response(stimuli)))


def single_shots(random):
    return rows_of(random, random.uniform(-5, 5, 120), 1, special.expit)


DESIGNS = {
    "120 single shots, logistic": (single_shots, "logistic"),
    "12 levels of 5, logistic": (
        partial(rows_of, stimuli=np.linspace(-5, 5, 12), trials=5, response=special.expit),
        "logistic",
    ),
    "Up-and-down, 50 shots": (staircase, "normal"),
    "7 levels of 20": (partial(rows_of, stimuli=np.linspace(-2.5, 2.5, 7), trials=20), "normal"),
    "4 levels, 4 rows of 25 each": (
        partial(rows_of, stimuli=np.linspace(-1.3, 1.3, 4).repeat(4), trials=25),
        "normal",
    ),
    "6 levels, 3 rows of 4 each": (
        partial(rows_of, stimuli=np.linspace(-2, 2, 6).repeat(3), trials=4),
        "normal",
    ),
}


def shares(simulate, distribution, tests):
    random, rows = np.random.default_rng(1), []
    while len(rows) < tests:
        try:
            fit = sensitivity(simulate(random), distribution=distribution)
        except Refusal:
            continue
        given = {each.code for each in fit.cautions}
        rows.append([*(code in given for code in CODES), (fit.fit_p_value or 0) < 0.05])
    return np.mean(rows, axis=0)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--tests", type=int, default=1500)
    tests, worst = parser.parse_args().tests, 0
    print(f"| record | {' | '.join(CODES)} | fit_p_value |")
    for name, design in DESIGNS.items():
        found = shares(*design, tests)
        print(f"| {name} | {' | '.join(f'{100 * x:.1f}' for x in found)} |", flush=True)
        worst = max(worst, *found[:-1])
    return int(worst > GOAL)


if __name__ == "__main__":
    sys.exit(main())
