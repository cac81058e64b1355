"""The text of a file, however it was encoded."""

import codecs
import re

_MARKED = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def decoded(content: bytes) -> str:
    for mark, encoding in _MARKED.items():
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    start = content[:400]
    if start.count(0) > len(start) / 3:
        return content.decode(
            "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le", "replace"
        )
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        return _legacy(content)


def _legacy(content: bytes) -> str:
    """Digits are the same in every code page. Only the signs of “dBµV” and “−80” are at stake."""
    if re.search(rb"[\x80-\xff]{3}", content) and b"\xe2\x88\x92" not in content:
        from charset_normalizer import from_bytes

        if (guess := from_bytes(content).best()) and not guess.encoding.startswith("utf"):
            return str(guess)
    # Western text, or UTF-8 with a few letters pasted in from it. A Mac's dash and µ are read too.
    text = content.decode("utf-8", errors="surrogateescape")
    text = re.sub("\udcd0(?=\\d)", "-", text)
    return re.sub(
        "[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text
    )
