"""Reading back what the writers made, with other people's programs."""

import io
import shutil
import subprocess
import zipfile

import docx
import lxml.etree
import openpyxl
import pytest
from docx.oxml.ns import nsmap

from fdsl.report.document import Document, Prose, Section
from fdsl.report.writers.pdf import as_pdf
from fdsl.report.writers.word import as_word
from fdsl.report.writers.workbook import as_workbook


def report_of(*blocks, language="en"):
    return Document("Review", language, [Section("part", "Pumps", blocks)])


def note(markdown):
    return report_of(Prose(markdown))


def call(program, *arguments, given=None):
    if not shutil.which(program):
        pytest.skip(f"needs {program}")
    done = subprocess.run([program, *arguments], input=given, capture_output=True, check=True)
    return done.stdout


def converted(files, ending):
    """What LibreOffice makes of each of the files, which are in one folder."""
    folder = files[0].parent / "converted"
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    call("soffice", profile, "--headless", "--convert-to", ending, "--outdir", folder, *files)
    return [(folder / f"{each.stem}.{ending}").read_bytes() for each in files]


def pdf_pages(pdf):
    return call("pdftotext", "-layout", "-", "-", given=pdf).decode().split("\f")[:-1]


def word_file(content):
    return docx.Document(io.BytesIO(content))


def found(content, path, part="word/document.xml"):
    root = lxml.etree.fromstring(zipfile.ZipFile(io.BytesIO(content)).read(part))
    return root.xpath(path, namespaces=nsmap)


def workbook(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)


def word_text(document):
    return "".join(found(as_word(document), "//w:t/text() | //m:t/text() | //@descr"))


def pdf_text(document):
    return "".join(pdf_pages(as_pdf(document)))


def workbook_text(document):
    rows = (row for sheet in workbook(as_workbook(document)) for row in sheet.values)
    return " ".join(str(value) for row in rows for value in row if value is not None)
