"""MEF's words beside ours, and the attributes that carry the rest. Export reads these too."""

from __future__ import annotations

from fdsl.base.units import HOURS, PER_HOUR, RATE, TIME, Unit

MISSION_TIME = "mission_time"
MISSION_HOURS = 8760
UNITS = ("bool", "int", "float", "hours", "hours-1", "years", "years-1", "fit", "demands")
TIME_UNITS = {
    "hours": HOURS,
    "hours-1": PER_HOUR,
    "years": Unit("years", TIME, times=8760),
    "years-1": Unit("/year", RATE, over=8760),
    "fit": Unit("FIT", RATE, over=10**9),
}

OPERATORS = {"add": "+", "sub": "-", "mul": "*", "div": "/", "pow": "^"}
COMPARISONS = {"eq": "==", "df": "!=", "lt": "<", "gt": ">", "leq": "<=", "geq": ">="}
FUNCTIONS_OF_ONE = {
    name: "ln" if name == "log" else name
    for name in (
        *("abs", "acos", "asin", "atan", "cos", "sin", "tan", "cosh", "sinh", "tanh"),
        *("exp", "log", "log10", "sqrt", "ceil", "floor"),
    )
}
FUNCTIONS_OF_MANY = ("min", "max", "mean")

# Each element with our law, and its arguments in MEF's order for each number of them.
LAWS: dict[str, tuple[str, tuple[tuple[str, ...], ...]]] = {
    "exponential": ("exponential", (("rate", "time"),)),
    "GLM": ("repairable", (("on_demand", "rate", "repair_rate", "time"),)),
    "Weibull": ("weibull", (("scale", "shape", "shift", "time"),)),
    "periodic-test": (
        "periodic_test",
        (
            ("rate", "interval", "first_test", "time"),
            ("rate", "repair_rate", "interval", "first_test", "time"),
        ),
    ),
    "uniform-deviate": ("uniform", (("low", "high"),)),
    "normal-deviate": ("gaussian", (("mean", "sd"),)),
    "lognormal-deviate": ("lognormal", (("mu", "sigma"), ("mean", "error_factor", "level"))),
    "gamma-deviate": ("gamma", (("shape", "scale"),)),
    "beta-deviate": ("beta", (("a", "b"),)),
}

GROUP_MODELS = {
    "beta-factor": "beta_factor",
    "MGL": "mgl",
    "alpha-factor": "alpha_factor",
    "phi-factor": "phi_factor",
}

LEAST_POSITIVE = 1e-300
"""The bound that export puts under a value which SCRAM wants above 0."""

OURS = "fdsl-"
"""Starts the name of each attribute that carries something MEF has no element for."""


def member_prefix(member: str) -> str:
    """A group's members have no definitions of their own, so their attributes stand on it."""
    return f"{OURS}member-{member}-"
