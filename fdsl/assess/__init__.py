"""The statistics of test data. The methods are imported, with scipy, when one is first used."""

import sys
from typing import TYPE_CHECKING

from fdsl.assess.record import Record, Row, counts
from fdsl.base.signatures import Refusal

if TYPE_CHECKING:
    from fdsl.assess.methods.boltzmann import boltzmann
    from fdsl.assess.methods.demonstration import binomial, max_entropy, success_run
    from fdsl.assess.methods.environment import environment_coefficient
    from fdsl.assess.methods.k_factor import k_factor
    from fdsl.assess.methods.margin import margin
    from fdsl.assess.methods.run_down import run_down
    from fdsl.assess.methods.sensitivity import sensitivity
    from fdsl.assess.methods.up_and_down import up_and_down
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from fdsl.assess.methods import METHODS

        return getattr(sys.modules[METHODS[name].function.__module__], name)

    def __dir__():
        return __all__


__all__ = [
    "Record",
    "Refusal",
    "Row",
    "binomial",
    "boltzmann",
    "counts",
    "environment_coefficient",
    "k_factor",
    "margin",
    "max_entropy",
    "run_down",
    "sensitivity",
    "success_run",
    "up_and_down",
]
