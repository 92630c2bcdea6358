"""Response curves: the probability of a response at x is F(z), with z = (g(x) - mu) / sigma."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from fdsl.base.signatures import Refusal
from fdsl.base.wording import say

Array = NDArray[np.float64]
# Takes a number to a number, or an array to an array.
Elementwise = Callable[[Any], Any]
Distribution = Literal["normal", "logistic"]
ScaleName = Literal["linear", "log", "log10"]

_SHAPE_FORMULAS = {"normal": "F(z) = Φ(z)", "logistic": "F(z) = {1}/{1 + e^{−z}}"}
_SCALE_FORMULAS = {"linear": "x", "log": "ln~x", "log10": "log_10~x"}


class Shape(NamedTuple):
    """F, which is symmetric: 1 - F(z) is always taken as F(-z), to keep a small one's digits."""

    name: Distribution
    cdf: Elementwise
    log_cdf: Elementwise
    quantile: Elementwise
    # The first derivative of log F, and minus the second.
    derivatives: Callable[[Array], tuple[Array, Array]]
    sd: float

    def information(self, z: Array) -> Array:
        """f² / (F (1 - F)): what one shot at z tells."""
        return self.derivatives(z)[0] * self.derivatives(-z)[0]

    @property
    def title(self) -> str:
        return say(f"assess.shape.{self.name}")

    @property
    def other(self) -> Shape:
        return SHAPES["logistic" if self.name == "normal" else "normal"]


def _normal_derivatives(z: Array) -> tuple[Array, Array]:
    first = math.sqrt(2 / math.pi) / special.erfcx(-z / math.sqrt(2))
    # Far down the tail, first + z is all rounding error; the product tends to 1.
    return first, np.where(z < -1e4, 1.0, first * (first + z))


def _logistic_derivatives(z: Array) -> tuple[Array, Array]:
    first = special.expit(-z)
    return first, first * special.expit(z)


NORMAL = Shape("normal", special.ndtr, special.log_ndtr, special.ndtri, _normal_derivatives, 1.0)
LOGISTIC = Shape(
    "logistic",
    special.expit,
    special.log_expit,
    special.logit,
    _logistic_derivatives,
    math.pi / math.sqrt(3),
)
SHAPES: dict[str, Shape] = {shape.name: shape for shape in (NORMAL, LOGISTIC)}


class Scale(NamedTuple):
    """g, which takes a stimulus x to the scale t on which the curve is F."""

    name: ScaleName
    forward: Elementwise
    back: Elementwise

    @property
    def logarithmic(self) -> bool:
        return self.name != "linear"

    def check(self, argument: str, stimulus: float) -> None:
        if self.logarithmic and stimulus <= 0:
            raise Refusal.of(
                "assess.refused.off-the-log-scale", argument, name=argument, value=stimulus
            )


def _power_of_ten(t: Any) -> Any:
    return np.power(10.0, t)


LINEAR = Scale("linear", np.positive, np.positive)
SCALES = {
    scale.name: scale
    for scale in (LINEAR, Scale("log", np.log, np.exp), Scale("log10", np.log10, _power_of_ten))
}


class Curve(NamedTuple):
    shape: Shape
    scale: Scale
    mu: float
    sigma: float

    def z(self, stimulus: Any) -> Any:
        return (self.scale.forward(stimulus) - self.mu) / self.sigma

    def stimulus(self, z: Any) -> Any:
        return self.scale.back(self.mu + z * self.sigma)

    def response(self, stimulus: Any) -> Any:
        return self.shape.cdf(self.z(stimulus))

    def failure(self, stimulus: Any) -> Any:
        return self.shape.cdf(-self.z(stimulus))

    @property
    def formula(self) -> str:
        shape, scale = _SHAPE_FORMULAS[self.shape.name], _SCALE_FORMULAS[self.scale.name]
        return f"P(x) = F({{g(x) − μ}}/{{σ}}); {shape}; g(x) = {scale}"

    @property
    def location(self) -> tuple[float, float]:
        """A centre and a spread whose ratio is that of the stimuli."""
        return 1.0 if self.scale.logarithmic else self.mu, self.sigma

    def normal_moments(self) -> tuple[float, float]:
        """The mean and standard deviation of a normal threshold, in stimulus units."""
        if not self.scale.logarithmic:
            return self.mu, self.sigma
        to_natural = np.log(self.scale.back(1.0))
        mu, variance = self.mu * to_natural, np.square(self.sigma * to_natural)
        log_sd = mu + variance + np.log(-np.expm1(-variance)) / 2
        return np.exp(mu + variance / 2), np.exp(log_sd)
