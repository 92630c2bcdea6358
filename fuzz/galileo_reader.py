"""Fuzz the Galileo reader: python fuzz/galileo_reader.py CORPUS DFT_FILES -max_total_time=600

Any input must give a model or diagnostics, and a model must survive conversion there and back.
Most changes of bytes only break a name, so the mutator also swaps words and renames throughout.
"""

import random
import re
import sys

import atheris

with atheris.instrument_imports(include=["fdsl.formats.galileo", "fdsl.compiler", "fdsl.model"]):
    from fdsl.base.diagnostics import ModelError, has_errors
    from fdsl.compiler import compile_files
    from fdsl.formats.galileo import dft_reader, dft_writer
    from fdsl.model.types import Model


WORDS = b"""and or vot2 2of3 0of1 pand por<= pand< wsp csp seq mutex fdep pdep=0.5
pdep toplevel param lambda=0 lambda=1e308 lambda=1e-320 prob=1 prob=0.5 dorm=0
dorm=2 phases=3 phases=0.5 repl=1""".split()
NAMES = ["mission_time", "a.b", "`", "`a`", "and", "true", "pi", "h", "泵", "与", "ａ", "a b", "a;"]


def mutated(content: bytes, most: int, seed: int) -> bytes:
    chance, words = random.Random(seed), re.findall(rb"[^\s;]+|;", content)
    names = [each for each in words if each.startswith(b'"')]
    if not names or chance.random() < 0.3:
        return bytes(atheris.Mutate(content, most))
    place, name, step = chance.randrange(len(words)), chance.choice(names), chance.randrange(5)
    if step == 0:
        words[place] = name if words[place] in names else chance.choice(WORDS)
    elif step == 1:
        words.insert(place, name)
    elif step == 2:
        del words[place]
    elif step == 3:
        fresh = f'"{chance.choice(NAMES)}"'.encode()
        words = [fresh if each == name else each for each in words]
    else:
        words += [b'"N%d"' % place, chance.choice(WORDS), *chance.choices(names, k=3), b";"]
    return b" ".join(words)[:most]


def compiled(name: str, content: bytes) -> Model:
    return compile_files([name], reader=lambda *_: content)


def try_one(content: bytes) -> None:
    model = compiled("fuzzed.dft", content)
    if has_errors(model.diagnostics):
        return
    text, _ = dft_reader.as_text(["fuzzed.dft"], model.sources)
    again = compiled("again.fdsl", text.encode())
    assert not has_errors(again.diagnostics), again.diagnostics
    assert (again.events.keys(), again.gates.keys()) == (model.events.keys(), model.gates.keys())
    try:
        written, _ = dft_writer.write(again)
    except ModelError:
        return
    last = compiled("again.dft", written)
    assert not has_errors(last.diagnostics), last.diagnostics


if __name__ == "__main__":
    atheris.Setup(sys.argv, try_one, custom_mutator=mutated)
    atheris.Fuzz()
