"""The cost of averages as a model grows: python benchmarks/over_time.py [REFERENCE_FOLDER]

Each figure is a ratio of whole processes, in processor time, each the least of three runs or more.
The exit status is 1 if one misses.
"""

import argparse
import os
import re
import sys
import tempfile
from itertools import count
from pathlib import Path

from scaling import fdsl

Row = tuple[str, float, float, float]
_INTERVALS = (730, 2190, 4380, 8760)


def seconds(text: str, scratch: Path) -> float:
    (scratch / "model.fdsl").write_text(text, encoding="utf-8")
    return min(fdsl("report", scratch / "model.fdsl", "--format", "json").seconds for _ in range(3))


def small_trees(trees: int, figure: str, time: str = "life", rate: str = "2e-6") -> str:
    """Votes of 2 in 3 with a valve. With a number as their `time`, they have no average at all."""
    lines = ["let life = 43800"]
    for n in range(trees):
        lines.append(f"tree T{n} = atleast(2, a, b, c) or d {{")
        for at, name in enumerate("abcd"):
            interval = _INTERVALS[(n + at) % 4] + n
            law = f"periodic_test(rate = {rate}, interval = {interval}, time = {time})"
            lines.append(f"event {name} = {law}")
        lines += ["}", f"require T{n}.{figure} < 1"]
    return "\n".join(lines)


def growth(scratch: Path) -> list[Row]:
    average, uncertain = "average(over = life)", "lognormal(mean = 2e-6, error_factor = 3)"
    few, many = (seconds(small_trees(trees, average), scratch) for trees in (50, 500))
    plain = seconds(small_trees(500, "exact", "43800"), scratch)
    drawn = [seconds(small_trees(n, "p95", "43800", uncertain), scratch) for n in (50, 500)]
    return [
        ("500 averaged trees against 50", many, few, 10),
        ("500 averaged trees against no average", many, plain, 3),
        ("500 sampled trees against 50", drawn[1], drawn[0], 10),
    ]


def large_tree(tree: Path, scratch: Path) -> Row:
    fdsl("convert", tree, "-o", scratch / "plain.fdsl")
    plain, numbers = (scratch / "plain.fdsl").read_text(encoding="utf-8"), count()

    def tested(_: re.Match[str]) -> str:
        interval = _INTERVALS[next(numbers) % 4]
        return f"= periodic_test(rate = 2e-6, interval = {interval}, time = life)"

    top = re.findall(r"^tree (\S+)", plain, re.M)[0]
    averaged = f"let life = 43800\nrequire {top}.average(over = life) < 1\n"
    averaged += re.sub(r"= 0\.01\b", tested, plain)
    name = f"{tree.stem}, averaged against plain"
    return name, seconds(averaged, scratch), seconds(plain, scratch), 5


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference", nargs="?", default=os.environ.get("FDSL_REFERENCE_DATA"))
    reference = parser.parse_args().reference
    with tempfile.TemporaryDirectory() as scratch:
        rows = growth(Path(scratch))
        if reference:
            rows.append(large_tree(Path(reference, "aralia/trees/baobab1.xml"), Path(scratch)))
    for name, ours, other, target in rows:
        verdict = "ok" if ours <= target * other else "MISSED"
        print(f"{name:42}{ours:8.2f}{other:8.2f}{ours / other:7.2f}  at most {target}: {verdict}")
    return int(any(ours > target * other for _, ours, other, target in rows))


if __name__ == "__main__":
    sys.exit(main())
