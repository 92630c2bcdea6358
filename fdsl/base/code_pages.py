"""Which code page a file is in, when nothing in it says so.

Most bytes are valid in several. So each reading of the words that are not ASCII gets a cost: about
how many bits of surprise it would be as text in that code page's language. The cheapest wins.
`benchmarks/code_pages.py` measures how often that is right.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import islice
from typing import NamedTuple

from fdsl.base.common_characters import FIRST_500, NEXT_1000, TELLING_WORDS

_WORD = rb"[0-~]{0,2}[\x80-\xff][0-~\x80-\xff]*"
_MOST_WORDS, _MOST_CHARACTERS = 2000, 4000
_ASCII, _RARE, _IMPOSSIBLE = 4.5, 22.0, 30.0
_SURE_MARGIN = 5
_DECLARED_LEAD = 20
_SIGNS = "°µ±²³×÷§€£–—‘’“”„…·•«»½¼¾‰©®™Øøº\xa0"
_WIDE_SIGNS = "，。、：；！？（）【】《》「」“”‘’—…·～％－／＝＋　℃°±×÷≤≥→‰αβγδλμσηθτΩΔ"
_WESTERN_PAIRS = ("äß", "öß", "üß", "ää", "çã", "çõ", "ÇÃ", "ÇÕ", "éé", "ñí", "ñó")
_KNOWN_WORD = 9
# GBK has kana, bopomofo and Cyrillic where Big5 has its commonest characters. Real ones make words.
_LONE_LETTER = re.compile("(?<![Ё-ёぁ-ㄩ])[Ё-ёぁ-ㄩ](?![Ё-ёぁ-ㄩ])")
# What a run of two-byte UTF-8 ordinarily is: signs and symbols, or a word in one script.
_ORDINARY_UTF8 = (
    "(?:[\xa0-\xffΆ-ώϑϕϵŷ][\u0300-\u030c]?)+|[\xa0-\xbfЀ-џҐ-ӿ]+|[Ա-և]+|[א-ת]+|[\u0600-\u06ff]+"
)
_IN_A_LATIN_WORD = "[\xa0-\u024f\u02bb\u02bc\u0300-\u0328]+"


class Guess(NamedTuple):
    """`names` are those of the code pages that the bytes may be in, if that is not sure."""

    codec: str
    is_sure: bool
    names: list[str]


class _Page(NamedTuple):
    """`handicap` is the evidence, in bits, that it needs against GBK, which most users have."""

    name: str
    handicap: float
    cost: Callable[[str, str, str], float]


def likely_code_page(content: bytes, declared: str | None = None) -> Guess:
    """For bytes that are not UTF-8. The file may itself have `declared` a codec."""
    words = dict.fromkeys(found[0] for found in islice(re.finditer(_WORD, content), _MOST_WORDS))
    return _guess(b" ".join(words)[:_MOST_CHARACTERS], declared)


@lru_cache(maxsize=16)
def _guess(sample: bytes, declared: str | None) -> Guess:
    texts = {codec: sample.decode(codec, "replace") for codec in _PAGES}
    costs = {
        codec: page.handicap + _cost(texts[codec], page.cost) - _DECLARED_LEAD * (codec == declared)
        for codec, page in _PAGES.items()
    }
    best, *others = sorted(costs, key=costs.__getitem__)
    if best in ("gb18030", declared):
        return Guess(best, True, [_PAGES[best].name])
    rivals = [each for each in others if costs[each] < costs[best] + _SURE_MARGIN]
    is_sure = not rivals and _reads_well(texts[best], _PAGES[best])
    if not is_sure and "gb18030" in rivals and _is_everyday_gbk(texts["gb18030"]):
        return Guess("gb18030", True, [_PAGES["gb18030"].name])
    return Guess(best, is_sure, [_PAGES[each].name for each in (best, *rivals)])


def _is_everyday_gbk(text: str) -> bool:
    """A character or two tell little, so GBK wins a close call with its everyday characters."""
    return not _LONE_LETTER.search(text) and all(
        each.isascii() or (each.encode("gb2312", "ignore") and _level(each, "gb2312") < 2)
        for each in text
    )


def is_gbk_in_disguise(text: str) -> bool:
    """Whether valid UTF-8 is really GBK: the bytes of `失效` are also those of `ʧЧ`."""
    if re.search("[^\0-\u07ff]", text):
        return False
    runs = set(re.findall("([A-Za-z]?)([^\0-\x7f]+)(?=([A-Za-z]?))", text))
    try:
        chinese = "".join(run for _, run, _ in runs).encode().decode("gb2312")
    except UnicodeDecodeError:
        return False
    ordinary = sum(
        bool(re.fullmatch(_ORDINARY_UTF8 + f"|{_IN_A_LATIN_WORD}" * bool(before + after), run))
        for before, run, after in runs
    )
    common = sum(each in FIRST_500 or each in NEXT_1000 for each in chinese)
    return 2 * ordinary <= len(runs) and 2 * common >= len(chinese)


def _cost(text: str, cost: Callable[[str, str, str], float]) -> float:
    return sum(
        _ASCII if each.isascii() else _IMPOSSIBLE if each == "\ufffd" else cost(before, each, after)
        for before, each, after in zip(f" {text}", text, f"{text[1:]} ", strict=False)
    )


def _reads_well(text: str, page: _Page) -> bool:
    """The best of our code pages is still wrong for a file in one that we do not know."""
    foreign = sum(not each.isascii() for each in text)
    cost = _cost(text, page.cost) - _ASCII * (len(text) - foreign)
    return cost <= foreign * (12 if page.cost in (_western, _cyrillic) else 16)


def _is_latin(character: str) -> bool:
    return character.isascii() and character.isalpha()


def _western(before: str, each: str, after: str) -> float:
    if before + each in _WESTERN_PAIRS:
        return 3
    crowding = 2 * (not before.isascii())
    if each in _SIGNS:
        splits_a_word = before.isalpha() and after.islower() and each not in "’–—·øµ\xa0"
        return 7 + crowding + 8 * splits_a_word
    if not each.isalpha() or each in "ªƒˆÐðÞþÝýÿŸ":
        return 16
    if each.isupper() and before.islower():
        return 16
    if _is_latin(before) or _is_latin(after):
        return (8 if each.isupper() else 6) + crowding
    return 8 if each in "àèéÀ" and not crowding else 13


def _cyrillic(before: str, each: str, after: str) -> float:
    if not "А" <= each <= "я":
        return 9 if each in _SIGNS + "ёіїє№" else 16
    if _is_latin(before) or _is_latin(after) or (each.isupper() and before.islower()):
        return 14
    return 7.5 if each.isupper() else 5


def _level(character: str, codec: str) -> int:
    """Each national standard puts its everyday characters in level 1, and rarer ones in level 2."""
    first, second = _LEVELS[codec]
    code = int.from_bytes(character.encode(codec, "ignore"))
    return 1 if first <= code < second else 2 if code >= second else 0


_LEVELS = {
    "gb2312": (0xB0A1, 0xD8A1),
    "big5": (0xA440, 0xC6A1),
    "shift_jis": (0x889F, 0x989F),
    "euc_kr": (0xB0A1, 0xCAA1),
}


@cache
def _wide(each: str, standard: str) -> float:
    level = _level(each, standard)
    if standard == "euc_kr" and each not in _WIDE_SIGNS:
        return 10.5 if level == 1 else _RARE
    if "\u4e00" <= each <= "\u9fff":
        usual = 9.5 if each in FIRST_500 else 12 if each in NEXT_1000 else None
        if usual:
            return usual + (4, 0, 2)[level]
        return (_RARE, 14 if standard == "shift_jis" else 15.5, 18.5)[level]
    if standard == "shift_jis" and "ぁ" <= each <= "ー":
        return 7
    if each in _WIDE_SIGNS:
        return 9.5
    return 14 if each.encode(standard, "ignore") else _IMPOSSIBLE


def _east_asian(standard: str) -> Callable[[str, str, str], float]:
    def cost(before: str, each: str, after: str) -> float:
        """Where an accented letter was taken for half a character, that stands inside a word."""
        inside = sum(4 if other.islower() else 1 for other in (before, after) if _is_latin(other))
        if "ｦ" <= each <= "ﾟ" and standard == "shift_jis":  # Half-width kana, of one byte each.
            return inside + (16 if before.isascii() and after.isascii() else 10)
        if standard == "gb2312" and _LONE_LETTER.match(before + each + after, 1):
            return inside + _RARE
        return _wide(each, standard) + inside - _KNOWN_WORD * (before + each in TELLING_WORDS)

    return cost


def _any_script(before: str, each: str, after: str) -> float:
    """For UTF-8 with some stray bytes, as when text is pasted from another file."""
    if each <= "\xff":
        return _western(before, each, after) + 6 * (not _is_latin(before) and not _is_latin(after))
    return _wide(each, "gb2312")


_PAGES = {
    "gb18030": _Page("GBK", 0, _east_asian("gb2312")),
    "cp1252": _Page("Windows-1252", 2, _western),
    "cp950": _Page("Big5", 3, _east_asian("big5")),
    "cp932": _Page("Shift-JIS", 3, _east_asian("shift_jis")),
    "cp1251": _Page("Windows-1251", 12, _cyrillic),
    "cp949": _Page("EUC-KR", 16, _east_asian("euc_kr")),
    "utf-8": _Page("UTF-8", 0, _any_script),
}
