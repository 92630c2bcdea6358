"""A fitted curve with the evidence for it, and the four confidence bounds that it supports."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Literal, NamedTuple, Self

import numpy as np
from scipy import special

from fdsl.assess.curve import Array, Curve
from fdsl.assess.information import Information
from fdsl.assess.outcome import Caution, remark, warning
from fdsl.assess.ratio import SIMULATED_TESTS, Calibrated, Profile
from fdsl.assess.record import Record
from fdsl.assess.shots import Shots, by_level, is_up_and_down
from fdsl.base.signatures import Refusal
from fdsl.base.wording import say

BoundName = Literal["standard", "wald", "profile", "calibrated"]

_RATIO = "r(q) = √{2(ℓ_max − ℓ(q))}"
BOUND_FORMULAS: dict[BoundName, str] = {
    "standard": "q = μ ± (u·σ + t_{(1 + γ)/2}·√{se_μ^2 + u^2·se_σ^2})",
    "wald": "q = μ ± u·σ ± Φ^{−1}(γ)·se; se^2 = σ^2·[1, ±u]·I^{−1}·[1, ±u]^T",
    "profile": _RATIO + " = Φ^{−1}(γ)",
    "calibrated": _RATIO + " = max(Φ^{−1}(γ), r_γ(q))",
}


class Bound(NamedTuple):
    """A kind of one-sided bound, at a confidence."""

    name: BoundName
    confidence: float
    seed: int = 0

    def said(self, key: str) -> str:
        return say(key, kind=say(f"assess.bound.{self.name}"), percent=100 * self.confidence)


class Fitting(NamedTuple):
    """How `sensitivity` went from its data to its curve."""

    bias: float
    averaged: bool
    background: bool = False
    heterogeneity: bool = False

    @property
    def at_maximum(self) -> bool:
        return self.bias == 1 and not self.averaged


class Heterogeneity(NamedTuple):
    """The factor on the variances, and the degrees of freedom that it was estimated from."""

    factor: float
    degrees: int


@dataclass(frozen=True)
class Estimate:
    """`fitting` is None unless the curve was fitted by likelihood, and `record` if it is stated."""

    parameters: ClassVar[int] = 2

    curve: Curve
    n: int | None = None
    n_effective: int | None = None
    se_mu: float | None = None
    se_sigma: float | None = None
    record: Record | None = None
    groups: tuple[Shots, ...] = field(default=(), compare=False)
    fitting: Fitting | None = None
    step_assumed: bool = False
    heterogeneity: Heterogeneity | None = None

    def __post_init__(self) -> None:
        if not (math.isfinite(self.curve.mu) and 0 < self.curve.sigma < math.inf):
            raise FloatingPointError("the curve is out of range")

    @classmethod
    def from_shots(cls, curve: Curve, record: Record, groups: tuple[Shots, ...]) -> Self:
        n = sum(int(row.trials) for row in record.rows)
        responses = sum(int(row.responses) for row in record.rows)
        return cls(curve, n, min(responses, n - responses), record=record, groups=groups)

    def with_errors(self) -> Self:
        se_mu, se_sigma = (self.curve.sigma * each for each in self.information.errors())
        return replace(self, se_mu=se_mu, se_sigma=se_sigma)

    @property
    def levels(self) -> Shots:
        return by_level(*self.groups)

    @property
    def rows(self) -> Shots:
        return Shots(*map(np.concatenate, zip(*self.groups, strict=True)))

    @property
    def information(self) -> Information:
        return Information.at(self.curve, self.levels)

    @property
    def formula(self) -> str:
        return self.curve.formula

    def chances(self, t: Array) -> tuple[Array, Array]:
        """Of a response and of none, on the scale g."""
        z = (t - self.curve.mu) / self.curve.sigma
        return self.curve.shape.cdf(z), self.curve.shape.cdf(-z)

    def score(self, z: Any) -> Any:
        """F⁻¹ of the probability of a response, where the curve's own z is that given."""
        return z

    @property
    def unit(self) -> str | None:
        return self.record.unit if self.record else None

    @property
    def has_bounds(self) -> bool:
        return self.n_effective is not None

    @property
    def default_bound(self) -> BoundName:
        return "profile" if self.fitting and self.fitting.at_maximum else "standard"

    def is_untested(self, stimulus: float) -> bool:
        """Whether a stimulus is outside the tested levels. A stated curve has none to go by."""
        if self.record is None:
            return False
        tested = [row.stimulus for row in self.record.rows if row.trials]
        return not min(tested) <= stimulus <= max(tested)

    def check_suits(self, bound: BoundName) -> None:
        if bound != "standard" and self.fitting is None:
            raise Refusal.of("assess.refused.bound-needs-data", "bound", bound=bound)
        if bound in ("profile", "calibrated") and self.default_bound != "profile":
            raise Refusal.of("assess.refused.bound-needs-maximum", "bound", bound=bound)
        if bound == "calibrated" and self.heterogeneity:
            one, other = "bound = calibrated", "heterogeneity"
            raise Refusal.of("assess.refused.not-with", "bound", one=one, other=other)

    def upper_stimulus(self, bound: Bound, u: float) -> float:
        """The upper bound on the stimulus at which z = u."""
        return float(self.curve.stimulus(self._highest_quantile(bound, u)))

    def lower_stimulus(self, bound: Bound, u: float) -> float:
        return float(self.curve.stimulus(-self._mirrored()._highest_quantile(bound, -u)))

    def z_limits(self, bound: Bound, z: Array) -> tuple[Array, Array]:
        """The lower and upper bounds on the `score`, where the fitted z are those given."""
        return self._lowest_z(bound, z), -self._mirrored()._lowest_z(bound, -z)

    def cautions_on(self, bound: Bound) -> list[Caution]:
        """What to know about any bound of this kind on this curve."""
        cautions = [warning("assess.assumed-step")] if self.step_assumed else []
        staircase = is_up_and_down(self.groups)
        if bound.name == "calibrated":
            design = "replayed" if staircase else "fixed-levels"
            cautions.append(
                remark(f"assess.remark.{design}", tests=SIMULATED_TESTS, seed=bound.seed)
            )
        elif staircase:
            cautions.append(remark("assess.remark.uncalibrated", bound=bound.name))
        if self.fitting and (self.fitting.background or self.fitting.heterogeneity):
            cautions.append(remark("assess.remark.falls-short"))
        return [*cautions, remark("assess.remark.assumed-shape")]

    def _mirrored(self) -> Estimate:
        groups = tuple(group.mirrored() for group in self.groups)
        return replace(self, curve=self.curve._replace(mu=-self.curve.mu), groups=groups)

    def _highest_quantile(self, bound: Bound, u: float) -> float:
        if bound.name in ("standard", "wald"):
            return u + float(self._half_width(bound, np.array([u]))[0])
        return float(self._ratio(bound).highest_quantile(np.array([u]))[0])

    def _lowest_z(self, bound: Bound, z: Array) -> Array:
        if bound.name in ("standard", "wald"):
            return z - self._half_width(bound, z)
        return self._ratio(bound).lowest_z(z)

    def _half_width(self, bound: Bound, z: Array) -> Array:
        """In sigmas, for the two bounds that are an estimate plus so many standard errors."""
        if bound.name == "wald":
            errors: Array = self.information.quantile_error(z)
            return errors * self._cutoff(bound.confidence)
        assert self.n_effective is not None
        assert self.se_mu is not None and self.se_sigma is not None
        if self.n_effective < 2:
            raise Refusal.of(
                "assess.refused.bound-needs-shots", "confidence", count=self.n_effective
            )
        degrees = min(
            self.n_effective - 1, self.heterogeneity.degrees if self.heterogeneity else math.inf
        )
        student = -special.stdtrit(float(degrees), (1 - bound.confidence) / 2)
        errors = np.hypot(self.se_mu, z * self.se_sigma) / self.curve.sigma
        return errors * float(student)

    def _cutoff(self, confidence: float) -> float:
        if self.heterogeneity is None:
            return float(special.ndtri(confidence))
        factor, degrees = self.heterogeneity
        return math.sqrt(factor) * float(special.stdtrit(degrees, confidence))

    def ratio_cutoff(self, bound: Bound) -> float:
        if bound.confidence <= 0.5:
            raise Refusal.of(
                "assess.refused.bound-needs-confidence", "confidence", bound=bound.name
            )
        return self._cutoff(bound.confidence)

    def _ratio(self, bound: Bound) -> Profile:
        cutoff = self.ratio_cutoff(bound)
        if bound.name == "profile":
            return Profile(self.curve, self.groups, cutoff)
        return Calibrated(self.curve, self.groups, bound.confidence, bound.seed)
