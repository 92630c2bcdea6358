import io
import re
import zipfile
from itertools import product

import docx
import pytest
from docx.enum.section import WD_ORIENTATION
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

import fdsl
from fdsl.base import limits
from fdsl.base.equations import equation
from fdsl.report.document import Diagram, Equations, Paragraph, Sheet
from fdsl.report.sections.paged_report import paged_report
from fdsl.report.writers.office_files import Template, unzipped, zipped
from fdsl.report.writers.word import as_word
from tests.report.documents.opening import found, note, report_of, word_file
from tests.report.samples import PROJECT, solved

SMALL = """
note "Document" = "Loop & <tank>"
note "版本" = "B"
note "Customer" = "**North** works"
tree T = a
event a = 0.1
"""


@pytest.fixture(scope="module")
def project():
    return solved(PROJECT).to_docx()


def styled(content):
    return [(each.style.name, each.text) for each in word_file(content).paragraphs if each.text]


def test_the_contents_link_to_every_numbered_heading(project):
    targets = found(project, "//w:hyperlink/@w:anchor")
    assert targets == found(project, "//w:bookmarkStart/@w:name")
    assert len(targets) == sum(style in ("Heading 1", "Heading 2") for style, _ in styled(project))
    assert found(project, "//w:instrText/text()")[0].split()[0] == "TOC"


def test_captions_are_numbered_by_fields(project):
    captions = [text for style, text in styled(project) if style == "Caption"]
    for label in ("Table", "Figure"):
        numbers = [int(each.split()[1]) for each in captions if each.startswith(label)]
        assert numbers == [*range(1, len(numbers) + 1)]
        assert len(found(project, f"//w:instrText[contains(., 'SEQ {label}')]")) == len(numbers) > 2


def test_the_head_of_a_table_repeats(project):
    first = "//w:tbl[.//w:t = 'Cumulative']/w:tr[1]/w:trPr/w:tblHeader"
    assert len(found(project, first)) == 2


def test_an_equation_is_office_mathematics():
    written = as_word(report_of(Equations([equation("x_i = {a^{2}}/{√{b}}")])))
    paths = ("m:sSub/m:sub", "m:f/m:num/m:sSup/m:sup", "m:f/m:den/m:rad/m:e")
    assert [found(written, f"string(//m:oMath/{each})") for each in paths] == ["i", "2", "b"]


def test_a_long_name_in_an_equation_is_text_that_can_break():
    name = "n" * 40
    written = solved(f"tree T = a or {name}\nevent a = 0.1\nevent {name} = 0.1").to_docx()
    assert found(written, "//w:p[m:oMath]/w:r/w:t/text()") == [name, name]


def test_a_note_has_words_own_structure():
    markdown = "# Scope\n*a* **b** `c` [d](https://example.org)\n\n3. e\n   - f\n\n> g\n\n    h\n"
    written = as_word(note(f"{markdown}\n| i |\n|--:|\n| j |\n\n中文\n换行"))
    assert styled(written)[-7:] == [
        ("Heading 2", "Scope"),
        ("Body Text", "a b c d"),
        ("List Paragraph", "e"),
        ("List Paragraph", "f"),
        ("Quote", "g"),
        ("Code Block", "h"),
        ("Body Text", "中文换行"),
    ]
    marks = ("w:i", "w:b", "w:rStyle/@w:val = 'RunCode'")
    assert [found(written, f"string(//w:r[w:rPr/{each}])") for each in marks] == ["a", "b", "c"]
    assert found(written, "//w:p[.//w:t = 'e' or .//w:t = 'f']//w:ilvl/@w:val") == ["0", "1"]
    assert "3" in found(written, "//w:start/@w:val", "word/numbering.xml")
    assert [cell.text for cell in word_file(written).tables[0].column_cells(0)] == ["i", "j"]


def test_only_a_wide_sheet_is_turned():
    def sheet(number, width, height):
        svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}"/>'
        return Sheet(number, "T", width, height, svg, f"s{number}")

    diagram = Diagram("T", [sheet(1, 500, 900), sheet(2, 870, 400), sheet(3, 400, 300)], "T")
    sections = word_file(as_word(report_of(diagram, Paragraph("End")))).sections
    turned = [each.orientation == WD_ORIENTATION.LANDSCAPE for each in sections]
    assert turned == [each.page_width > each.page_height for each in sections] == [0, 1, 0]
    assert [each.different_first_page_header_footer for each in sections] == [True, False, False]


