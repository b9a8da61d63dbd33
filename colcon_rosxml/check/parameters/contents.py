"""Each ROS 2 parameter file by itself, whether a launch file is seen to load it or not."""

import re
from collections.abc import Iterator

from colcon_rosxml.check.parameters.rcl_reading import read_parameters
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic

_LOOKS_LIKE_ONE = r"(?m)^[^#\n]*\bros_+param\w*[\"']?\s*:"


def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if file.kind == "yaml" and "_param" in file.text and re.search(_LOOKS_LIKE_ONE, file.text):
        is_for_test = re.search(r"(?:^|/)tests?/", file.name)  # those are often wrong on purpose
        for fault in read_parameters(file.text, file.path).faults:
            yield fault._replace(severity="note" if is_for_test else "warning")
