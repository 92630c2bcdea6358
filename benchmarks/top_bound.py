"""How often the 90% bound on a top event holds, and what it costs on 500 records.

    python benchmarks/top_bound.py [coverage] [cost]

Coverage is summed over every outcome of the tests, up to a total of failures past which an outcome
counts as a miss. Fails if it is under 89% anywhere, or if a report with the bound takes over 20
times the CPU time of one without.
"""

import itertools
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy import stats

from fdsl.assess import observed, upper

CONFIDENCE, GOAL, MOST_COST = 0.9, 0.89, 20
TRUE_VALUES, LEFT_OUT, RECORDS = 4000, 1e-3, 500
SYSTEMS = {
    "series of 4": ("a b c d", (300, 200, 150, 500), 12),
    "parallel of 3": ("abc", (50, 100, 200), 20),
    "2 of 3": ("ab ac bc", (100, 150, 60), 20),
    "series-parallel": ("a bc", (400, 40, 60), 20),
    "bridge": ("ab cd aed ceb", (60, 100, 150, 80, 40), 10),
}
"""The cut sets, each part's trials, and the most failures that are enumerated."""


def exact(cut_sets, p):
    """By the truth table, for a row of probabilities of each true value."""
    total = 0.0
    for state in itertools.product((False, True), repeat=p.shape[1]):
        failed = set(itertools.compress("abcde", state))
        if any(failed.issuperset(each) for each in cut_sets):
            total += np.where(state, p, 1 - p).prod(axis=1)
    return total


def lowest_coverage(cut_sets, trials, most):
    counts = itertools.product(range(most + 1), repeat=len(trials))
    outcomes = np.array([each for each in counts if sum(each) <= most])

    def bound(failures):
        records = (observed(trials=n, failures=f) for n, f in zip(trials, failures, strict=True))
        return upper(cut_sets, dict(zip("abcde", records, strict=False)), confidence=CONFIDENCE)

    bounds = np.array([bound(each).value for each in outcomes.tolist()])
    # The failures to be expected are spread over the parts evenly, and very unevenly.
    draw = np.random.default_rng(0)
    spreads = [draw.dirichlet([each] * len(trials), TRUE_VALUES // 4) for each in (0.1, 0.5, 2, 20)]
    greatest = stats.gamma.ppf(LEFT_OUT, most + 1)
    expected = draw.uniform(0.5, greatest, (TRUE_VALUES, 1)) * np.concatenate(spreads)
    truths = np.maximum(expected, 1e-12) / trials
    lowest, parts = 1.0, np.arange(len(trials))
    for p, top in zip(truths, exact(cut_sets, truths), strict=True):
        chances = stats.binom.pmf(np.arange(most + 1)[:, None], trials, p)
        lowest = min(lowest, chances[outcomes, parts].prod(axis=1)[bounds >= top].sum())
    return lowest, len(outcomes), greatest


def coverage():
    for name, (cut_sets, trials, most) in SYSTEMS.items():
        lowest, outcomes, greatest = lowest_coverage(cut_sets.split(), trials, most)
        print(
            f"{name:16} {lowest:.1%}  {outcomes} outcomes, up to {greatest:.1f} failures expected"
        )
        yield lowest >= GOAL


def large_trees():
    draw, names = random.Random(0), [f"e{at}" for at in range(RECORDS)]

    def grouped(form, size):
        groups = (names[at : at + size] for at in range(0, RECORDS, size))
        return " or ".join(form.format(*each) for each in groups)

    mixed = [(draw.choice([0, 0, 0, 1, 2]), draw.randrange(500, 5000)) for _ in names]
    yield "series", " or ".join(names), mixed
    yield "series, near ties", " or ".join(names), [(0, 1000 + at) for at in range(RECORDS)]
    yield "pairs", grouped("{} and {}", 2), mixed
    yield "votes", grouped("atleast(3, {}, {}, {}, {}, {})", 5), mixed
    yield "overlapping", " or ".join(f"{a} and {b}" for a, b in itertools.pairwise(names)), mixed


def seconds_to_report(file):
    start = os.times()
    subprocess.run([sys.executable, "-m", "fdsl", "report", file], capture_output=True, check=True)
    return sum(os.times()[2:4]) - sum(start[2:4])


def cost():
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "large.fdsl")
        for name, logic, records in large_trees():
            events = (
                f"event e{at} = observed(trials = {n}, failures = {f})"
                for at, (f, n) in enumerate(records)
            )
            text, seconds = "\n".join([f"tree T = {logic}", *events]), []
            for requirement in ("", f"require T.upper(confidence = {CONFIDENCE}) <= 1"):
                file.write_text(f"{text}\n{requirement}\n")
                seconds.append(min(seconds_to_report(file) for _ in range(2)))
            plain, bounded = seconds
            print(f"{name:18} {plain:.2f} s plain, {bounded:.2f} s bounded: ×{bounded / plain:.1f}")
            yield bounded <= MOST_COST * plain


if __name__ == "__main__":
    chosen = [each for each in (coverage, cost) if each.__name__ in sys.argv or not sys.argv[1:]]
    verdicts = [met for each in chosen for met in each()]
    sys.exit(0 if verdicts and all(verdicts) else 1)
