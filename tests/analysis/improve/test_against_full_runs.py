"""Whatever `improve` states is checked by editing the text and running the whole model again."""

import random
import re
from itertools import combinations

import pytest
from pytest import approx

import fdsl
from fdsl.analysis.improve import improvements

MODES = {
    "elastic.force": {"d1": ("treated", "untreated"), "d2": ("listed", "unlisted")},
    "fit.engagement_short": {"c1": ("tested", "untested")},
    "pyrotechnic.nonelectric_self_fire": {"a1": ("tested", "untested"), "a2": ("fixed", "movable")},
}
FORMULAS = (
    "{} or {}",
    "{} and {}",
    "{} or {}",
    "atleast(2, {}, {}, {})",
    "{} and not {}",
    "xor({}, {})",
)
REQUIREMENTS = (
    "T.exact <= {}",
    "T.exact <= {}",
    "{} > T.first_term",
    "T.mcub <= {}",
    "T + G <= 2 * {}",
    "1 - T.exact >= 1 - {}",
    "T / (G + 1) <= {}",
)


def event(name, chance):
    mode = chance.choice(list(MODES))
    answers = {key: chance.choice([*pair, pair[1], None, "k"]) for key, pair in MODES[mode].items()}
    given = "".join(f", {key} = {answer}" for key, answer in answers.items() if answer)
    p1 = chance.choice(["2e-2", "5e-3", "1e-3", "3e-5"])
    return f"event {name} = {mode}(phase = before_arming, P1 = {p1}{given})"


def random_model(seed):
    """It has copies, a group, a coefficient that a case changes, and at times negation."""
    chance = random.Random(seed)

    def formula(*names):
        shapes = FORMULAS[: 6 if seed % 3 == 0 else 4]
        return f"({chance.choice(shapes).format(*chance.sample(names, 3))})"

    lines = [
        f"let k = {chance.choice([1, 2, 2.5])}  case Hard {{ k = 3 }}",
        f"tree T = {formula('G', 'a', 'A')} {chance.choice(['and', 'or'])}",
        formula("G", "b", "B"),
        f"gate G = {formula('a', 'b', 'c', 'A')}",
        "gate A = copy(C)  gate B = copy(C)",
        "common_cause X = beta_factor([A.x, B.x], beta = 0.1)" * (seed % 2),
        "tree C = x {",
        event("x", chance),
        "}",
        *(event(name, chance) for name in "abc"),
    ]
    return "\n".join(lines) + "\n"


def with_actions(text, actions):
    """The edits made on the lines that the actions name."""
    lines = text.split("\n")
    for action in actions:
        for edit in action.edits:
            line, answer = lines[edit.span.line - 1], f"{action.coefficient} = {action.answer}"
            lines[edit.span.line - 1] = (
                line.replace("P1 =", f"{answer}, P1 =")
                if edit.assumed
                else re.sub(rf"{action.coefficient} = \w+", answer, line)
            )
    return "\n".join(lines)


def full_run(text, trees=None):
    return fdsl.analyze(fdsl.loads(text), trees=trees, importance=False, cut_sets=False)


def subsets(actions):
    return (each for size in range(len(actions) + 1) for each in combinations(actions, size))


@pytest.mark.parametrize("seed", range(30))
def test_each_stated_effect_equals_a_full_run_with_that_edit(seed):
    text = random_model(seed)
    for name, tree in improvements(fdsl.loads(text), subjects=0).trees.items():
        now = full_run(text, [name]).trees[name].probability.exact
        for effect in (*tree.actions, *tree.harmful):
            after = (
                full_run(with_actions(text, [effect.action]), [name]).trees[name].probability.exact
            )
            assert effect.exact == approx(after, rel=1e-12, abs=0)
            assert effect.change == approx(after - now, rel=1e-9, abs=1e-14 * now)
        figures = [each.exact for each in tree.actions]
        assert figures == sorted(figures)
        assert all(each <= now for each in figures)
        all_taken = with_actions(text, [each.action for each in tree.actions])
        assert tree.with_all == approx(
            full_run(all_taken).trees[name].probability.exact, rel=1e-12, abs=0
        )


@pytest.mark.parametrize(
    "seed", [*range(14), *(pytest.param(n, marks=pytest.mark.slow) for n in range(14, 70))]
)
def test_a_plan_is_as_small_as_trying_every_set_finds(seed):
    chance, text = random.Random(seed), random_model(seed)
    now = full_run(text).trees["T"].probability.exact
    limit = now * chance.choice([0.7, 0.4, 0.2, 0.1, 0.03])
    text += f"require {REQUIREMENTS[seed % len(REQUIREMENTS)].format(limit)}"
    every = improvements(fdsl.loads(f"{text} require T + G + C < 0"), subjects=0).plans[-1].actions
    fewest = next((s for s in subsets(every) if full_run(with_actions(text, s), []).passes), None)
    plans = improvements(fdsl.loads(text), subjects=0).plans
    assert len(plans) == (fewest != ())
    for plan in plans:
        assert plan.proven
        assert plan.met == (fewest is not None)
        after = full_run(with_actions(text, plan.actions), [])
        assert after.passes == plan.met
        assert not plan.met or len(plan.actions) == len(fewest)
        for verdict in plan.verdicts:
            [result] = (after.cases[verdict.case] if verdict.case else after).requirements
            assert (verdict.after.value, verdict.after.limit) == approx(
                (result.value, result.limit), rel=1e-12, abs=0
            )