def saved(file):
    content = io.BytesIO()
    file.save(content)
    return content.getvalue()


def template(*paragraphs):
    file = docx.Document()
    for each in paragraphs:
        file.add_paragraph(each)
    return file


def on(company):
    content = company if isinstance(company, bytes) else saved(company)
    return as_word(paged_report(solved(SMALL), "en", 3), Template("company.docx", content))


def test_a_template_keeps_its_text_and_styles_around_the_report():
    company = template("Cover", "{{ contents }}", "Preface", "{{报告}}", "Distribution")
    company.styles["Heading 1"].font.name = "Garamond"
    company.styles["Heading 1"].style_id = "1"  # As Word in Chinese has it.
    written = on(company)
    texts = [text for _, text in styled(written)]
    order = [*map(texts.index, ("Cover", "Contents", "Preface", "Verdict", "Distribution"))]
    assert order == sorted(order)
    assert not [each for each in texts if "{{" in each]
    assert found(written, "//w:p[. = 'Verdict']//w:pStyle/@w:val") == ["1"]
    assert word_file(written).styles["Heading 1"].font.name == "Garamond"


def test_fields_are_filled_wherever_they_stand_and_however_they_are_split():
    company = template()
    split = company.add_paragraph("For {")
    split.add_run("{Cust").bold = True
    split.add_run("omer}}, {{Revision}}.")
    company.add_table(1, 1).cell(0, 0).text = "{{文件}}"
    company.sections[0].footer.paragraphs[0].text = "{{Document}}/{{Model}}"
    file = word_file(on(company))
    assert file.paragraphs[0].text == "For North works, B."
    assert file.tables[0].cell(0, 0).text == "Loop & <tank>"
    assert file.sections[0].footer.paragraphs[0].text == "Loop & <tank>/<text>"


def test_a_field_with_no_note_stays_with_a_warning():
    with pytest.warns(RuntimeWarning, match=re.escape("{{Date}}")):
        assert styled(on(template("{{Date}}")))[0] == ("Normal", "{{Date}}")


def test_a_templates_own_contents_and_heading_numbers_are_not_doubled():
    company = template("")
    company.paragraphs[0]._p.append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="TOC \\o"/>'))
    company.styles["Heading 1"].element.pPr.get_or_add_numPr().get_or_add_numId().val = 1
    written = on(company)
    assert not found(written, "//w:instrText[contains(., 'TOC')] | //w:p[. = 'Verdict']//w:numPr")


def test_styles_are_known_by_their_kind_and_by_their_chinese_names():
    company = template()
    company.styles.add_style("Table Text", WD_STYLE_TYPE.CHARACTER)
    for english, chinese, key in (("Normal", "正文", "a"), ("Heading 1", "标题 1", "1")):
        style = company.styles[english]
        style.name, style.style_id = chinese, key
    written = on(company)
    assert found(written, "//w:p[. = 'Verdict']//w:pStyle/@w:val") == ["1"]
    paragraphs = "//w:style[@w:type = 'paragraph']"
    assert found(written, f"{paragraphs}[@w:default]/@w:styleId", "word/styles.xml") == ["a"]
    known = found(written, f"{paragraphs}/@w:styleId", "word/styles.xml")
    assert set(found(written, "//w:pStyle/@w:val")) <= set(known)


def with_xml(xml):
    company = template()
    spaces = f'{nsdecls("w")} xmlns:v="urn:schemas-microsoft-com:vml"'
    company.element.body[:0] = parse_xml(f"<w:body {spaces}>{xml}</w:body>")
    return on(company)


def control(words, properties=""):
    content = f"<w:sdtContent><w:p><w:r><w:t>{words}</w:t></w:r></w:p></w:sdtContent>"
    return f"<w:sdt><w:sdtPr>{properties}</w:sdtPr>{content}</w:sdt>"


