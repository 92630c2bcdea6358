"""Random trees, and what a cut set must light in them, worked out from truth tables alone."""

import random
from functools import cache
from itertools import combinations, product

EVENTS = [f"e{index}" for index in range(7)]
# How it is written, how many inputs it may have, and when it occurs.
KINDS = {
    "and": (None, (2, 3), all),
    "or": (None, (2, 4), any),
    "not": ("not {}", (1, 1), lambda inputs: not inputs[0]),
    "atleast": ("atleast(2, {})", (3, 4), lambda inputs: sum(inputs) >= 2),
    "cardinality": ("cardinality(1, 2, {})", (3, 4), lambda inputs: sum(inputs) in (1, 2)),
    "xor": ("xor({})", (2, 3), lambda inputs: sum(inputs) % 2 == 1),
    "nand": ("nand({})", (2, 3), lambda inputs: not all(inputs)),
    "nor": ("nor({})", (2, 2), lambda inputs: not any(inputs)),
    "iff": ("iff({})", (2, 2), lambda inputs: inputs[0] == inputs[1]),
    "imply": ("imply({})", (2, 2), lambda inputs: inputs[1] or not inputs[0]),
    "inhibit": ("inhibit({})", (2, 2), all),
}


def random_model(seed, sizes=(3, 6, 10, 30)):
    """Its text, and each gate's kind and inputs. Later trees use the gates of earlier ones."""
    chance, gates = random.Random(seed), {}

    def grow(name, budget):
        kind = chance.choice([*KINDS, *["and", "or"] * 4])
        budgets = [0] * chance.randint(*KINDS[kind][1])
        for _ in range(budget):
            budgets[chance.randrange(len(budgets))] += 1
        inputs = []
        for each in budgets:
            known = [*gates] if gates and chance.random() < 0.25 else EVENTS
            unused = [other for other in known if other not in inputs] or EVENTS[-1:]
            inputs.append(grow(next(names), each - 1) if each else chance.choice(unused))
        gates[name] = kind, inputs
        return name

    def written(name):
        kind, inputs = gates[name]
        form = KINDS[kind][0]
        return form.format(", ".join(inputs)) if form else f" {kind} ".join(inputs)

    lines = [f"event {each} = 0.1" for each in EVENTS]
    for number, size in enumerate(sizes):
        tree = f"T{number}"
        own = [f"{tree}.G{index}" for index in range(size)]
        names = iter(own)
        grow(tree, size)
        inner = "\n".join(f"gate {each.partition('.')[2]} = {written(each)}" for each in own)
        lines.append(f"tree {tree} = {written(tree)} {{\n{inner}\n}}")
    return "\n".join(lines), gates


@cache
def deciding_inputs(kind, values):
    """The places in the least sets of inputs whose values settle the gate, whatever the rest do."""
    occurs, places = KINDS[kind][2], range(len(values))
    table = [*product((False, True), repeat=len(values))]
    least = []
    for size in range(len(values) + 1):
        for chosen in map(set, combinations(places, size)):
            rows = (row for row in table if all(row[at] == values[at] for at in chosen))
            settles = all(occurs(row) == occurs(values) for row in rows)
            if settles and not any(each <= chosen for each in least):
                least.append(chosen)
    return set().union(*least)


def paths(gates, top, happened):
    """The names, and the connectors as (gate, place), from the events that happened to the top."""

    @cache
    def value(name):
        if name not in gates:
            return name in happened
        kind, inputs = gates[name]
        return KINDS[kind][2]([*map(value, inputs)])

    @cache
    def connectors(name):
        if name not in gates:
            return frozenset()
        kind, inputs = gates[name]
        found = set()
        for place in deciding_inputs(kind, tuple(map(value, inputs))):
            if inputs[place] in happened or connectors(inputs[place]):
                found |= {(name, place), *connectors(inputs[place])}
        return frozenset(found)

    assert value(top)
    return {top, *(gates[gate][1][place] for gate, place in connectors(top))}, connectors(top)
