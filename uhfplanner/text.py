"""Users' text, without the characters that would break the file or the terminal that it goes to."""

import re

# Control characters but for tab and line feed, other line ends, halves of a pair, and what XML forbids.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")
_BREAKS = re.compile(r"[\t\n]+")


def printable(text: str) -> str:
    """With a space for each run of characters that cannot be shown. Lines stay lines."""
    return _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n"))


def one_line(text: str) -> str:
    return _BREAKS.sub(" ", printable(text))


def shortened(text: str, most: int) -> str:
    """On one line, of so many characters at most, and plainly cut if it was."""
    line = one_line(text)
    return line if len(line) <= most else f"{line[: most - 1]}…"


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"
