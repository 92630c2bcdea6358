"""fdsl and SCRAM side by side on the Aralia trees: checks the answers, and prints the ratios.

Exits 1 if an answer is wrong or a target is missed.
"""

import argparse
import csv
import hashlib
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from math import isclose
from pathlib import Path
from statistics import geometric_mean
from xml.etree import ElementTree

from aralia_runs import Run, count_lines, measure_scram, quickest, run
from aralia_trees import parse_with_tree_options, prepare

MOST_MEGABYTES = 1500
MOST_SAMPLING_RATIO = 5
# What is compared: our job, SCRAM's time, the range of that time that counts, and the target.
RATIOS = {
    "every cut set": ("listing", "listing_seconds", 3, 60, 0.5),
    "full report": ("report", "analysis_seconds", 1, 60, 0.4),
    "full report, against the algorithm alone": ("report", "algorithm_seconds", 1, 60, None),
    "probability alone": ("probability", "probability_seconds", 0, 60, 4),
}


def main() -> int:
    options = parse_options()
    with (options.reference / "aralia/answers.csv").open(encoding="utf-8") as file:
        answers = [row for row in csv.DictReader(file) if row["probability"]]
    answers = [row for row in answers if not options.trees or row["tree"] in options.trees]
    ratios: dict[str, dict[str, float]] = {name: {} for name in RATIOS}
    faults = []
    with tempfile.TemporaryDirectory() as scratch:
        fdsl = Fdsl(Path(scratch))
        print(f"{'seconds':10}{'probability':>16}{'report':>16}{'every cut set':>16}{'MB':>6}")
        print(f"{'':10}" + f"{'fdsl':>8}{'SCRAM':>8}" * 3)
        for answer in answers:
            name = answer["tree"]
            tree = prepare(options.reference / f"aralia/trees/{name}.xml", Path(scratch), options)
            sets = int(answer["cut_sets"])
            measure = partial(measure_scram, cut_sets=sets, scratch=Path(scratch))
            scram = kept_figures(tree, options.scram_times, measure)
            if options.scram_only:
                continue
            runs = fdsl.measure(tree, listing=counts(scram, "every cut set"))
            found = fdsl.check(tree, runs, answer, scram, options.unequal)
            faults += [f"{name}: {fault}" for fault in found]
            for ratio, (job, theirs, *_) in RATIOS.items():
                if counts(scram, ratio):
                    ratios[ratio][name] = runs[job].seconds / scram[theirs]
            print_row(name, runs, scram)
        faults += print_ratios(ratios)
        if fdsl.warm:
            faults += print_sampling(fdsl, options.reference, Path(scratch))
    if options.scram_only:
        return 0
    print(*faults or ["Every answer is right and every target is met."], sep="\n")
    return 1 if faults else 0


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scram-times", type=Path, help="a file to keep SCRAM's timings in")
    parser.add_argument("--scram-only", action="store_true", help="only fill that file")
    return parse_with_tree_options(parser)


def kept_figures(tree: Path, store: Path | None, measure: Callable[[Path], dict]) -> dict:
    kept = json.loads(store.read_bytes()) if store and store.exists() else {}
    key = f"{tree.stem} {hashlib.sha256(tree.read_bytes()).hexdigest()[:12]}"
    if key not in kept:
        kept[key] = measure(tree)
        if store:
            store.write_text(json.dumps(kept, indent=1), encoding="utf-8")
    return kept[key]


def counts(scram: dict, ratio: str) -> bool:
    _, theirs, least, most, _ = RATIOS[ratio]
    return scram[theirs] is not None and least <= scram[theirs] <= most


