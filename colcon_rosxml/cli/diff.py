"""``rosxml diff``: what changed between two templates, once they are expanded."""

import difflib

from colcon_rosxml.cli.options import print_result, split_mappings, verb_parser
from colcon_rosxml.core.diagnostics import RosxmlError, report
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.xacro.expansion import Settings, expand
from colcon_rosxml.xacro.library import Library

_SAME, _DIFFERENT, _TROUBLE = 0, 1, 2


def main(arguments: list[str]) -> int:
    parser = verb_parser("diff", "Compare two robots.", "rosxml diff old.urdf robot.urdf.xacro wheels:=4")
    parser.add_argument("old", metavar="OLD")
    parser.add_argument("new", metavar="NEW")
    words, args = split_mappings(arguments)
    options = parser.parse_args(words)
    try:
        old, new = _tags(options.old, args), _tags(options.new, args)
    except RosxmlError as error:
        report(error.diagnostic)
        return _TROUBLE
    print_result("".join(difflib.unified_diff(old, new, options.old, options.new)))
    return _SAME if old == new else _DIFFERENT


def _tags(path: str, args: dict[str, str]) -> list[str]:
    root = expand(path, Inputs.near(path), Library(), Settings(args)).root
    return [f"<{element.name}{element.markup}>{element.text.strip()}\n" for element in root.walk()]
