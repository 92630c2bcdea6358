"""Times fdsl beside Storm on dynamic fault trees, and checks both tools' answers.

    python benchmarks/dynamic_trees.py FOLDER --storm-python PYTHON_WITH_STORMPY

FOLDER holds `dynamic/answers.csv` and `dynamic/trees/`. Storm is run with its defaults, and in its
modular mode. Solving is from the loaded tree to the probability.
"""

import argparse
import csv
import json
import math
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean
from time import thread_time

from aralia_runs import run

from fdsl.analysis.session import Session
from fdsl.compiler import compile_files, sound

MOST_SECONDS = 8
MOST_SOLVING_RATIO, MOST_PROCESS_RATIO = 0.5, 1.0
STORM = """
import json, sys, time
import stormpy, stormpy.dft as dft
file, mission, modular, repeats = sys.argv[1:]
best = 1e9
for _ in range(int(repeats)):
    tree = dft.load_dft_galileo_file(file)
    asked = stormpy.parse_properties(f'Pmin=? [F<={mission} "failed"]')
    start = time.thread_time()
    environment = dft.DftEnvironment()
    environment.analysis_environment.use_modularisation = modular == "True"
    [value] = dft.analyze_dft(dft.prepare_for_analysis(tree), asked, environment=environment)
    best = min(best, time.thread_time() - start)
    if best > 0.1:
        break
print(json.dumps([value, best]))
"""


def storm(python, file, row, modular):
    """Its solving time and its whole process's, or None if it does not give the answer."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "out"
        command = [python, "-c", STORM, str(file), row["time"], str(modular)]
        if not (done := run([*command, "1"], output, most_seconds=MOST_SECONDS)).finished:
            return None
        value, solving = json.loads(output.read_text().splitlines()[-1])
        if solving < 0.1 and run([*command, "3"], output).finished:
            solving = json.loads(output.read_text().splitlines()[-1])[1]
    is_right = math.isclose(value, float(row["unreliability"]), rel_tol=1e-3)
    return (solving, done.seconds) if is_right else None


def compare(title, own, other):
    """Prints the geometric means of the ratios, and says whether they are within the limits."""
    ratios = {n: (own[n][0] / each[0], own[n][1] / each[1]) for n, each in other.items() if each}
    solving, process = map(geometric_mean, zip(*ratios.values(), strict=True))
    print(f"{title}, {len(ratios)} trees: solving ×{solving:.2f}, whole process ×{process:.2f}")
    for place, what in enumerate(("solving", "process")):
        slower = (f"{name} ×{each[place]:.1f}" for name, each in ratios.items() if each[place] > 1)
        print(f"  slower {what}:", ", ".join(slower))
    return solving <= MOST_SOLVING_RATIO and process <= MOST_PROCESS_RATIO


def ours(file, row):
    """The whole process also finds the mean time to failure, which Storm is not asked for."""
    model = sound(compile_files([file], overrides={"mission_time": float(row["time"])}))
    (top,), times = model.trees, []
    while len(times) < 3 and sum(times) < 0.3:
        start = thread_time()
        found = Session().solver(model).dynamic.bounds(top)
        times.append(thread_time() - start)
    if not math.isclose(found.lower, float(row["unreliability"]), rel_tol=1e-7):
        sys.exit(f"{file.name}: {found.lower} is wrong")
    command = [sys.executable, "-m", "fdsl", "report", str(file), "--format", "json"]
    command += ["--no-cut-sets", "--no-importance", "--set", f"mission_time={row['time']}"]
    return min(times), run(command).seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--storm-python", default=sys.executable)
    parser.add_argument("--storm-times", type=Path, help="a file in which to keep and reuse them")
    given = parser.parse_args()
    kept = given.storm_times
    theirs = json.loads(kept.read_text()) if kept and kept.exists() else {}
    own = {}
    print(f"{'Seconds: solving, process':32}{'fdsl':>16}{'Storm':>16}{'Storm, modular':>16}")
    for row in csv.DictReader((given.folder / "dynamic/answers.csv").read_text().splitlines()):
        name, file = row["file"], given.folder / "dynamic/trees" / row["file"]
        if name not in theirs:
            theirs[name] = [storm(given.storm_python, file, row, each) for each in (False, True)]
        own[name] = ours(file, row)
        cells = (
            f"{x[0]:10.4f}{x[1]:6.2f}" if x else f"{'-':>16}" for x in (own[name], *theirs[name])
        )
        print(f"{name:32}{''.join(cells)}", flush=True)
    if kept:
        kept.write_text(json.dumps(theirs))
    holds = compare("Storm's defaults", own, {name: each[0] for name, each in theirs.items()})
    best = {name: min(filter(None, each), default=None) for name, each in theirs.items()}
    compare("Storm's quicker mode", own, best)
    sys.exit(not holds)


if __name__ == "__main__":
    main()
