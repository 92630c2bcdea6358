"""Start-up, growth with size, and the cost of cases: python benchmarks/scaling.py

Each figure is a ratio of whole processes, in processor time. The exit status is 1 if one misses.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from aralia_runs import Run, quickest

ROOT = Path(__file__).parent.parent
FDSL = [sys.executable, "-m", "fdsl"]


def fdsl(*arguments: object) -> Run:
    done = quickest([*FDSL, *map(str, arguments)])
    if not done.finished:
        sys.exit(f"fdsl {arguments} failed:\n{done.log}")
    return done


def logic(shape: str, size: int) -> str:
    if shape == "wide":
        return "tree T = " + " or ".join(f"e{i}" for i in range(size))
    if shape == "chain":
        links = (f"gate g{i} = e{i} {('or', 'and')[i % 2]} g{i + 1}" for i in range(size - 1))
        return "\n".join(["tree T = g0", *links, f"gate g{size - 1} = e{size - 1}"])
    votes = (
        f"gate g{i} = atleast(2, e{i}, e{i + 1}, e{i + 2}) or e{i + 3}" for i in range(0, size, 4)
    )
    return "\n".join([*votes, "tree T = " + " or ".join(f"g{i}" for i in range(0, size, 4))])


def growth(shape: str, scratch: Path) -> list[tuple[str, float, float, float, float]]:
    runs = []
    for size in (10_000, 100_000):
        events = "".join(f"event e{i} = {1 + i % 9}e-7\n" for i in range(size))
        (scratch / "big.fdsl").write_text(events + logic(shape, size), encoding="utf-8")
        runs.append(fdsl("report", scratch / "big.fdsl", "--format", "json"))
    small, large = runs
    name = f"100,000 events against 10,000, {shape}"
    return [
        (f"{name}, s", large.seconds, small.seconds, large.seconds / small.seconds, 15),
        (f"{name}, MB", large.megabytes, small.megabytes, large.megabytes / small.megabytes, 15),
    ]


def cases(tree: Path, scratch: Path) -> tuple[str, float, float, float, float]:
    model = scratch / "cases.fdsl"
    fdsl("convert", tree, "-o", model, "--force")
    text = "let q = 0.01\n" + model.read_text(encoding="utf-8").replace("= 0.01", "= q")
    model.write_text(text, encoding="utf-8")
    apart = 10 * fdsl("report", model, "--format", "json").seconds
    variants = "".join(f"case C{i} {{ q = {i}e-3 }}\n" for i in range(1, 11))
    model.write_text(text + variants, encoding="utf-8")
    together = fdsl("report", model, "--format", "json").seconds
    return f"Ten cases of {tree.stem} against ten runs, s", together, apart, together / apart, 0.5


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference", nargs="?", default=os.environ.get("FDSL_REFERENCE_DATA"))
    reference = parser.parse_args().reference
    libraries = quickest([sys.executable, "-c", "import lark, numpy"]).wall_seconds
    check = fdsl("check", ROOT / "models/handbook_example.fdsl").wall_seconds
    rows = [
        ("`check` against `import lark, numpy`, wall s", check, libraries, check / libraries, 2.5)
    ]
    with tempfile.TemporaryDirectory() as scratch:
        for shape in ("wide", "chain", "votes"):
            rows += growth(shape, Path(scratch))
        for name in ("baobab1", "edfpa14b") if reference else ():
            rows.append(cases(Path(reference, "aralia/trees", f"{name}.xml"), Path(scratch)))
    for name, ours, other, ratio, target in rows:
        verdict = "ok" if ratio <= target else "MISSED"
        print(f"{name:52}{ours:9.2f}{other:9.2f}{ratio:7.2f}  at most {target}: {verdict}")
    return int(any(ratio > target for *_, ratio, target in rows))


if __name__ == "__main__":
    sys.exit(main())
