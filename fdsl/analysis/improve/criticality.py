"""About what share of any figure each event accounts for. It only guides a search."""

from __future__ import annotations

from fdsl.analysis.figures import Figures
from fdsl.model.terms import Figure


def criticalities(figures: Figures, figure: Figure) -> dict[str, float]:
    solver, gate = figures.solver, figure.gate
    if figures.model.is_dynamic(gate):
        from fdsl.analysis.dynamic.dynamic_importance import elasticities, importances

        exact = solver.exact(gate)
        outside = importances(solver, gate, exact).items()
        shares = {name: each.criticality or 0.0 for name, each in outside}
        return shares | elasticities(solver, gate, exact) if exact else shares
    if figure.kind.timed:
        from fdsl.analysis.time.explanation import Explanation

        found = Explanation(figures.timed.measure(figure)).importance(False)
        return {name: each.criticality or 0.0 for name, each in found.items()}
    solution, chances = solver.solution(gate), solver.chances
    whole = solution.probability(chances) or 1.0
    return {
        solver.names[index]: chances.true[index] * given.birnbaum / whole
        for index, given in solution.conditionals(chances).items()
    }
