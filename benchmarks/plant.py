"""fdsl's whole report on the trees of a plant model, beside SCRAM's probability alone.

Exits 1 if an answer is wrong or a target is missed.
"""

import argparse
import csv
import json
import sys
import tempfile
from math import isclose
from pathlib import Path
from statistics import geometric_mean

from aralia import Fdsl, kept_figures
from aralia_runs import SCRAM, Run, quickest
from aralia_trees import parse_with_tree_options, prepare

STOP_AT_SECONDS = 15
MOST_MEAN_RATIO, MOST_RATIO = 0.3, 4
MOST_TIMES_THE_EASIEST, MOST_MEGABYTES = 10, 2000


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scram-times", type=Path, help="a file to keep SCRAM's timings in")
    options = parse_with_tree_options(parser)
    with tempfile.TemporaryDirectory() as scratch:
        fdsl = Fdsl(Path(scratch))
        faults = compare_trees(fdsl, Path(scratch), options)
        # The order of a path's instructions has a meaning, so event trees are never shuffled.
        if not (options.shuffle or options.unequal or options.trees):
            faults += compare_event_trees(fdsl, options.reference / "plant")
    print(*faults or ["Every answer is right and every target is met."], sep="\n")
    return 1 if faults else 0


def compare_trees(fdsl: Fdsl, scratch: Path, options: argparse.Namespace) -> list[str]:
    with (options.reference / "plant/answers.csv").open(encoding="utf-8") as file:
        answers = [row for row in csv.DictReader(file) if row["file"].startswith("trees/")]
    ratios, faults = [], []
    print(f"{'seconds':24}{'fdsl':>8}{'SCRAM':>8}{'ratio':>8}{'MB':>6}")
    for answer in answers:
        source = options.reference / "plant" / answer["file"]
        if options.trees and source.stem not in options.trees:
            continue
        tree = prepare(source, scratch, options)
        theirs = kept_figures(tree, options.scram_times, time_scram)["seconds"]
        ours = fdsl.report(tree)
        ratios.append(ours.seconds / theirs)
        figures = f"{ours.seconds:8.2f}{theirs:8.2f}{ratios[-1]:8.2f}{ours.megabytes:6.0f}"
        print(f"{source.stem:24}{figures}", flush=True)
        if not ours.finished:
            faults.append(f"{source.stem} failed: {ours.log}")
        elif not options.unequal:
            (found,) = json.loads(fdsl.outputs["report"].read_bytes())["trees"].values()
            exact = found["probability"]["exact"]
            if not isclose(exact, float(answer["probability"]), rel_tol=1e-9):
                faults.append(f"wrong: {source.stem}")
    mean, worst = geometric_mean(ratios), max(ratios)
    print(f"Geometric mean {mean:.3f} (target {MOST_MEAN_RATIO}),", end=" ")
    print(f"at worst {worst:.2f} (target {MOST_RATIO})")
    return faults + ["missed: trees"] * (mean > MOST_MEAN_RATIO or worst > MOST_RATIO)


def time_scram(tree: Path) -> dict[str, float]:
    """A run that is stopped counts as if it had finished then."""
    ran = quickest([*SCRAM, "-l", "1", str(tree)], most_seconds=STOP_AT_SECONDS)
    if not ran.finished and ran.seconds < STOP_AT_SECONDS / 2:
        sys.exit(f"SCRAM failed on {tree.name}: {ran.log}")
    return {"seconds": ran.seconds}


def compare_event_trees(fdsl: Fdsl, folder: Path) -> list[str]:
    with (folder / "answers.csv").open(encoding="utf-8") as table:
        answers = list(csv.DictReader(table))
    runs: dict[str, Run] = {}
    wrong = []
    print(f"\n{'seconds':24}{'fdsl':>8}{'MB':>6}")
    for file in sorted(folder.glob("event_trees/*.xml")):
        name = file.stem.split("_")[1]
        runs[name] = fdsl.report(file)
        print(f"{name:24}{runs[name].seconds:8.2f}{runs[name].megabytes:6.0f}", flush=True)
        for answer in answers if runs[name].finished else ():
            if answer["file"].endswith(file.name):
                found = json.loads(fdsl.outputs["report"].read_bytes())["event_trees"]
                sequence = found[answer["initiating_event"]]["sequences"][answer["name"]]
                if not isclose(sequence["probability"], float(answer["probability"]), rel_tol=1e-9):
                    wrong.append(f"wrong: {name} {answer['name']}")
    failed = [f"{name} failed: {run.log[:200]}" for name, run in runs.items() if not run.finished]
    if failed:
        return failed
    spread = max(runs.values()).seconds / min(runs.values()).seconds
    print(f"The hardest takes {spread:.1f} times the easiest (target {MOST_TIMES_THE_EASIEST})")
    too_large = any(run.megabytes > MOST_MEGABYTES for run in runs.values())
    return wrong + ["missed: event trees"] * (spread > MOST_TIMES_THE_EASIEST or too_large)


if __name__ == "__main__":
    sys.exit(main())
