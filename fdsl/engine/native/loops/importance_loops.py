"""The pass down a diagram that conditions each module on each of its inputs."""

from __future__ import annotations

from fdsl.engine.native.buffers import Floats, Ints

# What `sums` holds for each level.
TRUE_IF_TRUE, FALSE_IF_TRUE, TRUE_IF_FALSE, FALSE_IF_FALSE, GAP, GAP_SIZE, GAP_TERMS = range(7)
FIELDS = 7
_SPLITTER = 2.0**27 + 1


def condition(
    start: int,
    stop: int,
    inputs: Ints,
    level: Ints,
    high: Ints,
    low: Ints,
    true: Floats,
    false: Floats,
    ends: Ints,
    levels: int,
    reach: Floats,
    sums: Floats,
    skipped: Floats,
) -> None:
    """Hand down the probability of reaching each node, and add up what passes each level."""
    for node in range(stop - 1, start - 1, -1):
        weight = reach[node]
        here, then, otherwise = level[node], high[node], low[node]
        at = FIELDS * here
        sums[at + TRUE_IF_TRUE] += weight * true[then]
        sums[at + FALSE_IF_TRUE] += weight * false[then]
        sums[at + TRUE_IF_FALSE] += weight * true[otherwise]
        sums[at + FALSE_IF_FALSE] += weight * false[otherwise]
        trues, falses = true[then] + true[otherwise], false[then] + false[otherwise]
        gap = true[then] - true[otherwise] if trues < falses else false[otherwise] - false[then]
        sums[at + GAP] += weight * gap
        sums[at + GAP_SIZE] += weight * abs(gap)
        sums[at + GAP_TERMS] += weight * min(trues, falses)
        test = inputs[here]
        for child, flow in ((then, weight * true[test]), (otherwise, weight * false[test])):
            reach[child] += flow
            below = level[child] if child > 1 else ends[here]
            if below > here + 1:
                _add_over(
                    levels + here + 1,
                    levels + below,
                    flow * true[child],
                    flow * false[child],
                    skipped,
                )


def _add_over(left: int, right: int, true: float, false: float, tree: Floats) -> None:
    """Add to a range of a segment tree. Running sums would need a subtraction at its end."""
    while left < right:
        if left & 1:
            tree[2 * left] += true
            tree[2 * left + 1] += false
            left += 1
        if right & 1:
            right -= 1
            tree[2 * right] += true
            tree[2 * right + 1] += false
        left >>= 1
        right >>= 1


def push_to_leaves(start: int, stop: int, tree: Floats) -> None:
    for place in range(start, stop):
        tree[2 * place] += tree[place & ~1]
        tree[2 * place + 1] += tree[place | 1]


def add_up_gaps_closely(
    start: int,
    stop: int,
    inputs: Ints,
    level: Ints,
    high: Ints,
    low: Ints,
    true: Floats,
    false: Floats,
    reach: Floats,
    pairs: Floats,
    sums: Floats,
) -> None:
    """The gaps again, to 32 digits: `pairs` holds true and false, each as a sum of two floats."""
    for node in range(start, stop):
        here, then, otherwise = level[node], high[node], low[node]
        p, q = true[inputs[here]], false[inputs[here]]
        usual, rare = (otherwise, then) if p <= q else (then, otherwise)
        true_gap = _move_towards(4 * usual, 4 * rare, min(p, q), 4 * node, pairs)
        false_gap = _move_towards(4 * usual + 2, 4 * rare + 2, min(p, q), 4 * node + 2, pairs)
        is_small = true[then] + true[otherwise] < false[then] + false[otherwise]
        gap = reach[node] * (true_gap if is_small else -false_gap)
        sums[FIELDS * here + GAP] += gap if p <= q else -gap
        sums[FIELDS * here + GAP_SIZE] += abs(gap)


def _move_towards(base: int, other: int, share: float, target: int, pairs: Floats) -> float:
    """Set `target` to `base` plus a share of the gap up to `other`, and return that gap."""
    gap, gap_error = _exact_sum(pairs[other], -pairs[base])
    gap, gap_error = _exact_sum(gap, gap_error + (pairs[other + 1] - pairs[base + 1]))
    step, step_error = _exact_product(share, gap)
    total, error = _exact_sum(pairs[base], step)
    error += pairs[base + 1] + step_error + share * gap_error
    pairs[target], pairs[target + 1] = _exact_sum(total, error)
    return gap


def _exact_sum(a: float, b: float) -> tuple[float, float]:
    """The rounded sum, and what the rounding lost (Knuth)."""
    total = a + b
    b_part = total - a
    return total, (a - (total - b_part)) + (b - b_part)


def _exact_product(a: float, b: float) -> tuple[float, float]:
    """The rounded product, and what the rounding lost (Dekker)."""
    a_head, b_head = _SPLITTER * a - (_SPLITTER * a - a), _SPLITTER * b - (_SPLITTER * b - b)
    a_tail, b_tail = a - a_head, b - b_head
    product = a * b
    lost = a_head * b_head - product + a_head * b_tail + a_tail * b_head + a_tail * b_tail
    return product, lost
