"""What a model is: its types, its terms, and its kinds of gate."""

from fdsl.model.types import Assessment, Event, Gate, Model

__all__ = ["Assessment", "Event", "Gate", "Model"]
