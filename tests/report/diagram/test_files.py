"""Diagrams as files: SVG, DOT, PNG and PDF."""

import re
import shutil
import struct
import subprocess
from pathlib import Path

import pytest
import typst
from pygraphviz import AGraph

import fdsl
from fdsl.report.diagram import dot, pdf, png, sheets, svg
from fdsl.report.drawing import fonts
from tests.helpers import needs_chinese_font
from tests.report.diagram.geometry import having, parse, said
from tests.report.diagram.trees import analyse, events, names, nodes, random_tree

HOSTILE = [
    "</script><img onerror=x>",
    "=HYPERLINK(1)",
    "a|b {c} <d>",
    "../x",
    "]]>&amp;&#0;",
    "<b>bold</b>",
    'a" onload="x',
    "C:\\new\\N\\l x",
    'a\\" b',
    "#panic() {0}",
]
CHINESE = 'tree T "冷却丧失" = a or b\nevent a "水泵故障" = 0.1\nevent b "阀门卡死" = 0.2'
WIDE = f"tree T = {' or '.join(names(150))}\n{events(150)}"


def labelled(text):
    """A tree whose one event has `text` as its label and its name."""
    quoted = text.replace('"', '\\"')
    return analyse(f'tree T = `{text}` or e0\nevent `{text}` "{quoted}" = 0.1\n{events(1)}')


def graphviz_reads(source):
    """The lines of text that Graphviz itself shows for some DOT."""
    shown = parse(AGraph(string=source).draw(format="svg", prog="dot"))
    return [each.text for each in shown.iter("text")]


@pytest.mark.parametrize("text", HOSTILE)
def test_hostile_text_stays_text(text):
    results = labelled(text)
    root = parse(svg(results, "T").encode())
    (node,) = nodes([root], text)
    for role in ("label", "name"):
        assert "".join(said(node, role)).replace(" ", "") == text.replace(" ", "")
    assert {each.tag for each in root.iter()} <= {"svg", "g", "rect", "path", "text", "title"}
    assert not [key for each in root.iter() for key in each.attrib if key.startswith("on")]
    shown = "".join(graphviz_reads(dot(results, "T")))
    assert shown.replace(" ", "").count(text.replace(" ", "")) == 2


def test_control_characters_show_as_a_mark_and_break_nothing():
    results = analyse('tree T "a\x01b\x1bc\u202ed\uffffe\tf" = e0\n' + events(1))
    expected = "a\ufffdb\ufffdc\ufffdd\ufffde f"
    assert " ".join(said(parse(svg(results, "T").encode()), "label")) == expected
    assert expected in graphviz_reads(dot(results, "T"))


def test_the_svg_file_holds_every_sheet_one_under_another_and_refers_to_nothing_outside():
    results = analyse(WIDE)
    made, text = sheets(results, "T"), svg(results, "T")
    root = parse(text.encode())
    assert len(having(root, "sheet")) == len(made) > 1
    assert int(root.get("height")) >= sum(sheet.height for sheet in made)
    ids = {f"#{each.get('id')}" for each in root.iter()}
    assert {each.get("href") for each in root.iter("a")} <= ids
    assert set(re.findall(r"https?://[^\"]+", text)) == {"http://www.w3.org/2000/svg"}


def test_dot_has_a_repeated_gate_once_with_an_edge_from_each_user():
    text = "tree T = A and B\ngate A = G or e0\ngate B = G or e1\ngate G = atleast(2, e2, e3, e4)\n"
    graph = AGraph(string=dot(analyse(text + events(5)), "T"))
    name = {node: node.attr["label"].split("\\n")[0] for node in graph}
    edges = {f"{name[a]}>{name[b]}" for a, b in graph.edges()}
    assert edges == {"T>A", "T>B", "A>G", "A>e0", "B>G", "B>e1", "G>e2", "G>e3", "G>e4"}
    assert len(graph) == 9
    assert "Vote 2/3" in graphviz_reads(graph.string())


