"""Which reference trees a benchmark takes, and how it varies them."""

import argparse
import os
from pathlib import Path
from random import Random
from xml.etree import ElementTree


def parse_with_tree_options(parser: argparse.ArgumentParser) -> argparse.Namespace:
    parser.add_argument(
        "reference",
        type=Path,
        nargs="?",
        default=os.environ.get("FDSL_REFERENCE_DATA"),
        help="the folder that holds aralia/ and plant/ (or FDSL_REFERENCE_DATA)",
    )
    parser.add_argument("--trees", nargs="+", help="only these trees")
    parser.add_argument("--shuffle", action="store_true", help="shuffle arguments and definitions")
    parser.add_argument("--unequal", action="store_true", help="probabilities from 1e-5 to 1e-1")
    parser.add_argument("--seed", default="1")
    options = parser.parse_args()
    if not options.reference:
        parser.error("name the reference folder, or set FDSL_REFERENCE_DATA")
    return options


def prepare(source: Path, scratch: Path, options: argparse.Namespace) -> Path:
    if not (options.shuffle or options.unequal):
        return source
    random = Random(f"{options.seed} {source.stem}")
    document = ElementTree.parse(source)
    for element in list(document.iter()):
        if options.unequal and element.tag == "float":
            element.set("value", f"{10 ** random.uniform(-5, -1):.3e}")
        elif options.shuffle and element.tag != "opsa-mef":
            shuffled = random.sample(list(element), len(element))
            element[:] = sorted(shuffled, key=lambda child: child.tag != "label")
    document.write(scratch / source.name, encoding="utf-8")
    return scratch / source.name
