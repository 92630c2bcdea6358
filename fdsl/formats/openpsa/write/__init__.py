"""A model as an Open-PSA file that SCRAM accepts, with what MEF lacks carried in attributes."""

from fdsl.formats.openpsa.write.document import Exported, export

__all__ = ["Exported", "export"]
