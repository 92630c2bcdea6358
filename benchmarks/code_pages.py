"""How often a model with one short label is read rightly, refused or garbled, by its encoding.

    python benchmarks/code_pages.py [/usr/share/locale]

The labels are pieces of the translated messages of the programs that a Linux system has installed.
"""

import gettext
import random
import re
import sys
from collections import Counter
from contextlib import suppress
from pathlib import Path

from fdsl.base.decoding import decode
from fdsl.base.diagnostics import ModelError

SAMPLES = 1000
LANGUAGES = {
    "gbk": ["zh_CN"],
    "cp950": ["zh_TW"],
    "cp932": ["ja"],
    "cp1252": ["de", "fr", "es", "pt", "sv"],
    "utf-8": ["zh_CN", "de", "fr", "ru", "el", "pl", "vi"],
}


def messages(folder: Path, languages: list[str]) -> list[str]:
    found: set[str] = set()
    for language in languages:
        for path in folder.glob(f"{language}/LC_MESSAGES/[!i]*.mo"):
            with path.open("rb") as file, suppress(ValueError, IndexError):
                found.update(gettext.GNUTranslations(file)._catalog.values())
    return sorted(found)


def labels(texts: list[str], codec: str, size: int) -> list[str]:
    """`size` counts East Asian characters, or else words."""
    piece = re.compile(rf"[\u3041-\u9fff]{{{size}}}|(?:\b[^\W\d\u3041-\u9fff]+\b ?){{{size}}}")
    pieces = [each for text in texts for each in piece.findall(text) if not each.isascii()]
    pieces = [each for each in pieces if each.encode(codec, "ignore").decode(codec) == each]
    return random.Random(size).sample(pieces, min(SAMPLES, len(pieces)))


def outcome(label: str, codec: str) -> str:
    text = f'tree T "{label}" = a\n'
    try:
        return "right" if decode(text.encode(codec), "model.fdsl") == text else "garbled"
    except ModelError:
        return "refused"


def main() -> None:
    folder = Path(sys.argv[1] if sys.argv[1:] else "/usr/share/locale")
    print("codec\tsize\tright\trefused\tgarbled")
    for codec, languages in LANGUAGES.items():
        texts = messages(folder, languages)
        for size in (1, 2, 4, 8):
            tally = Counter(outcome(each, codec) for each in labels(texts, codec, size))
            print(codec, size, tally["right"], tally["refused"], tally["garbled"], sep="\t")


if __name__ == "__main__":
    main()
