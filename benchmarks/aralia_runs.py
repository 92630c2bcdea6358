"""Runs fdsl and SCRAM as whole processes, and measures them. Needs Linux or macOS."""

import os
import re
import resource
import signal
import subprocess
import sys
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

MOST_SECONDS = 60
SCRAM = ["scram", "--bdd", "--probability", "true"]
# Past so many cut sets, SCRAM cannot get beyond this line of its log within the limit.
_HOPELESS = [(10**9, "The algorithm finished"), (10**8, "Finished analysis")]


class Run(NamedTuple):
    """`seconds` is processor time, user and system, which a busy machine changes little."""

    seconds: float
    wall_seconds: float
    megabytes: float
    finished: bool
    log: str


def run(
    command: list[str],
    output: Path | None = None,
    environment: dict[str, str] | None = None,
    stop_at: str | None = None,
    most_seconds: int = MOST_SECONDS,
) -> Run:
    """The command is stopped at the time limit, or when it logs `stop_at`."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (most_seconds, most_seconds))

    with (output or Path(os.devnull)).open("wb") as file:
        start = perf_counter()
        process = subprocess.Popen(
            command, stdout=file, stderr=subprocess.PIPE, env=environment, preexec_fn=limit
        )
    log = []
    with process.stderr as lines:
        for line in lines:
            log.append(line.decode(errors="replace"))
            if stop_at and stop_at in log[-1]:
                os.kill(process.pid, signal.SIGKILL)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    seconds = usage.ru_utime + usage.ru_stime
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(seconds, perf_counter() - start, megabytes, process.returncode == 0, "".join(log))


def quickest(command: list[str], *arguments, **options) -> Run:
    """The best of three runs, or the one run if it takes over a second."""
    runs = [run(command, *arguments, **options)]
    while len(runs) < 3 and runs[0].seconds < 1:
        runs.append(run(command, *arguments, **options))
    return min(runs)


def count_lines(command: list[str], environment: dict[str, str]) -> int:
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
        return sum(chunk.count(b"\n") for chunk in iter(lambda: process.stdout.read(2**20), b""))


def measure_scram(tree: Path, cut_sets: int, scratch: Path) -> dict[str, float | None]:
    """SCRAM's times in seconds, and its probability. None is what it did not finish."""
    report = scratch / "scram.xml"
    alone = quickest([*SCRAM, "-l", "1", str(tree)], report)
    probability = re.search(rb'<sum-of-products [^>]*probability="([^"]+)"', report.read_bytes())
    stop_at = next((line for most, line in _HOPELESS if cut_sets > most), None)
    whole = quickest([*SCRAM, "-l", "1000", "--verbosity", "4", str(tree)], stop_at=stop_at)

    def logged(step: str) -> float | None:
        """SCRAM logs wall time, so the share spent waiting for a processor is taken out."""
        found = re.search(rf"{step} in ([-+.e\d]+)", whole.log)
        return float(found[1]) * min(1.0, whole.seconds / whole.wall_seconds) if found else None

    steps = ["Finished Preprocessing", "The algorithm finished", "Stored the result for reporting"]
    times = [logged(step) for step in steps]
    return {
        "probability_seconds": alone.seconds if alone.finished else None,
        "listing_seconds": whole.seconds if whole.finished else None,
        "analysis_seconds": None if None in times else sum(times),
        "algorithm_seconds": times[1],
        "probability": float(probability[1]) if probability else None,
    }
