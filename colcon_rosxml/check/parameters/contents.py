"""Each ROS 2 parameter file by itself, whether a launch file is seen to load it or not."""

import re
from collections.abc import Iterator, Sequence

from colcon_rosxml.check.launch.mentions.records import is_for_tests
from colcon_rosxml.check.parameters.rcl_reading import INVALID_PARAMETER_FILE, KEY, read_parameters
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, RosxmlError

_LOOKS_LIKE_ONE = r"(?m)^[^#\n]*\bros_+param\w*[\"']?\s*:"
_OF_ANOTHER_FORMAT = r"(?:[ \t]*(?:#.*|---)?\n)*(?:- |[\w-]+:[ \t]+[^\s#{&])"
"""A file that begins with a list or a value only has parameters somewhere in it."""


def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if file.kind == "yaml":
        # The files of tests are often wrong on purpose.
        yield from (it._replace(severity="note" if is_for_tests(file.name) else "warning") for it in _faults(file))


def _faults(file: CheckedFile) -> Sequence[Diagnostic]:
    try:
        text = file.text
    except RosxmlError as error:
        return [INVALID_PARAMETER_FILE.given(error.diagnostic)] if KEY.encode() in file.inputs.read(file.path) else []
    is_one = "_param" in text and re.search(_LOOKS_LIKE_ONE, text) and not re.match(_OF_ANOTHER_FORMAT, text)
    return read_parameters(text, file.path).faults if is_one else []
