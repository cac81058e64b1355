"""The characters of layer names and labels, whatever code page or escapes they were saved in."""

import codecs
import re

from charset_normalizer import from_bytes
from ezdxf.lldxf.encoding import decode_mif_to_unicode

_DECLARED = re.compile(rb"\$DWGCODEPAGE\s+3\s+([\w-]+)")
_ESCAPE = re.compile(r"\\U\+([0-9A-F]{4})|(\\M\+[1-5][0-9A-F]{4})", re.I)
_FOREIGN_LINE = re.compile(rb"(?m)^.*[\x80-\xff].*$")
_WIDER = {"gb2312": "gbk", "big5": "cp950", "euc_kr": "cp949", "shift_jis": "cp932"}
_TWO_BYTE = ("gbk", "gb18030", "cp950", "cp949", "cp932", "johab")
_WESTERN = "cp1252"
_LIKELY = ("gbk", "cp1251", "cp932", "cp949", "cp950")
_LINES_WEIGHED = 2000


def encoding_of(data: bytes) -> tuple[str, bool]:
    """The encoding of a text DXF, and whether it is only a guess."""
    if data.isascii():
        return "ascii", False
    declared = _declared(data)
    try:
        # By chance, a few Chinese words are also UTF-8, though only for letters of Europe's alphabets.
        if max(set(data.decode())) > "\u07ff" or declared not in _TWO_BYTE:
            return "utf-8", False
    except UnicodeDecodeError:
        pass
    if declared != _WESTERN:
        return declared, False
    # Templates and converters declare Western text whatever they hold. Its accented letters seldom adjoin.
    foreign = b"\n".join(list(dict.fromkeys(_FOREIGN_LINE.findall(data)))[:_LINES_WEIGHED])
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", foreign)]
    if sum(runs) < 3 * len(runs):
        return _WESTERN, False
    if "\ufffd" not in foreign.decode("gb2312", "replace"):  # few other texts pass this narrow code by chance
        return "gbk", True
    best = from_bytes(foreign, cp_isolation=list(_LIKELY)).best()
    return (best.encoding if best else _LIKELY[0]), True


def _declared(data: bytes) -> str:
    found = _DECLARED.search(data, endpos=20_000)
    name = re.sub(r"(?i)^(ansi_|dos)", "cp", found[1].decode()) if found else _WESTERN
    try:
        b"0".decode(name, "replace")
    except LookupError:
        return _WESTERN
    name = codecs.lookup(name).name
    return _WESTERN if name in ("ascii", "utf-8", "iso8859-1") else _WIDER.get(name, name)


def escaped(text: str) -> str:
    """In ASCII, which reads the same in every code page."""
    return re.sub(r"[^\x00-\x7f]", lambda each: f"\\U+{min(ord(each[0]), 0xFFFD):04X}", text)


def unescaped(text: str) -> str:
    """What only looks like an escape stays as it is."""
    text = _ESCAPE.sub(lambda m: chr(int(m[1], 16)) if m[1] else decode_mif_to_unicode(m[2].upper()), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
