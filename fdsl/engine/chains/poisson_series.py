"""How far the Poisson series of uniformisation must run."""

import math

MOST_JUMPS = 700
"""The greatest mean of a Poisson series whose first weight, e⁻ˣ, is still a normal float."""
MOST_SQUARED_STATES = 2000
"""Past this, squaring the matrix of one jump is no alternative to the series."""


def series_length(jumps: float, depth: int) -> int:
    """Past this, a Poisson tail is under 1e-16 of the weight at which a state is first reached."""
    return depth + int(jumps + 8.5 * math.sqrt(jumps)) + (12 if jumps > 0.01 else 7)
