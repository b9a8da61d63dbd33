"""Each ROS 2 parameter file by itself, whether a launch file is seen to load it or not."""

import re
from collections.abc import Iterator

from colcon_rosxml.check.launch.mentions.records import is_for_tests
from colcon_rosxml.check.parameters.rcl_reading import read_parameters
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic

_LOOKS_LIKE_ONE = r"(?m)^[^#\n]*\bros_+param\w*[\"']?\s*:"
_OF_ANOTHER_FORMAT = r"(?:[ \t]*(?:#.*|---)?\n)*(?:- |[\w-]+:[ \t]+[^\s#{&])"
"""A file that begins with a list or a value only has parameters somewhere in it."""


def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if file.kind != "yaml" or "_param" not in file.text or not re.search(_LOOKS_LIKE_ONE, file.text):
        return
    if not re.match(_OF_ANOTHER_FORMAT, file.text):
        # The files of tests are often wrong on purpose.
        for fault in read_parameters(file.text, file.path).faults:
            yield fault._replace(severity="note" if is_for_tests(file.name) else "warning")
