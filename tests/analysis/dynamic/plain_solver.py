"""Dynamic fault trees solved step by step, from the meaning of each gate, without fdsl."""

import math
import random
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.integrate import solve_ivp


class Tree(NamedTuple):
    """`events`: name → (rate, dormancy, chance at the start). `gates`: name → (kind, inputs).

    The gates stand after their inputs, and the last is the top. `triggers` are (trigger,
    dependants, chance), and `rules` are ("seq" or "mutex", inputs).
    """

    events: dict
    gates: dict
    triggers: list
    rules: list

    def galileo(self):
        lines = [f"toplevel {list(self.gates)[-1]}"]
        lines += [f"{name} {kind} {' '.join(own)}" for name, (kind, own) in self.gates.items()]
        for at, (trigger, dependants, chance) in enumerate(self.triggers):
            kind = "fdep" if chance == 1 else f"pdep={chance}"
            lines.append(f"D{at} {kind} {trigger} {' '.join(dependants)}")
        lines += [f"R{at} {kind} {' '.join(own)}" for at, (kind, own) in enumerate(self.rules)]
        for name, (rate, dormancy, chance) in self.events.items():
            lines.append(
                f"{name} {f'prob={chance}' if chance else f'lambda={rate}'} dorm={dormancy}"
            )
        return "".join(f"{line};\n" for line in lines)


def random_tree(seed):
    dice = random.Random(seed)

    def event():
        name, chance = f"e{len(events)}", 0.4 * (dice.random() < 0.08)
        rate = 0 if chance else dice.choice([0, 0.5, 1, 1, 1, 1, 2])
        events[name] = rate, dice.choice([0, 0.5, 0.5, 1]), chance
        return name

    def gate(kind, inputs):
        gates[f"G{len(gates)}"] = kind, inputs
        return f"G{len(gates) - 1}"

    def module():
        if dice.random() < 0.75:
            return event()
        return gate(dice.choice(["and", "or", "wsp", "pand"]), [event(), event()])

    events, gates, free = {}, {}, []
    if dice.random() < 0.6:
        spares = [module() for _ in range(dice.choice([1, 1, 2]))]
        for _ in range(dice.choice([1, 2, 2, 3]) if len(events) < 4 else 1):
            first = module() if len(events) < 4 else event()
            free.append(gate("wsp", [first, *dice.sample(spares, dice.randint(1, len(spares)))]))
    free += [event() for _ in range(max(dice.randint(3, 6) - len(events), 2 - len(free)))]
    unused = list(free)
    for _ in range(dice.randint(0, 3)):
        inputs = dice.sample(free, dice.randint(2, min(len(free), 3)))
        free.append(gate(dice.choice(["and", "or", "vot2", "pand", "pand", "por"]), inputs))
        unused = [each for each in unused if each not in inputs] + free[-1:]
    gate(dice.choice(["and", "or", "or", "pand", "vot2"][: 5 if unused[1:] else 4]), unused)
    names = [*events, *gates]
    triggers = [
        (
            dice.choice(names),
            dice.sample(list(events), dice.randint(1, 2)),
            dice.choice([1, 1, 0.3]),
        )
        for _ in range(dice.choice([0, 0, 1, 1, 2]))
    ]
    rules = [
        (dice.choice(["seq", "seq", "mutex"]), dice.sample(names, dice.randint(2, 3)))
        for _ in range(dice.choice([0, 0, 0, 1, 1, 2]))
    ]
    return Tree(events, gates, triggers, rules)


class State(NamedTuple):
    failed: frozenset = frozenset()
    dead: frozenset = frozenset()
    current: tuple = ()
    used: frozenset = frozenset()
    active: frozenset = frozenset()
    tried: frozenset = frozenset()
    acting: frozenset = frozenset()


