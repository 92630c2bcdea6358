"""Fuzz the Open-PSA reader: python fuzz/mef_reader.py CORPUS models/mef/cases -max_total_time=600

Any input must give a model or diagnostics, and a model must survive conversion there and back.
Most changes of bytes only break the XML, so the mutator also moves and renames whole elements.
"""

import random
import sys
from contextlib import suppress
from copy import deepcopy
from xml.etree import ElementTree

import atheris

with atheris.instrument_imports(include=["fdsl"]):
    from fdsl.base.diagnostics import has_errors
    from fdsl.compiler import compile_files
    from fdsl.formats.openpsa.read import schema
    from fdsl.formats.openpsa.read.fdsl_text import as_text
    from fdsl.formats.openpsa.write.whole_file import export
    from fdsl.model import Model

TAGS = [*schema._SHAPES, *schema._UNSUPPORTED]
ATTRIBUTES = ["name", "value", "type", "role", "unit", "min", "max", "level", "model"]
OURS = {
    "name": ["T.x", "a.", "pi", "a`b"],
    "kind": ["tree", "gate", "normal", "condition"],
    "handbook": ["part.spring", "human.misassembly", "fit.engagement_short"],
    "phase": ["before_arming"],
    "form": ["inhibit", "loguniform"],
    "P1": ["low", "high"],
    "assumed": ["P1 c1"],
    "bounds": ["added"],
    "because": ['"""', "a\\", "one\ntwo"],
}
VALUES = [
    *("", " ", "0", "1", "2", "-1", "1e999", "1.", "true", "private", "public", "hours", "gate"),
    *("MGL", "beta-factor", "pi", "mission_time", "and", "a.b", "泵", "`", '"', "\\", "#\n"),
]


def change_an_element(root: ElementTree.Element, pick: random.Random) -> None:
    elements = list(root.iter())
    one, other = pick.choice(elements), pick.choice(elements)
    match pick.randrange(8):
        case 0:
            one.tag = pick.choice(TAGS)
        case 1:
            one.insert(pick.randint(0, len(one)), deepcopy(other))
        case 2 if len(one):
            del one[pick.randrange(len(one))]
        case 3:
            one.set(pick.choice(ATTRIBUTES), pick.choice(VALUES))
        case 4 if one.attrib:
            one.set(pick.choice(one.keys()), pick.choice([*VALUES, *other.attrib.values()]))
        case 5:
            ElementTree.SubElement(one, "label").text = pick.choice(VALUES)
        case 6:
            listing = ElementTree.SubElement(one, "attributes")
            for name in pick.sample(list(OURS), 4):
                value = pick.choice(OURS[name])
                ElementTree.SubElement(listing, "attribute", name=f"fdsl-{name}", value=value)
        case _:
            one.attrib.clear()


def mutate(data: bytes, size: int, seed: int) -> bytes:
    pick = random.Random(seed)
    if pick.random() < 0.7 and b"<!" not in data:
        with suppress(ElementTree.ParseError, ValueError, LookupError, RecursionError):
            root = ElementTree.fromstring(data)
            change_an_element(root, pick)
            return ElementTree.tostring(root, encoding="utf-8")[:size]
    return atheris.Mutate(data, size)


def compiled(name: str, content: bytes) -> Model:
    return compile_files([name], reader=lambda _: content)


def chances(model: Model) -> list[float]:
    assert not has_errors(model.diagnostics), model.diagnostics
    return sorted(event.probability for event in model.events.values())


def try_one(data: bytes) -> None:
    model = compiled("fuzz.xml", data)
    if has_errors(model.diagnostics):
        return
    converted = compiled("fuzz.fdsl", as_text(["fuzz.xml"], model.sources)[0].encode())
    back = compiled("back.xml", export(converted).text.encode())
    assert chances(model) == chances(converted) == chances(back)
    assert len(model.trees) == len(converted.trees) == len(back.trees)


if __name__ == "__main__":
    atheris.Setup(sys.argv, try_one, custom_mutator=mutate)
    atheris.Fuzz()
