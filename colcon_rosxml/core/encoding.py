"""Bytes to text, for files as people really save them. The locale plays no part."""

import re

from colcon_rosxml.core.diagnostics import Place, RosxmlError
from rospack_compat.encoding import encoding_of

_PYTHON_DECLARATION = rb"(?:[ \t]*(?:#.*)?\r?\n)?[ \t]*#.*?coding[:=][ \t]*([\w.-]+)"


def decode(data: bytes, path: str) -> str:
    """Decode by the byte order mark, else the XML or Python declaration, else as UTF-8. Lines end in ``\\n``."""
    declared = re.match(_PYTHON_DECLARATION, data) if path.endswith(".py") else None
    encoding = declared[1].decode() if declared else encoding_of(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise RosxmlError(f"the declared encoding '{encoding}' is unknown", Place(path, 1)) from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        message = f"the file is not valid {encoding.removesuffix('-sig').upper()}"
        raise RosxmlError(message, Place(path, line), hint="save it as UTF-8") from None
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