@pytest.mark.parametrize("make", [svg, dot, png, pdf])
def test_the_same_model_gives_the_same_bytes(make):
    text = random_tree(2, size=4).encode("ascii", "ignore").decode()
    assert make(analyse(text), "T") == make(analyse(text), "T")


def test_a_pdf_has_an_a4_page_for_each_sheet_and_no_date():
    results = analyse(WIDE + "tree U = e0 and e1")
    made = pdf(results, ["T", "U"])
    pages = re.findall(rb"/MediaBox\s*\[0 0 (\d+)\S* (\d+)", made)
    assert pages == [(b"595", b"841")] * (len(sheets(results, "T")) + 1)
    assert b"CreationDate" not in made


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not on PATH")
def test_chinese_text_is_intact_in_a_pdf():
    needs_chinese_font()
    made = pdf(analyse(CHINESE), "T", language="zh")
    read = subprocess.run(["pdftotext", "-", "-"], input=made, capture_output=True, check=True)
    assert all(
        each in read.stdout.decode() for each in ("冷却丧失", "水泵故障", "或门", "基本事件")
    )


def test_chinese_is_set_in_simplified_forms_not_japanese_ones():
    if not {"Noto Sans CJK SC", "Noto Sans CJK JP"} <= set(fonts.installed().families()):
        pytest.skip("the Noto Sans CJK fonts are not installed")
    assert b"CJKjp" not in pdf(analyse(CHINESE), "T")


def test_chinese_text_is_drawn_in_a_png():
    needs_chinese_font()
    results = analyse(CHINESE)
    picture, (sheet,) = png(results, "T"), sheets(results, "T")
    assert struct.unpack(">II", picture[16:24]) == (2 * sheet.width, 2 * sheet.height)
    # Blanks, or the boxes that stand for missing glyphs, would look the same for any two labels.
    assert picture != png(analyse(CHINESE.replace("水泵", "电源")), "T")


@pytest.mark.parametrize("make", [png, pdf])
def test_without_system_fonts_english_is_drawn_and_chinese_is_refused(make, monkeypatch):
    bare = typst.Fonts(include_system_fonts=False)
    monkeypatch.setattr(fonts, "installed", lambda: bare)
    assert make(labelled("Pump"), "T") != make(labelled("Plum"), "T")
    with pytest.raises(fdsl.ModelError, match=r"missing-font.*丧 \(U\+4E27\).*Noto Sans CJK SC"):
        make(analyse(CHINESE), "T")


def test_a_png_too_large_to_make_points_to_pdf():
    results = analyse(f"tree T = {' or '.join(names(5000))}\n{events(5000)}")
    with pytest.raises(fdsl.ModelError, match=r"picture-too-large.*\.pdf"):
        png(results, "T")


def test_the_font_inside_typst_has_every_letter_that_it_is_trusted_with():
    letters = "".join(re.findall(fonts._BUILT_IN_LETTERS, "".join(map(chr, range(0x10000)))))
    source = f'#set text(font: "{fonts._BUILT_IN}", fallback: false)\n#sys.inputs.text'.encode()

    def archived(text):  # PDF/A refuses a missing glyph.
        source_with_date = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n" + source
        return typst.compile(source_with_date, sys_inputs={"text": text}, pdf_standards="a-2b")

    assert archived(letters).startswith(b"%PDF")
    with pytest.raises(typst.TypstError, match="could not be displayed"):
        archived("泵")


def test_placing_and_painting_know_neither_a_model_nor_its_results():
    sources = (file.read_text("utf-8") for file in Path(fonts.__file__).parent.glob("*.py"))
    imported = set(re.findall(r"^\s*from (fdsl\S*) import", "".join(sources), re.MULTILINE))
    ours = ("fdsl.base", "fdsl.report.drawing", "fdsl.report.document")
    assert {each for each in imported if not each.startswith(ours)} == {"fdsl.model.gate_kinds"}


def test_running_out_of_memory_is_not_taken_for_a_damaged_font(monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr("fontTools.ttLib.TTFont", exhausted)
    with pytest.raises(MemoryError):
        fonts._characters("large.ttf", 0)
