"""Fuzzes the readers of test records and event tables. Any exception but ModelError is a bug.

    python fuzz/data_reader.py -max_total_time=600

The first byte picks the reader, its arguments and the file's form. A mutated zip file seldom passes
its checksum, so two forms pack the remaining bytes into a sound workbook as one of its parts.
"""

import io
import sys
import tempfile
import zipfile
from pathlib import Path

import atheris
import openpyxl

with atheris.instrument_imports(include=["fdsl"]):
    from fdsl.base.diagnostics import ModelError, Span
    from fdsl.base.sources import Sources
    from fdsl.formats.tables.data_files import read_data
    from fdsl.formats.tables.event_tables import read_event_table
    from fdsl.syntax.parser import parse_value

RECORDS = ["", 'decimal = ","', 'group = 1, until = "T"', 'go = "X", response = "B1", unit = "%"']
EVENTS = ["", 'decimal = ",", until = "T"']
CALLS = [parse_value(f'csv("t", {each})', Span("model.fdsl")) for each in RECORDS + EVENTS]
FORMS = [None, "xl/worksheets/sheet1.xml", None, "xl/styles.xml"]
TABLES = [
    'Lot A\ngroup,Stimulus (cm),trials,responses\n1,1.4,5,0\n2,"1,900.5",21,6\nTotal,,26,6\n',
    "刺激量;结果（1=发火）;不发火数\n(mA);-;-\n1,5;X;0\n2×10⁻³;不发火;1\n50%;1;0\n",
    "name,kind,value,phase,P1,b1,rate (1/h),time (h),because\n"
    "a,event,part.spring,before_arming,2e-6,loaded,,,'=x\nb,,exponential,,,,1e-6,10,\n"
    'c,normal,,,,,,,\n`d`,condition,"0,2%",,,,,,\ne,,2*q,,,,,,\n',
]


def sound_workbook():
    book = openpyxl.Workbook()
    book.active.append(["stimulus", "response", "name", "value", "group"])
    book.active.append([1.5, True, "a", 0.002, 1])
    book.active.append([2, 0, "b", "=1/0", None])
    book.active.append([3, "X", "#N/A", "0,1", 2])
    book.active["D2"].number_format = "0.0%"
    book.active["A4"].number_format = "d-mmm"
    book.active.merge_cells("E2:E3")
    saved = io.BytesIO()
    book.save(saved)
    with zipfile.ZipFile(saved) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name.startswith("xl/")}


PARTS = sound_workbook()


def packed(parts):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()


def read(data):
    if not data:
        return
    form, index = divmod(data[0] % (len(FORMS) * len(CALLS)), len(CALLS))
    content = packed(PARTS | {FORMS[form]: data[1:]}) if FORMS[form] else data[1:]
    sources = Sources(Path(), lambda path: content)
    if index >= len(RECORDS):
        read_event_table(CALLS[index], sources)
        return
    try:
        record = read_data(CALLS[index], sources, lambda number: number.value)
    except ModelError as refusal:
        assert all(each.span for each in refusal.diagnostics)
    else:
        assert all(0 <= row.responses <= row.trials for row in record.rows)


def seeds():
    texts = [table.encode(each) for table in TABLES for each in ("utf-8", "gb18030", "utf-16")]
    for form, part in enumerate(FORMS):
        for index in range(len(CALLS)):
            for content in [PARTS[part]] if part else [*texts, packed(PARTS)]:
                yield bytes([form * len(CALLS) + index]) + content


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(seeds()):
            Path(corpus, str(number)).write_bytes(seed)
        atheris.Setup([*sys.argv, corpus], read)
        atheris.Fuzz()
