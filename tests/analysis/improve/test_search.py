"""The search against every set of actions, on tangled trees where a greedy set can be too big."""

import random
from itertools import product

import numpy as np

import fdsl
from fdsl.analysis.improve import improvements

EVENTS = 6
STATES = np.array(list(product((0, 1), repeat=EVENTS)))
# For each event: how many of its two actions are taken, and what they leave of d1 × d2 = 12.
ANSWERS = np.array([(0, 12), (1, 4), (1, 3), (2, 1)])
CHOICES = ANSWERS[np.array(list(product(range(len(ANSWERS)), repeat=EVENTS)))]
SIZES = CHOICES[:, :, 0].sum(axis=1)


def problem(seed):
    """A model, and the size of the smallest set that meets its requirement, from truth tables."""
    chance = random.Random(seed)
    p1 = [chance.uniform(1, 2) * (0.03 if seed % 2 else 1e-4) for _ in range(EVENTS)]
    terms = [
        {index: seed % 3 > 0 or chance.random() < 0.75 for index in chance.sample(range(EVENTS), 2)}
        for _ in range(6)
    ]
    occurs = [any(all(s[i] == wanted for i, wanted in t.items()) for t in terms) for s in STATES]
    p = (CHOICES[:, :, 1] * p1)[:, None, :]
    exact = np.where(STATES[occurs], p, 1 - p).prod(axis=2).sum(axis=1)
    size = chance.randint(2, 7)
    limit = float(exact[size >= SIZES].min() * chance.choice([1.001, 1.001, 1.001, 0.7]))
    formula = " or ".join(
        " and ".join(f"{'' if wanted else 'not '}x{i}" for i, wanted in t.items()) for t in terms
    )
    events = "".join(
        f"\nevent x{i} = elastic.force(phase = before_arming, P1 = {each})"
        for i, each in enumerate(p1)
    )
    return f"tree T = {formula} {events} require T <= {limit}", min(
        SIZES[exact <= limit], default=None
    )


def test_the_search_finds_the_smallest_set_or_proves_that_there_is_none():
    beaten = impossible = 0
    for seed in range(60):
        text, fewest = problem(seed)
        model = fdsl.loads(text)
        plans, hasty = (
            improvements(model, subjects=0, **each).plans for each in ({}, {"budget": 0})
        )
        assert len(plans) == (fewest != 0)
        for plan, greedy in zip(plans, hasty, strict=True):
            assert plan.proven
            assert (len(plan.actions) if plan.met else None) == fewest, seed
            is_best = (len(greedy.actions) if greedy.met else None) == fewest
            assert is_best or not greedy.proven
            beaten, impossible = beaten + (not is_best), impossible + (not plan.met)
    assert beaten and impossible