class PlainSolver:
    def __init__(self, tree):
        self.tree, self.top = tree, list(tree.gates)[-1]
        self.spares = [name for name, (kind, _) in tree.gates.items() if kind == "wsp"]
        starts = [(None, [name], p) for name, (*_, p) in tree.events.items() if p]
        self.triggers = [*tree.triggers, *starts]
        self.modules = {h: self.module(h) for gate in self.spares for h in tree.gates[gate][1]}
        asleep = set().union(*(each for each in self.modules.values() if self.top not in each))
        firsts = [tree.gates[gate][1][0] for gate in self.spares]
        awake = frozenset({*tree.events, *tree.gates} - asleep)
        self.start = self.woken(State(current=tuple(firsts), used=frozenset(firsts), active=awake))
        self.moves = cache(self.moves)

    def module(self, head):
        members = {head}
        for _ in self.tree.gates:
            for name, (kind, inputs) in self.tree.gates.items():
                if kind != "wsp" and members & {name, *inputs}:
                    members |= {name, *inputs}
        return members

    def woken(self, state):
        active = set(state.active)
        for _ in self.spares:
            for gate, current in zip(self.spares, state.current, strict=True):
                if gate in active and gate not in state.failed:
                    active |= self.modules[current]
        return state._replace(active=frozenset(active))

    def step(self, state, event):
        failed, dead, used = {*state.failed, event}, set(state.dead), set(state.used)
        current = dict(zip(self.spares, state.current, strict=True))
        for name, (kind, inputs) in self.tree.gates.items():
            down = [each in failed for each in inputs]
            if name in failed or name in dead:
                continue
            if kind == "wsp":
                fails = current[name] in failed
                later = inputs[inputs.index(current[name]) + 1 :]
                free = [each for each in later if each not in failed and each not in used]
                if fails and free:
                    current[name], fails = free[0], False
                    used.add(free[0])
            elif kind == "pand":
                fails = all(down)
                dead |= {name} if down != sorted(down, reverse=True) else set()
            elif kind == "por":
                fails = down[0]
                dead |= {name} if any(down) and not fails else set()
            else:
                fails = sum(down) >= {"and": len(down), "or": 1, "vot2": 2}[kind]
            failed |= {name} if fails else set()
        for kind, inputs in self.tree.rules:
            down = [each in failed for each in inputs]
            if sum(down) > 1 if kind == "mutex" else down != sorted(down, reverse=True):
                return None
        after = State(frozenset(failed), frozenset(dead), tuple(current.values()), frozenset(used))
        return self.woken(
            after._replace(active=state.active, tried=state.tried, acting=state.acting)
        )

    def moves(self, state):
        """The kind of the state, and its moves: (weight, next state, what fails by itself)."""
        if self.top in state.failed:
            return "failed", []
        for at, (trigger, dependants, chance) in enumerate(self.triggers):
            if at not in state.tried and (trigger is None or trigger in state.failed):
                no = state._replace(tried=state.tried | {at})
                name = dependants[0] if trigger is None else f"probability[D{at}]"
                yes = chance, no._replace(acting=no.acting | {at}), name if chance < 1 else None
                return "toss", [yes, (1 - chance, no, None)] if chance < 1 else [yes]
        pending = {each for at in state.acting for each in self.triggers[at][1]} - state.failed
        if options := [(1, to, None) for each in sorted(pending) if (to := self.step(state, each))]:
            return "choice", options
        found = []
        for name, (rate, dormancy, _) in self.tree.events.items():
            now = rate if name in state.active else rate * dormancy
            if now and name not in state.failed and (after := self.step(state, name)):
                found.append((now, after, name))
        return "wait", found

    def states(self):
        """Each after all that it leads to."""
        order = {}

        def visit(state):
            if state not in order:
                for _, after, _ in self.moves(state)[1]:
                    visit(after)
                order[state] = len(order)

        visit(self.start)
        return order

    def probability(self, time, pick):
        order = self.states()
        flow, instants = np.zeros((len(order), len(order))), []
        for state, at in order.items():
            kind, moves = self.moves(state)
            if kind in ("toss", "choice"):
                instants.append((at, kind, [(weight, order[to]) for weight, to, _ in moves]))
            for rate, after, _ in moves if kind == "wait" else ():
                flow[at, order[after]] += rate
                flow[at, at] -= rate

        def resolved(values):
            values = values.tolist()
            for at, kind, moves in instants:
                values[at] = (sum if kind == "toss" else pick)([w * values[to] for w, to in moves])
            return values

        ends = np.array([float(self.top in state.failed) for state in order])
        accuracy = {"method": "DOP853", "rtol": 1e-10, "atol": 1e-14}
        found = solve_ivp(lambda _, values: flow @ resolved(values), (0, time), ends, **accuracy)
        return resolved(found.y[:, -1])[-1]

    def mean_time(self, pick):
        means = {}
        for state in self.states():
            kind, moves = self.moves(state)
            later = [weight * means[after] for weight, after, _ in moves]
            if kind == "wait":
                means[state] = (1 + sum(later)) / sum(m[0] for m in moves) if moves else math.inf
            else:
                means[state] = pick(later) if kind == "choice" else sum(later)
        return means[self.start]

    def cut_sets(self):
        needs = {}
        for state in self.states():
            kind, moves = self.moves(state)
            sets = {each | {by} - {None} for _, after, by in moves for each in needs[after]}
            least = {each for each in sets if not any(other < each for other in sets)}
            needs[state] = {frozenset()} if kind == "failed" else least
        return needs[self.start]
