"""The stated limits on input. Each is far above real use; `docs/limits.md` lists them."""

import sys

FILE_BYTES = 64 * 2**20
NESTING = 100
IMPORTED_FILES = 1000
COPIED_DEFINITIONS = 1_000_000
COMMON_CAUSE_MEMBERS = 12
BETA_FACTOR_MEMBERS = 1000
SAMPLES = 1_000_000
LISTED_CUT_SETS = 1_000_000
TEST_INSTANTS = 100_000
ACCEPTED_FAILURES = 10_000
MISSIONS = 1_000_000
EVENT_TREE_STEPS = 1_000_000
DRAWN_PATHS = 5000
DRAWN_BARRIERS = 100
TABLE_CELLS = 10_000_000
WORKBOOK_BYTES = 512 * 2**20
TEMPLATE_BYTES = 256 * 2**20
PICTURE_BYTES = 20 * 2**20
PICTURE_PIXELS = 64_000_000
PICTURE_SHAPES = 200_000
ALL_PICTURES_BYTES = 100 * 2**20
SHEET_ROWS = 1_048_000
PAGE_CUT_SETS = 200

_FRAMES_A_LEVEL = 30


def allow_nesting() -> None:
    """Make room on Python's stack for the walks over one expression, which do recurse."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + _FRAMES_A_LEVEL * NESTING))
