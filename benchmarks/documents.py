"""The cost of the Word file, the PDF and the workbook: python benchmarks/documents.py TREE.xml

Times are of whole processes, in processor time. The exit status is 1 if a figure misses its target.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from scaling import fdsl, logic

MOST_TIMES_HTML = 5
MOST_TIMES_FOR_TENFOLD_ROWS = 15
EVENTS = (400, 4000)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tree", type=Path)
    tree, missed = parser.parse_args().tree, False
    with tempfile.TemporaryDirectory() as scratch:

        def seconds(model: Path, ending: str) -> float:
            return fdsl("report", model, "-o", Path(scratch, f"report.{ending}")).seconds

        models = [Path(scratch, f"{size}.fdsl") for size in EVENTS]
        for model, size in zip(models, EVENTS, strict=True):
            events = "".join(f"event e{i} = {1 + i % 9}e-7\n" for i in range(size))
            model.write_text(events + logic("wide", size), encoding="utf-8")
        page = seconds(tree, "html")
        print(f"html: {page:.1f} s")
        for ending in ("docx", "pdf", "xlsx"):
            taken, few, many = (seconds(each, ending) for each in (tree, *models))
            print(
                f"{ending}: {taken:.1f} s, {taken / page:.1f} times (at most {MOST_TIMES_HTML});",
                f"{EVENTS[1]} events {many:.1f} s, {many / few:.1f} times {EVENTS[0]}",
                f"(at most {MOST_TIMES_FOR_TENFOLD_ROWS})",
            )
            missed |= taken > MOST_TIMES_HTML * page or many > MOST_TIMES_FOR_TENFOLD_ROWS * few
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
