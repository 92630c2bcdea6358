"""CSV files and workbooks, as people save them, to rows of cells with their places."""

_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def as_text(cell: str) -> str:
    """A text cell for a CSV file, guarded so that no spreadsheet runs it as a formula."""
    return f"'{cell}" if _needs_guard(cell) else cell


def unguarded(cell: str) -> str:
    """The text that `as_text` was given."""
    return cell[1:] if cell.startswith("'") and _needs_guard(cell) else cell


def _needs_guard(cell: str) -> bool:
    # Looking past apostrophes gives text that already seems guarded one more, so none is lost.
    bare = cell.lstrip("'")
    return bare.startswith(("\t", "\r")) or bare.lstrip().startswith(_FORMULA_STARTS)
