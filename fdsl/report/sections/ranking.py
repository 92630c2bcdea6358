"""The bars that rank a tree's leading failures."""

from __future__ import annotations

import math
from collections.abc import Mapping

from fdsl.analysis.results import Importance
from fdsl.model.types import Model
from fdsl.report.document import Bar, Block, Piece, Ranking
from fdsl.report.sections.event_names import named_event
from fdsl.report.sections.voice import Voice

CHARTED_EVENTS = 12


def ranking(model: Model, ranked: Mapping[str, Importance], voice: Voice) -> list[Block]:
    """The failures with the greatest share; without cut sets, the most critical."""
    charted = [key for key in ranked if model.events[key].is_failure][:CHARTED_EVENTS]
    known = all(ranked[key].fussell_vesely is not None for key in charted)
    measure = "fussell_vesely" if known else "criticality"
    shares = {key: getattr(ranked[key], measure) for key in charted}
    sizes = {key: max(share or 0, 0) for key, share in shares.items()}
    rises = {key: math.log10(min(max(ranked[key].raw or 1, 1), 1e300)) for key in charted}
    if not any(sizes.values()):
        return []

    def row(key: str) -> tuple[Piece, Bar, Bar]:
        share, raw = voice.share(shares[key]), voice.number(ranked[key].raw)
        raw = raw if raw.value is None else raw._replace(text=f"×{raw.text}")
        return (
            named_event(model, key, voice),
            Bar(share._replace(style="number"), sizes[key] / max(sizes.values())),
            Bar(raw, rises[key] / (max(rises.values()) or 1)),
        )

    event, share, rise = (voice.on_page(f"chart.{key}") for key in ("leading", measure, "raw"))
    return [Ranking((event, share, rise), [*map(row, charted)])]
