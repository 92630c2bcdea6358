"""Time laws and distributions. Each works on one number, or on a numpy array of samples."""

from fdsl.laws import distributions, observed_failures, time_laws
from fdsl.laws.registry import LAWS

__all__ = ["LAWS", "distributions", "observed_failures", "time_laws"]
