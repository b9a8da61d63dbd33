"""Each ROS 2 parameter file by itself, whether a launch file is seen to load it or not."""

import re
from collections.abc import Iterator, Sequence

from colcon_rosxml.check import hooks
from colcon_rosxml.check.parameters.rcl_reading import read_parameters
from colcon_rosxml.check.parameters.rcl_tree import ANY_PLACEHOLDERS
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic
from colcon_rosxml.core.releases import release_of
from colcon_rosxml.workspace.facts.summary import is_for_tests

_LOOKS_LIKE_ONE = r"(?m)^[^#\n]*\bros_+param\w*[\"']?\s*:"
"""This must tell a parameter file also where YAML's parser refuses it."""
_OF_ANOTHER_FORMAT = r"(?:[ \t]*(?:#.*|---)?\n)*(?:- |[\w-]+:[ \t]+[^\s#{&])"
"""A file that begins with a list or a value only has parameters somewhere in it."""


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if file.kind == "yaml":
        # The files of tests are often wrong on purpose.
        yield from (it._replace(severity="note" if is_for_tests(file.name) else "warning") for it in _faults(file))


def _faults(file: CheckedFile) -> Sequence[Diagnostic]:
    text = file.text
    if not file.may_have_key("_param") or not re.search(_LOOKS_LIKE_ONE, text) or re.match(_OF_ANOTHER_FORMAT, text):
        return []
    return read_parameters(file.inputs.read(file.path), file.path, release_of(file.inputs), ANY_PLACEHOLDERS).faults
