"""The ids of the parts of the page, to which its text and its pictures link."""

import re


def anchor(kind: str, name: str) -> str:
    """An id that is the name's own, and safe in a URL."""
    return f"{kind}-{spelt(name)}"


def spelt(name: str) -> str:
    return re.sub(r"[^\w.]", lambda found: f"-{ord(found[0]):x}-", name)
