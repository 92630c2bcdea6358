"""Boolean work on integers: simplify, decision diagrams, probability and cut sets."""

from fdsl.engine.bdd.conditionals import Conditional
from fdsl.engine.bdd.diagram import Chances
from fdsl.engine.boolean_logic import Logic
from fdsl.engine.sets.family import Family
from fdsl.engine.solution import Solution, cut_set_changes, node_probabilities, solve

__all__ = [
    "Chances",
    "Conditional",
    "Family",
    "Logic",
    "Solution",
    "cut_set_changes",
    "node_probabilities",
    "solve",
]
