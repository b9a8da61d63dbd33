"""Writing templates in tests without their boilerplate."""

import re


def robot(body, attributes=' name="r"'):
    """The root takes no line of its own, so line N of ``body`` is line N of the file."""
    return f'<robot xmlns:xacro="http://www.ros.org/wiki/xacro"{attributes}>{body}</robot>'


def inside(xml):
    """What the root element holds, on one line."""
    found = re.search(r"<(robot|launch)\b[^>]*?(?:/>|>(.*)</\1>)", xml, re.DOTALL)
    return re.sub(r"\s*\n\s*", "", found[2] or "")


SAVED_AS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16, big-endian, no mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
}
XML_SAVED_AS = {
    **SAVED_AS,
    "declared latin-1": lambda text: ('<?xml version="1.0" encoding="ISO-8859-1"?>' + text).encode("latin-1"),
    "declared windows-1252": lambda text: ("<?xml version='1.0' encoding='windows-1252'?>" + text).encode("cp1252"),
    "utf-16 declared as utf-8": lambda text: ('<?xml version="1.0" encoding="UTF-8"?>' + text).encode("utf-16"),
    "utf-8 declared as utf-16": lambda text: ('<?xml version="1.0" encoding="UTF-16"?>' + text).encode(),
    "blanks before the declaration": lambda text: ('\n \n<?xml version="1.0"?>' + text).encode(),
}
