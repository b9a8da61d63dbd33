"""Tells how a file was saved. The locale does not matter."""

import codecs
import re

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)""")


def encoding_of(data: bytes) -> str:
    """Return the encoding that the byte order mark gives, or else the XML declaration, or else UTF-8."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # All our formats begin with an ASCII character, so a zero byte beside it means UTF-16.
    if data[:1] == b"\0":
        return "utf-16-be"
    if data[1:2] == b"\0":
        return "utf-16-le"
    if declared := _DECLARATION.match(data):
        encoding = declared[1].decode()
        # Editors do not change the declaration when they convert a file. What reads as ASCII is not UTF-16.
        return "utf-8" if encoding.lower().startswith(("utf-16", "utf-32")) else encoding
    return "utf-8"
