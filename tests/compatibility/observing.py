"""What a program can see of fdsl, as plain data.

To record a release, run this file with that release installed, and name the folder to write:

    python tests/compatibility/observing.py tests/compatibility/release_2
"""

import csv
import dataclasses
import inspect
import io
import json
import math
import sys
import tempfile
from collections.abc import Mapping
from contextlib import chdir
from functools import partial
from pathlib import Path
from unittest.mock import patch

import fdsl
from fdsl import assess, cli
from fdsl.cli.parameters import REQUIRED
from fdsl.cli.program import takes

HERE = Path(__file__).resolve().parent
PROJECT = HERE / "project"
MODELS = HERE.parents[1] / "models"
RESULT_FIELDS = "trees gates events assessments requirements claims cases registers overrides"
# The compiler's own working data, which results point to but the manual does not name.
INTERNAL = {"model", "old_model", "new_model", "term", "p1_term", "estimate", "environments"}
INTERNAL_TYPES = {"Model", "Call", "Name", "Number", "Arithmetic", "ndarray", "function"}


def printed(*arguments):
    """The exit status and the standard output of a command, run in the sample project."""
    out = io.TextIOWrapper(io.BytesIO(), "utf-8", newline="")
    err = io.TextIOWrapper(io.BytesIO(), "utf-8")
    status = 0
    with chdir(PROJECT), patch.multiple(sys, stdout=out, stderr=err):
        try:
            cli.run([str(each) for each in arguments])
        except SystemExit as ended:
            status = ended.code or 0
    out.flush()
    return status, out.buffer.getvalue().decode()


def document(*arguments):
    status, out = printed(*arguments, "--format", "json")
    return {"status": status, "document": json.loads(out)}


def attributes(value):
    """A result as the attributes that a program reads from it."""
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Mapping):
        return {str(key): attributes(each) for key, each in value.items()}
    if dataclasses.is_dataclass(value) or hasattr(value, "_fields"):
        names = getattr(value, "_fields", None) or [f.name for f in dataclasses.fields(value)]
        fields = {n: getattr(value, n) for n in names if n[0] != "_" and n not in INTERNAL}
        public = {n: v for n, v in fields.items() if type(v).__name__ not in INTERNAL_TYPES}
        return attributes(public)
    if isinstance(value, list | tuple):
        return [attributes(each) for each in value]
    return type(value).__name__


def parameters(function):
    found = {}
    for index, each in enumerate(inspect.signature(function).parameters.values()):
        by_position = each.kind is not each.KEYWORD_ONLY
        found[each.name] = {"position": index} if by_position else {}
        if each.default is not each.empty:
            found[each.name]["default"] = attributes(each.default)
    required = [name for name, each in found.items() if "default" not in each]
    return {"parameters": found, "required": required}


def signatures():
    methods = {
        fdsl.Results: "to_dict to_html to_markdown _repr_html_",
        fdsl.TreeResult: "to_svg _repr_svg_",
        fdsl.Comparison: "to_dict to_markdown _repr_html_",
        fdsl.Improvements: "to_dict to_markdown _repr_html_",
    }
    found = {
        f"{owner.__name__}.{name}": parameters(getattr(owner, name))
        for owner, names in methods.items()
        for name in names.split()
    }
    for module in (fdsl, assess):
        for name in module.__all__:
            each = getattr(module, name)
            # Results are made by fdsl alone, so how their classes are called is no promise.
            is_called = callable(each) and each not in (*methods, fdsl.Model)
            found[f"{module.__name__}.{name}"] = parameters(each) if is_called else {}
    return found


def results():
    old, new = fdsl.load(PROJECT / "old.fdsl"), fdsl.load(PROJECT / "new.fdsl")
    whole = fdsl.analyze(old, gates=True, top=3, samples=2000)
    found = {
        "analyze": {n: getattr(whole, n) for n in f"{RESULT_FIELDS} diagnostics passes".split()},
        "cutoff": fdsl.analyze(old, {"mission": 4380}, trees=["Supply"], cutoff=1e-12).trees,
        "diff": fdsl.diff(old, new),
        "improve": fdsl.improve(new),
    }
    try:
        fdsl.load(PROJECT / "wrong.fdsl")
    except fdsl.ModelError as fault:
        found["mistakes"] = fault.diagnostics
    try:
        assess.binomial(trials=3, failures=4, confidence=0.9)
    except fdsl.Refusal as refusal:
        found["refusal"] = {"argument": refusal.argument}
    shots = assess.counts(stimulus=[1, 2, 3, 4], trials=[10] * 4, responses=[1, 3, 7, 9])
    fit = assess.sensitivity(shots, reliability=0.999, confidence=0.9)
    found["assess"] = {"counts": shots, "sensitivity": fit}
    return attributes(found)


def flags():
    """Each command's arguments by position, and its options by flag."""
    found = {name: {} for name in ("fdsl", *cli.COMMANDS)}
    for name in found:
        for index, each in enumerate(takes(name)):
            for flag in each.flags or [f"argument {index}"]:
                found[name][flag] = {
                    "required": each.default is REQUIRED,
                    "takes_value": each.kind is not bool,
                    "choices": dict.fromkeys(each.choices, True),
                }
    return found


def csv_files():
    def rows(text):
        header, *body = csv.reader(io.StringIO(text))
        return {"columns": dict(enumerate(header)), "first": [row[0] for row in body]}

    with tempfile.TemporaryDirectory() as folder:
        printed("build", "old.fdsl", "-o", folder)
        found = {
            file.name: rows(file.read_text("utf-8-sig")) if file.suffix == ".csv" else {}
            for file in sorted(Path(folder).iterdir())
        }
    listed = partial(printed, "cutsets", "old.fdsl", "--tree", "Supply")
    return found | {"cutsets": rows(listed()[1]), "paths": rows(listed("--paths")[1])}


def verification():
    """The fields of the record, with its first figure standing for them all."""

    def shape(value):
        if isinstance(value, dict):
            return {key: shape(each) for key, each in value.items()}
        return [shape(each) for each in value[:1]] if isinstance(value, list) else None

    found = document("verify")
    return found | {"document": shape(found["document"])}


def shipped(model):
    return document("report", MODELS / f"{model}.fdsl", "--top", 2)


SHIPPED = (
    "closed_forms environment handbook_example k_factor margin pressure_tank run_down"
    " shutoff_valve trip_system two_locks"
)
OBSERVATIONS = {
    "signatures": signatures,
    "results": results,
    "flags": flags,
    "csv": csv_files,
    "check": partial(document, "check", "old.fdsl"),
    "check_several": partial(document, "check", "new.fdsl", "wrong.fdsl"),
    "diff": partial(document, "diff", "old.fdsl", "new.fdsl"),
    "improve": partial(document, "improve", "new.fdsl"),
    "verify": verification,
    **{f"model_{name}": partial(shipped, name) for name in SHIPPED.split()},
}
# These are free to improve: wording, the release, and where a curve or a histogram is cut.
FREE = {"version", "message", "hint", "points", "histogram", "fixes"}


def promised(value):
    if isinstance(value, dict):
        return {str(k): None if k in FREE else promised(v) for k, v in value.items()}
    return [promised(each) for each in value] if isinstance(value, list) else value


def observe(name):
    return json.loads(json.dumps(promised(OBSERVATIONS[name]())))


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir()
    for name in OBSERVATIONS:
        text = json.dumps(observe(name), ensure_ascii=False, separators=(",", ":"))
        (folder / f"{name}.json").write_text(text.replace("},", "},\n") + "\n", "utf-8")
