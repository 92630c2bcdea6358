"""A note's pictures: in every format, among the sources, and never from outside the project."""

import io
import re
import shutil
import subprocess
import zipfile
from base64 import b64decode
from pathlib import Path

import PIL.Image
import pytest

import fdsl
from fdsl.base import limits
from tests.helpers import link, run

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20">{}</svg>'
RED = (255, 0, 0)


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    (tmp_path / "project").mkdir()
    monkeypatch.chdir(tmp_path / "project")
    for name in ("a.png", "a.jpg", "../out.png"):
        PIL.Image.new("RGB", (40, 20), RED).save(name)
    Path("a.svg").write_text(SVG.format('<rect width="40" height="20" fill="red"/>'))


def with_note(markdown):
    Path("m.fdsl").write_text(f'tree T = e\nevent e = 0.1\nnote "N" = """{markdown}"""', "utf-8")
    return fdsl.analyze(fdsl.load("m.fdsl"))


def embedded(text):
    return [b64decode(each) for each in re.findall(r"data:image/[\w+]+;base64,([\w+/=]+)", text)]


def is_red(content):
    colour = PIL.Image.open(io.BytesIO(content)).convert("RGB").getpixel((9, 9))
    return colour == pytest.approx(RED, abs=3)


def test_pictures_are_in_every_format():
    results = with_note("![One](a.png)\n\n- ![Two](a.jpg)\n\n| x |\n|-|\n| ![Three](a.svg) |")
    for text in (results.to_html(), results.to_markdown(), results._repr_html_()):
        png, jpeg, svg = embedded(text)[-3:]
        assert (is_red(png), is_red(jpeg), b'fill="red"' in svg) == (True, True, True)
    for content in (results.to_docx(), results.to_xlsx()):
        package = zipfile.ZipFile(io.BytesIO(content))
        media = [package.read(name) for name in package.namelist() if "/media/" in name]
        large = [x for x in media if min(PIL.Image.open(io.BytesIO(x)).size) >= 20]
        assert sum(map(is_red, large)) == 3
    assert len(re.findall(rb"/Subtype ?/Image", results.to_pdf())) == 2
    assert {"a.png", "a.jpg", "a.svg"} < {each["file"] for each in results.to_dict()["sources"]}


def test_a_photograph_is_turned_upright_and_loses_its_record():
    record = PIL.Image.Exif()
    record.update({0x0112: 6, 0x010F: "Camera"})
    PIL.Image.new("CMYK", (40, 20)).save("a.jpg", exif=record)
    (content,) = embedded(with_note("![x](a.jpg)").to_markdown())
    shown = PIL.Image.open(io.BytesIO(content))
    assert (shown.size, shown.mode, dict(shown.getexif())) == ((20, 40), "RGB", {})


def test_a_path_starts_from_the_markdown_file():
    Path("text").mkdir()
    Path("a.png").rename("text/泵 A.png")
    Path("text/n.md").write_text("![x](<泵 A.png>) ![y](..\\\\a.jpg)", "utf-8")
    Path("m.fdsl").write_text('tree T = e\nevent e = 0.1\nnote "N" = file("text/n.md")')
    assert len(embedded(fdsl.analyze(fdsl.load("m.fdsl")).to_markdown())) == 2


def assert_left_out(address, cause):
    results = with_note(f"![the pump]({address})")
    (found,) = results.diagnostics
    assert (found.code, found.span.line) == ("picture-left-out", 3)
    assert cause in found.message
    assert "the pump" in results.to_markdown()
    assert not embedded(results.to_markdown())
    return results


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("gone.png", "cannot read"),
        ("https://example.invalid/a.png", "nothing is fetched"),
        ("../out.png", "inside the model's folder"),
        ("%2e%2e/out.png", "inside the model's folder"),
        ("C:/a.png", "inside the model's folder"),
        ("m.fdsl", "is not a .png"),
    ],
)
def test_a_picture_that_is_not_the_projects_stays_its_description(address, cause):
    assert [*assert_left_out(address, cause).model.sources.contents] == ["m.fdsl"]


def test_a_link_out_of_the_folder_is_outside_it():
    link(Path("link.png"), "../out.png")
    link(Path("up"), "..")
    for address in ("link.png", "up/out.png"):
        assert_left_out(address, "inside the model's folder")


def test_a_picture_cut_short_is_damaged():
    Path("a.png").write_bytes(Path("a.png").read_bytes()[:60])
    assert_left_out("a.png", "damaged")


@pytest.mark.parametrize("limit", ["PICTURE_BYTES", "PICTURE_PIXELS", "ALL_PICTURES_BYTES"])
def test_a_picture_has_limits(limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 50)
    PIL.Image.new("L", (31, 7)).save("a.png")
    assert_left_out("a.png", "limit")


@pytest.mark.parametrize(
    ("inside", "cause"),
    [
        ("<script>1</script>", "script"),
        ('<g onload="1"/>', "script"),
        ('<image href="a.png"/>', "another file"),
        ('<use href="b.svg#x"/>', "another file"),
        ('<g fill="URL( b.svg#x)"/>', "another file"),
        ('<style>@import "b.css";</style>', "another file"),
        ("<style>g { fill: u\\72l(b.svg) }</style>", "another file"),
        ("<foreignObject/>", "HTML"),
        ('<g id="x"><use href="#x"/></g>', "nests too deeply"),
        ("<g>", "damaged"),
    ],
)
def test_an_svg_runs_nothing_and_fetches_nothing(inside, cause):
    Path("a.svg").write_text(SVG.format(inside))
    assert_left_out("a.svg", cause)


def test_an_editors_svg_keeps_its_plain_text_and_loses_its_links():
    text = '<switch><foreignObject/><a href="b.html"><text>Pump<set to="x"/></text></a></switch>'
    Path("a.svg").write_text(SVG.format(text))
    (svg,) = embedded(with_note("![x](a.svg)").to_markdown())
    assert b">Pump<" in svg
    assert not re.search(b"foreignObject|href|:set", svg)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_changed_picture_shows_against_a_revision():
    with_note("![x](a.png)")
    for command in ("init -q", "add .", "-c user.name=x -c user.email=x@example.org commit -qm x"):
        subprocess.run(["git", *command.split()], check=True)
    assert "a.png" not in run("diff", "m.fdsl", "--rev", "HEAD").out
    PIL.Image.new("RGB", (40, 20)).save("a.png")
    assert "a.png" in run("diff", "m.fdsl", "--rev", "HEAD").out
