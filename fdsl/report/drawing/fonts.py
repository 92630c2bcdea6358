"""Finding installed fonts for every character of a picture. typst would drop the rest unsaid."""

from __future__ import annotations

import re
import unicodedata
from functools import cache
from html import unescape
from itertools import groupby
from typing import TYPE_CHECKING

from fdsl.base.diagnostics import ModelError, mistake
from fdsl.base.wording import say
from fdsl.report.drawing.markup import escaped
from fdsl.report.drawing.text import CHINESE_FONTS, LATIN_FONTS, is_ideographic

if TYPE_CHECKING:
    import typst

_LISTED = 5
_TEXT = re.compile(r"<text([^>]*)>([^<]*)</text>")
_PREFERRED = (*LATIN_FONTS, *CHINESE_FONTS, "Source Han Sans SC", "Hiragino Sans GB", "SimSun")
# These claim every character, and draw a placeholder for it.
_PLACEHOLDERS = ("lastresort", "adobeblank", "adobenotdef")
# It comes inside typst, so that a bare machine has a face too. It has no file to look into.
_BUILT_IN = "Libertinus Serif"
_BUILT_IN_LETTERS = r"[ -~\xa0-\u017fΑ-ΡΣ-Ωα-ωЀ-џ–—‘’“”…‰−≤≥≈≠∞•⁺⁻₀-₋ₖᵢ∏⋯\ufffd]"


def with_fonts_named(drawings: list[str]) -> list[str]:
    """The SVG, with an installed font named for each line of text.

    Left to fall back by itself, typst sets Chinese in Japanese forms.
    """
    lines = (unescape(found[2]) for each in drawings for found in _TEXT.finditer(each))
    coverage = _coverage(set("".join(lines)))

    def family(text: str) -> str | None:
        letters = set(text)
        able = (name for name, covered in coverage.items() if letters <= covered)
        return next((f" font-family=\"'{escaped(name)}'\"" for name in able), None)

    def named(found: re.Match[str]) -> str:
        text = unescape(found[2])
        if whole := family(text):
            return f"<text{found[1]}{whole}>{found[2]}</text>"
        runs = (f"<tspan{x}>{escaped(''.join(run))}</tspan>" for x, run in groupby(text, family))
        return f"<text{found[1]}>{''.join(runs)}</text>"

    return [_TEXT.sub(named, each) for each in drawings]


def families_for(letters: set[str]) -> list[str]:
    """Installed families that between them have all the letters, best first."""
    return [*_coverage(letters)]


def _coverage(letters: set[str]) -> dict[str, set[str]]:
    """Families that between them have all the letters, best first, with those that each has."""
    shapeless = set(filter(_is_shapeless, letters))
    missing, coverage = set(letters), {}
    for family, (path, index) in _regular_faces(installed()).items():
        codes = _characters(path, index) if missing else ()
        covered = shapeless | {each for each in letters if ord(each) in codes}
        if covered & missing:
            coverage[family] = covered
            missing -= covered
    coverage[_BUILT_IN] = shapeless | set(re.findall(_BUILT_IN_LETTERS, "".join(letters)))
    if missing := missing - coverage[_BUILT_IN]:
        raise _no_font(sorted(missing))
    return coverage


def _is_shapeless(letter: str) -> bool:
    return unicodedata.category(letter) == "Cf" or "VARIATION" in unicodedata.name(letter, "")


@cache
def installed() -> typst.Fonts:
    import typst

    return typst.Fonts()


def _regular_faces(fonts: typst.Fonts) -> dict[str, tuple[str, int]]:
    """The file of each family's plainest face, with the preferred families first."""

    def rank(face: typst.FontInfo) -> tuple[object, ...]:
        family = _PREFERRED.index(face.family) if face.family in _PREFERRED else len(_PREFERRED)
        oddness = (face.style != "normal", abs(face.weight - 400), abs(face.stretch - 1))
        return family, "Sans" not in face.family, face.family, oddness, face.path

    faces: dict[str, tuple[str, int]] = {}
    for face in sorted((each for each in fonts.fonts() if each.path), key=rank):
        squeezed = face.family.lower().replace(" ", "")
        if face.path and not any(each in squeezed for each in _PLACEHOLDERS):
            faces.setdefault(face.family, (face.path, face.index))
    return faces


@cache
def _characters(path: str, index: int) -> frozenset[int]:
    from fontTools.ttLib import TTFont

    try:
        with TTFont(path, fontNumber=index, lazy=True) as font:
            return frozenset(font.getBestCmap() or ())
    except MemoryError:
        raise
    except Exception:  # A damaged font can fail in any way, and then serves no character.
        return frozenset()


def _no_font(letters: list[str]) -> ModelError:
    is_chinese = any(is_ideographic(each) and each.isalpha() for each in letters)
    listed = [f"{each} (U+{ord(each):04X})" for each in letters[:_LISTED]]
    key = "diagram.missing-font.several" if len(letters) > _LISTED else "diagram.missing-font.few"
    hint = say("diagram.install.chinese" if is_chinese else "diagram.install.other")
    return mistake(key, letters=listed, more=len(letters) - _LISTED, hint=hint)