class Fdsl:
    """The command as an installed user has it: with its bytecode and its kernel compiled."""

    def __init__(self, scratch: Path) -> None:
        self.command = shutil.which("fdsl", path=Path(sys.executable).parent) or "fdsl"
        self.environment = os.environ | {
            "PYTHONPYCACHEPREFIX": str(scratch / "bytecode"),
            "PYTHONDONTWRITEBYTECODE": "",
            "FDSL_CACHE_DIR": str(scratch / "cache"),
        }
        self.outputs = {job: scratch / f"{job}.json" for job in ("probability", "report")}
        self.warm = False

    def measure(self, tree: Path, listing: bool) -> dict[str, Run]:
        report = [self.command, "report", str(tree), "--format", "json"]
        jobs = {"probability": [*report, "--no-cut-sets", "--no-importance"], "report": report}
        if listing:
            jobs["listing"] = [self.command, "cutsets", str(tree)]
        self._warm_up(report)
        return {
            job: quickest(command, self.outputs.get(job), self.environment)
            for job, command in jobs.items()
        }

    def report(self, model: Path) -> Run:
        command = [self.command, "report", str(model), "--format", "json"]
        self._warm_up(command)
        return quickest(command, self.outputs["report"], self.environment)

    def _warm_up(self, report: list[str]) -> None:
        if not self.warm:
            warm_up = "from fdsl.engine.native.runner import machine_code; machine_code()"
            for command in ([sys.executable, "-c", warm_up], report):
                run(command, None, self.environment)
            self.warm = True

    def check(
        self, tree: Path, runs: dict[str, Run], answer: dict[str, str], scram: dict, unequal: bool
    ) -> list[str]:
        failed = [f"{job} failed: {each.log}" for job, each in runs.items() if not each.finished]
        if failed:
            return failed
        (full,) = json.loads(self.outputs["report"].read_bytes())["trees"].values()
        (alone,) = json.loads(self.outputs["probability"].read_bytes())["trees"].values()
        exact, sets = full["probability"]["exact"], full["cut_sets"]
        by_order = " ".join(f"{order}:{count}" for order, count in sets["by_order"].items())
        holds = {
            "count": sets["count"] == int(answer["cut_sets"]),
            "counts by order": by_order == answer["by_order"],
            "probability alone": alone["probability"]["exact"] == exact,
            "SCRAM's probability": isclose(exact, scram["probability"] or exact, rel_tol=1e-5),
            "memory": max(each.megabytes for each in runs.values()) < MOST_MEGABYTES,
        }
        if not unequal:
            first_term = full["probability"]["first_term"]
            holds["probability"] = isclose(exact, float(answer["probability"]), rel_tol=1e-10)
            holds["first term"] = isclose(first_term, float(answer["first_term"]), rel_tol=1e-10)
        if "listing" in runs:
            lines = count_lines([self.command, "cutsets", str(tree)], self.environment)
            holds["rows listed"] = lines == 1 + int(answer["cut_sets"])
        return [f"wrong: {what}" for what, true in holds.items() if not true]


def print_row(name: str, runs: dict[str, Run], scram: dict) -> None:
    cells = []
    for ratio in ("probability alone", "full report", "every cut set"):
        job, theirs, *_ = RATIOS[ratio]
        cells += runs[job].seconds if job in runs else None, scram[theirs]
    times = "".join(f"{'-':>8}" if cell is None else f"{cell:8.2f}" for cell in cells)
    print(f"{name:10}{times}{max(run.megabytes for run in runs.values()):6.0f}", flush=True)


def print_ratios(ratios: dict[str, dict[str, float]]) -> list[str]:
    missed = []
    print("\nOur time over SCRAM's, as a geometric mean:")
    for name, by_tree in ratios.items():
        if by_tree:
            mean, target = geometric_mean(by_tree.values()), RATIOS[name][-1]
            worst = max(by_tree, key=by_tree.__getitem__)
            print(
                f"  {name}: {mean:.3f} on {len(by_tree)} trees (target {target or 'none'});"
                f" slower on {sum(each > 1 for each in by_tree.values())},"
                f" at worst {by_tree[worst]:.2f} on {worst}"
            )
            if target and mean > target:
                missed.append(f"missed: {name}")
    return missed


def print_sampling(fdsl: Fdsl, reference: Path, scratch: Path) -> list[str]:
    """What it costs to make every event of baobab1 lognormal, with an error factor of 3."""
    plain, uncertain = reference / "aralia/trees/baobab1.xml", scratch / "uncertain.xml"
    document = ElementTree.parse(plain)
    for event in document.iter("define-basic-event"):
        deviate = ElementTree.Element("lognormal-deviate")
        deviate.extend([event[0], *(ElementTree.Element("float", value=x) for x in ("3", "0.95"))])
        event[:] = [deviate]
    document.write(uncertain, encoding="utf-8")
    report, output = [fdsl.command, "report", "--format", "json"], fdsl.outputs["report"]
    before = quickest([*report, str(plain)], None, fdsl.environment)
    run([*report, str(uncertain)], None, fdsl.environment)
    after = quickest([*report, str(uncertain), "--samples", "10000"], output, fdsl.environment)
    if not after.finished or b'"samples": 10000' not in output.read_bytes():
        return [f"sampling failed: {after.log}"]
    ratio = after.seconds / before.seconds
    print(f"10,000 samples of baobab1: {ratio:.1f} times its report (target {MOST_SAMPLING_RATIO})")
    return ["missed: sampling"] if ratio > MOST_SAMPLING_RATIO else []


if __name__ == "__main__":
    sys.exit(main())
