"""Fuzz the model compiler: python fuzz/model_parser.py CORPUS models -max_total_time=600

Any input must give results or diagnostics that can be shown. Most changes of bytes only break a
word, so the mutator also swaps, inserts and removes whole words of the language.
"""

import random
import re
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["fdsl"]):
    from fdsl import handbook
    from fdsl.analysis.options import Options
    from fdsl.analysis.run import analyse
    from fdsl.base import monitor
    from fdsl.base.diagnostics import ModelError
    from fdsl.compiler import compile_files, sound
    from fdsl.laws import LAWS
    from fdsl.laws.functions import FUNCTIONS
    from fdsl.model.figure_kinds import FIGURES
    from fdsl.model.gate_kinds import CALLED_GATES
    from fdsl.report.data.json_report import to_json
    from fdsl.report.messages import Renderer
    from fdsl.report.outputs import full_report
    from fdsl.syntax import parser  # noqa: F401
    from fdsl.syntax.tokens import STATEMENT_KEYWORDS

WORDS = [
    *sorted(STATEMENT_KEYWORDS),
    *(*LAWS, *FUNCTIONS, *CALLED_GATES, *FIGURES, *handbook.modes()),
    *("because", "copy", "true", "false", "0", "1", "1e308", "1e-320", "0.5", "99%", "2×10⁻³"),
    *('""', '"""', "`a b`", "//", "/*", "<=", "==", "AND"),
    *"(){}[],.=+-*/^\n;'“%",
]
WORD = re.compile(r'"[^"\n]*"|[\d.]+e-?\d+|\w+|\s+|.', re.DOTALL)


def mutate(data: bytes, size: int, seed: int) -> bytes:
    pick = random.Random(seed)
    words = WORD.findall(data.decode(errors="ignore"))
    if pick.random() < 0.2 or not words:
        return atheris.Mutate(data, size)
    at = pick.randrange(len(words))
    alike = [each for each in (*words, *WORDS) if each[0].isdigit() == words[at][0].isdigit()]
    start = pick.randrange(len(words))
    words[at : at + pick.choice([0, 1, 1, 1, 5])] = pick.choice(
        [[], [pick.choice(alike)], [pick.choice(alike)], words[start : start + 12]]
    )
    return "".join(words).encode()[:size]


def try_one(data: bytes) -> None:
    def read(path: Path) -> bytes:
        if path.name != "fuzz.fdsl":
            raise FileNotFoundError(path)
        return data

    model = compile_files(["fuzz.fdsl"], reader=read)
    try:
        with monitor.watching(seconds=2):
            results = analyse(sound(model), Options(samples=20, gates=True))
        assert to_json(results) and full_report(results, language="zh")
        diagnostics = results.diagnostics
    except ModelError as fault:
        diagnostics = fault.diagnostics
    assert bool(Renderer(model.sources, "zh", colour=False).render(diagnostics)) == bool(
        diagnostics
    )


if __name__ == "__main__":
    atheris.Setup(sys.argv, try_one, custom_mutator=mutate)
    atheris.Fuzz()
