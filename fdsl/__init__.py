"""A compiler for fault trees and reliability assessments.

model = fdsl.load("arming.fdsl")
fdsl.analyze(model).trees["T11"].probability.exact
"""

from typing import TYPE_CHECKING

from fdsl.version import VERSION as __version__

if TYPE_CHECKING:
    from fdsl import assess
    from fdsl.api import analyze, diff, improve, load, loads, sweep
    from fdsl.api.results import Results, TreeResult
    from fdsl.api.reviews import Comparison, Improvements
    from fdsl.api.sweeps import Sweep
    from fdsl.base.diagnostics import Diagnostic, ModelError
    from fdsl.base.signatures import Refusal
    from fdsl.model import Model

__all__ = [
    "Comparison",
    "Diagnostic",
    "Improvements",
    "Model",
    "ModelError",
    "Refusal",
    "Results",
    "Sweep",
    "TreeResult",
    "__version__",
    "analyze",
    "assess",
    "diff",
    "improve",
    "load",
    "loads",
    "sweep",
]

_HOMES = {
    "Comparison": "api.reviews",
    "Improvements": "api.reviews",
    "Results": "api.results",
    "Sweep": "api.sweeps",
    "TreeResult": "api.results",
    "Diagnostic": "base.diagnostics",
    "ModelError": "base.diagnostics",
    "Model": "model",
    "Refusal": "base.signatures",
}

if not TYPE_CHECKING:

    def __getattr__(name):
        """Each name is imported on first use, so that a command pays only for what it needs."""
        from importlib import import_module

        if name not in __all__:
            raise AttributeError(f"module 'fdsl' has no attribute {name!r}")
        if name == "assess":
            return import_module("fdsl.assess")
        return getattr(import_module(f"fdsl.{_HOMES.get(name, 'api')}"), name)

    def __dir__():
        return __all__
