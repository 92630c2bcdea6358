"""A dynamic gate's probability as a `let` runs from 0 to its value."""

from __future__ import annotations

from typing import Any

import numpy as np

from fdsl.analysis.dynamic.dynamic_columns import dynamic_probabilities
from fdsl.analysis.time.measures import Probabilities
from fdsl.analysis.time.timeline import Timeline


class DynamicProbabilities(Probabilities):
    """It has no `node`, so only `at` and `summary` serve."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline

    def at(self, times: Any, occurs: bool = True) -> Any:
        timeline, found = self.timeline, []
        for chunk in timeline.chunks(len(times)):
            timeline.states(times[chunk])  # It refuses what goes wrong while the time runs.
            found.append(dynamic_probabilities(timeline.block(times[chunk]), timeline.gate, occurs))
        return np.concatenate(found)
