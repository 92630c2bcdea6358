"""Where the tests find their models, and the reference data that is not ours to ship."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
MODELS = ROOT / "models"
REFERENCE = Path(os.environ.get("FDSL_REFERENCE_DATA", ROOT.parent / "shared"))
GAS_LEAK = (MODELS / "gas_leak.fdsl").read_text("utf-8").partition("\nclaim ")[0]
"""The example of an event tree, without its claims."""


def reference(path):
    """A file or folder of the outside reference data. The test skips where it is absent."""
    if not (REFERENCE / path).exists():
        pytest.skip(f"the reference data `{path}` is absent; FDSL_REFERENCE_DATA names its folder")
    return REFERENCE / path