def test_a_filled_control_is_not_refilled_by_word_and_one_around_the_mark_goes():
    linked = '<w:showingPlcHdr/><w:dataBinding w:xpath="/title" w:storeItemID="1"/>'
    written = with_xml(control("{{Revision}}", linked) + control("{{Report}}", "<w:text/>"))
    assert found(written, "//w:sdt//w:t/text() | //w:sdtPr/*") == ["B"]


def test_what_else_the_marks_paragraph_holds_is_kept_and_its_page_break_comes_first():
    box = "<w:txbxContent><w:p><w:r><w:t>Logo</w:t></w:r></w:p></w:txbxContent>"
    art = '<v:textpath string="Issue {{Revision}}"/>'
    written = with_xml(
        "<w:p><w:r><w:t>{{Contents}}</w:t></w:r></w:p>"
        '<w:p><w:r><w:br w:type="page"/><w:t>{{Report}}</w:t>'
        f"<w:pict><v:shape><v:textbox>{box}</v:textbox>{art}</v:shape></w:pict></w:r></w:p>"
    )
    [turn] = found(written, "//w:p[w:r/w:br/@w:type = 'page']")
    assert "".join(turn.getnext().itertext()) == "Verdict"
    assert found(written, "//w:pict//w:t/text() | //@string") == ["Logo", "Issue B"]


@pytest.mark.parametrize(
    ("parent", "order"),
    [
        ("pPr", "pStyle keepNext keepLines pageBreakBefore widowControl numPr pBdr shd tabs"
         " snapToGrid spacing ind jc outlineLvl rPr sectPr"),
        ("rPr", "rStyle rFonts b i caps strike noProof color spacing sz u shd lang"),
        ("tblPr", "tblStyle tblW tblInd tblBorders tblLayout tblCellMar tblLook"),
        ("tcPr", "tcW gridSpan tcBorders shd vAlign"),
    ],
)  # fmt: skip
def test_properties_keep_the_order_of_the_schema(project, parent, order):
    """LibreOffice forgives any order, and Word does not."""
    noted = as_word(note("# a\n- ***~~b~~*** [`c`](https://example.org)\n\n  > d\n\n---"))
    for content, part in product((project, noted), ("document", "styles")):
        for properties in found(content, f"//w:{parent}", f"word/{part}.xml"):
            places = [order.split().index(each.tag.partition("}")[2]) for each in properties]
            assert places == sorted(set(places))


def test_a_page_may_be_measured_in_fractions_of_a_twip():
    parts = unzipped(saved(template()))
    fractional = parts["word/document.xml"].replace(b'w:w="12240"', b'w:w="11906.0000002"')
    assert found(on(zipped(parts | {"word/document.xml": fractional})), "//w:pgSz/@w:w") == [
        "11906"
    ]


def test_a_dotx_becomes_a_document():
    parts = unzipped(saved(template("Cover")))
    types = parts["[Content_Types].xml"].replace(b"document.main", b"template.main")
    assert styled(on(zipped(parts | {"[Content_Types].xml": types})))[0] == ("Normal", "Cover")


def in_a_table():
    company = template()
    company.add_table(1, 1).cell(0, 0).text = "{{Report}}"
    return company


def damaged():
    return zipped(unzipped(saved(template())) | {"word/document.xml": b"<w:document"})


@pytest.mark.parametrize(
    ("company", "cause"),
    [
        (lambda: b"\xd0\xcf\x11\xe0 an old .doc", "not a Word document"),
        (lambda: solved(SMALL).to_xlsx(), "not a Word document"),
        (damaged, "not a Word document"),
        (lambda: template("See {{Report}}"), "a paragraph of its own"),
        (lambda: template("{{Report}}", "{{Report}}"), "must stand once"),
        (in_a_table, "out of tables"),
    ],
)
def test_a_wrong_template_is_refused_with_its_cause(company, cause):
    with pytest.raises(fdsl.ModelError, match=cause):
        on(company())


def test_a_template_has_a_limit(monkeypatch):
    monkeypatch.setattr(limits, "TEMPLATE_BYTES", 1000)
    monkeypatch.setattr(zipfile.ZipFile, "read", None)
    with pytest.raises(fdsl.ModelError, match="limit for a template"):
        as_word(report_of(), Template("big.docx", zipped({"zeros": bytes(1001)})))
