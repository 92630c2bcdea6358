"""Gathers the licences of all that the portable folder carries, and lists them."""

import json
import re
import shutil
import subprocess
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution
from pathlib import Path
from typing import NamedTuple

# pygraphviz's wheel carries these libraries without their licences. Each has the name of its
# licence here, and the file under /usr/share in which Debian keeps the text.
INSIDE_PYGRAPHVIZ = {
    "brotli": ("MIT", "doc/libbrotli1/copyright"),
    "cairo": ("LGPL-2.1-only OR MPL-1.1", "common-licenses/LGPL-2.1"),
    "fontconfig": ("HPND-sell-variant", "doc/libfontconfig1/copyright"),
    "freetype": ("FTL OR GPL-2.0-or-later", "doc/libfreetype6/copyright"),
    "fribidi": ("LGPL-2.1-or-later", "common-licenses/LGPL-2.1"),
    "getopt-win32": ("LGPL-3.0-only", "common-licenses/LGPL-3"),
    "glib": ("LGPL-2.1-or-later", "common-licenses/LGPL-2.1"),
    "gts": ("LGPL-2.0-or-later", "common-licenses/LGPL-2"),
    "harfbuzz": ("MIT-Modern-Variant", "doc/libharfbuzz0b/copyright"),
    "libgd": ("GD", "doc/libgd3/copyright"),
    "libiconv": ("LGPL-2.1-or-later", "common-licenses/LGPL-2.1"),
    "libintl": ("LGPL-2.1-or-later", "common-licenses/LGPL-2.1"),
    "libjpeg-turbo": ("IJG AND BSD-3-Clause", "doc/libjpeg62-turbo/copyright"),
    "libpng": ("libpng-2.0", "doc/libpng16-16*/copyright"),
    "libtiff": ("libtiff", "doc/libtiff[0-9]*/copyright"),
    "libwebp": ("BSD-3-Clause", "doc/libwebp[0-9]*/copyright"),
    "pango": ("LGPL-2.0-or-later", "common-licenses/LGPL-2"),
    "pcre2": ("BSD-3-Clause", "doc/libpcre2-8-0/copyright"),
    "pixman": ("MIT", "doc/libpixman-1-0/copyright"),
}
HEADING = """\
This folder holds the licences of the software that fdsl carries with it. They do not cover fdsl.
The outside data that fdsl names or ships is credited in manual\\docs\\credits.html.

"""
_LICENCE_FILE = re.compile("licen[cs]e|copying|notice|cyclonedx", re.I)


class Part(NamedTuple):
    name: str
    version: str
    licence: str
    texts: dict[Path, Path]
    """Each file of its licence, by its place in the part's own folder."""


def collect(folder: Path, conda: Path, carried: list[str], extension: Path) -> None:
    parts = [
        *conda_parts(conda, carried),
        *wheel_parts(folder / "python/Lib/site-packages"),
        *pygraphviz_parts(),
        *npm_parts(extension),
    ]
    for part in parts:
        if not part.texts:
            print(f"warning: the licence of {part.name} is named, but its text was not found")
        for place, file in part.texts.items():
            copy = folder / "licences" / part.name / place
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, copy)
    rows = sorted(f"{part.name.lower():32}{part.version:18}{part.licence}\n" for part in parts)
    (folder / "licences/README.txt").write_text(HEADING + "".join(rows), "utf-8", newline="\r\n")


def conda_parts(prefix: Path, names: list[str]) -> Iterator[Part]:
    records = [json.loads(file.read_bytes()) for file in prefix.glob("conda-meta/*.json")]
    by_name = {record["name"]: record for record in records}
    for record in (by_name[name] for name in names):
        texts = Path(record["extracted_package_dir"], "info/licenses")
        found = _by_place(texts, texts.rglob("*"))
        yield Part(record["name"], record["version"], record["license"], found)


def wheel_parts(site: Path) -> Iterator[Part]:
    for record in site.glob("*.dist-info"):
        wheel = Distribution.at(record)
        if wheel.name == "fdsl":
            continue
        stated = wheel.metadata["License-Expression"] or wheel.metadata["License"] or ""
        licence = stated if 0 < len(stated) < 80 and "\n" not in stated else "see its folder"
        files = (each for each in record.rglob("*") if _is_licence(each.relative_to(record)))
        yield Part(wheel.name, wheel.version, licence, _by_place(record, files))


def pygraphviz_parts() -> Iterator[Part]:
    for name, (licence, pattern) in INSIDE_PYGRAPHVIZ.items():
        texts = {Path("LICENSE.txt"): file for file in Path("/usr/share").glob(pattern)}
        yield Part(name, "(in pygraphviz)", licence, texts)


def npm_parts(extension: Path) -> Iterator[Part]:
    listing = [shutil.which("npm") or "npm", "ls", "--omit=dev", "--all", "--parseable"]
    _, *folders = subprocess.check_output(listing, cwd=extension, text=True).splitlines()
    for folder in map(Path, folders):
        package = json.loads((folder / "package.json").read_bytes())
        files = (each for each in folder.iterdir() if _is_licence(Path(each.name)))
        yield Part(
            package["name"], package["version"], package["license"], _by_place(folder, files)
        )


def _is_licence(place: Path) -> bool:
    return _LICENCE_FILE.search(str(place)) is not None


def _by_place(folder: Path, files: Iterable[Path]) -> dict[Path, Path]:
    return {file.relative_to(folder): file for file in files if file.is_file()}
