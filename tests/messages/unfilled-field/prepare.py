import docx


def prepare(monkeypatch):
    template = docx.Document()
    template.add_paragraph("{{Customer}}")
    template.save("company.docx")
