"""The text of a file, however it was encoded."""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress

_MARKED = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = "cp1252"
_CODE_PAGES = (  # the likeliest first
    *(_WESTERN, "cp1251", "cp1250", "cp1254", "cp1253", "cp850", "mac_roman", "cp866", "koi8_r"),
    *("gb18030", "cp932", "cp949"),
)
_SAMPLE = 20_000


def decoded(content: bytes, known_words: Callable[[str], int] = lambda text: 0) -> str:
    """`known_words` counts the words that the reader expects, to tell one old code page from another."""
    for mark, encoding in _MARKED.items():
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    start = content[:400]
    if start.count(0) > len(start) / 3:
        return content.decode(
            "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le", "replace"
        )
    with suppress(UnicodeDecodeError):
        return content.decode("utf-8")
    page = _WESTERN if b"\xe2\x88\x92" in content else _code_page(content, known_words)
    return _western(content) if page == _WESTERN else content.decode(page, "replace")


def _code_page(content: bytes, known_words: Callable[[str], int]) -> str:
    """Digits are the same in all of them. Those that spell the headings and “dBµV” rightly come first."""
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:_SAMPLE]
    known = {page: known_words(sample.decode(page, "replace")) for page in _CODE_PAGES}
    pages = [page for page in _CODE_PAGES if known[page] == max(known.values())]
    # An accented letter stands among plain ones; another alphabet makes whole words.
    words = re.findall(rb"[A-Za-z\x80-\xff]{2,}", sample)
    alien = [each for each in words if re.fullmatch(rb"[\x80-\xff]{4,}", each)]
    if len(pages) == 1 or not alien or not set(b"".join(alien)) - set("äöüßÄÖÜåæøéèàç".encode(_WESTERN)):
        return pages[0]
    if "cp1251" in pages and all(re.fullmatch("[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+", _cyrillic(each)) for each in alien):
        return "cp1251"
    from charset_normalizer import from_bytes

    guess = from_bytes(sample, cp_isolation=pages).best()
    return guess.encoding if guess else pages[0]


def _cyrillic(word: bytes) -> str:
    return word.decode("cp1251", "replace")


def _western(content: bytes) -> str:
    """Or UTF-8, with a few letters pasted in from Western text. A Mac's dash is read too."""
    text = re.sub("\udcd0(?=\\d)", "-", content.decode("utf-8", errors="surrogateescape"))
    return re.sub(
        "[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) & 0xFF]).decode(_WESTERN, "replace"), text
    )
