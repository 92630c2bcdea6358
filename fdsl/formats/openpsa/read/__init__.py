"""The Open-PSA Model Exchange Format (MEF), read into the same statements as text."""

from fdsl.formats.openpsa.read.reader import read

__all__ = ["read"]
