"""Command lines, split as a shell would."""

import re

from colcon_rosxml.core.diagnostics import LimitError, RosxmlError

# shlex takes quadratic time on a long word. Linux passes none longer than 128 KiB.
_LONGEST = 256 * 1024


def split(text: str, hint: str | None = None) -> list[str]:
    if len(text) > _LONGEST:
        raise LimitError(f"a command line is longer than the limit of {_LONGEST:,} characters")
    if not re.search(r"""['"\\]""", text):
        return re.findall(r"[^ \t\r\n]+", text)
    import shlex

    try:
        return shlex.split(text)
    except ValueError as error:
        raise RosxmlError(f"cannot split '{text}' into words: {str(error).lower()}", hint=hint) from None
