"""The portable folder may be read-only, so Python keeps its bytecode in the user's cache."""

import os
import sys

if cache := os.environ.get("LOCALAPPDATA"):
    sys.pycache_prefix = rf"{cache}\fdsl\Cache\bytecode"
