"""The statistics of test data. A method is imported, with scipy, when it is first used."""

from importlib import import_module
from typing import TYPE_CHECKING

from fdsl.assess.life_record import LifeRecord as LifeRecord
from fdsl.assess.life_record import lives as lives
from fdsl.assess.methods import METHODS
from fdsl.assess.record import Record as Record
from fdsl.assess.record import Row as Row
from fdsl.assess.record import counts as counts
from fdsl.base.signatures import Refusal as Refusal

if TYPE_CHECKING:  # These lines serve type checkers alone: a method works without one.
    from fdsl.assess.methods.acceptance import acceptance as acceptance
    from fdsl.assess.methods.binomial import binomial as binomial
    from fdsl.assess.methods.boltzmann import boltzmann as boltzmann
    from fdsl.assess.methods.environment_coefficient import (
        environment_coefficient as environment_coefficient,
    )
    from fdsl.assess.methods.k_factor import k_factor as k_factor
    from fdsl.assess.methods.life import life as life
    from fdsl.assess.methods.margin import margin as margin
    from fdsl.assess.methods.max_entropy import max_entropy as max_entropy
    from fdsl.assess.methods.rate import rate as rate
    from fdsl.assess.methods.run_down import run_down as run_down
    from fdsl.assess.methods.sensitivity import sensitivity as sensitivity
    from fdsl.assess.methods.success_run import success_run as success_run
    from fdsl.assess.methods.up_and_down import up_and_down as up_and_down
    from fdsl.assess.system.cut_set_bound import observed as observed
    from fdsl.assess.system.cut_set_bound import upper as upper
else:
    _OF_SYSTEMS = ("observed", "upper")

    def __getattr__(name):
        if name == "__all__":
            return __dir__()
        if name in _OF_SYSTEMS:
            return getattr(import_module(f"{__name__}.system.cut_set_bound"), name)
        if name not in METHODS:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.methods.{name}"), name)

    def __dir__():
        return sorted(
            ["LifeRecord", "Record", "Refusal", "Row", "counts", "lives", *METHODS, *_OF_SYSTEMS]
        )
