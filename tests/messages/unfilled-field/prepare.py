import os

import docx

from tests.helpers import needs_chinese_font


def prepare(monkeypatch):
    if os.environ["FDSL_LANG"] == "zh":
        needs_chinese_font()
    template = docx.Document()
    template.add_paragraph("{{Customer}}")
    template.save("company.docx")
