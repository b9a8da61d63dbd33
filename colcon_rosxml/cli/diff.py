"""``rosxml diff``: what a change did to a robot or to a launch plan."""

import argparse
import gc
import json
import math
import os
import sys

from colcon_rosxml.cli.options import print_result, verb_parser
from colcon_rosxml.compare.differences import Outcome
from colcon_rosxml.compare.files import Side, compare_files
from colcon_rosxml.compare.json_writer import outcome_keys
from colcon_rosxml.compare.loading import Loader, Request
from colcon_rosxml.compare.text_writer import TextWriter
from colcon_rosxml.core.diagnostics import RosxmlError, report, wants_colour
from colcon_rosxml.xacro.library import Library
from rospack_compat.index.enclosing import enclosing_package
from rospack_compat.index.find import PackageLookup
from rospack_compat.index.search import SEARCH_VARIABLES

_EXIT_CODES = {"same": 0, "changed": 1, "added": 1, "removed": 1, "broken": 2}


def main(arguments: list[str]) -> int:
    options = _parse(arguments)
    try:
        return _EXIT_CODES[_compare_two(options)]
    except RosxmlError as error:
        report(error.diagnostic)
        return _EXIT_CODES["broken"]


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = verb_parser(
        "diff",
        "Compare two robots or two launch files by meaning. Exit code: 0 same, 1 different, 2 trouble.",
        "rosxml diff old.urdf robot.urdf.xacro wheels:=4",
        "rosxml diff robot.urdf.xacro robot.urdf.xacro --new-arg wheels:=6",
        "rosxml diff --against origin/main src",
    )
    parser.usage = "%(prog)s [options] OLD NEW [name:=value ...]\n       %(prog)s [options] --against REV [PATH ...]"
    add = parser.add_argument
    add("words", nargs="*", metavar="OLD, NEW", help="a URDF, a template or a launch file")
    add("--against", metavar="REV", help="compare all robots and declared targets with those of a git revision")
    add("--format", choices=("text", "json"), default="text", help="default: text")
    add("--tolerance", type=_tolerance, default=0.0, metavar="X", help="numbers may differ by this much")
    for side in ("old", "new"):
        text = f"an argument for {side.upper()} only"
        add(f"--{side}-arg", action="append", default=[], type=_mapping, metavar="NAME:=VALUE", help=text)
    add("--legacy", action="store_true", help="follow the rules of xacro before ROS Jade")
    add("--python", action="store_true", help="run the Python launch files that are included")
    options = parser.parse_intermixed_args(arguments)
    options.args = dict(_mapping(word) for word in options.words if ":=" in word)
    options.paths = [word for word in options.words if ":=" not in word]
    if options.against is None and len(options.paths) != 2:
        parser.error("name two files, or a git revision with --against")
    return options


def _mapping(word: str) -> tuple[str, str]:
    name, separator, value = word.partition(":=")
    if not separator:
        raise argparse.ArgumentTypeError(f"'{word}' is not NAME:=VALUE")
    return name, value


def _tolerance(word: str) -> float:
    try:
        if 0 <= float(word) < math.inf:
            return float(word)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{word}' is not a number of 0 or more")


def _compare_two(options: argparse.Namespace) -> str:
    gc.disable()  # nearly all that is made lives to the end
    old, new = options.paths
    library = Library()

    def side(path: str, other: str, own_args: list[tuple[str, str]]) -> Side:
        request = Request(path, options.args | dict(own_args), options.legacy, options.python)
        own = enclosing_package(path)
        return Side(
            Loader(_OwnPackagesFirst(path, other), library=library), request, ((own.name, own.folder),) if own else ()
        )

    outcome = compare_files(side(old, new, options.old_arg), side(new, old, options.new_arg), options.tolerance)
    _report(outcome)
    if options.format == "json":
        print_result(json.dumps({"old": old, "new": new, **outcome_keys(outcome)}, indent=2) + "\n")
    else:
        print_result("".join(f"{line}\n" for line in TextWriter(wants_colour(sys.stdout)).lines(outcome.comparison)))
    return outcome.status


def _report(outcome: Outcome) -> None:
    for diagnostic in dict.fromkeys([*outcome.warnings, outcome.old_error, outcome.new_error]):
        if diagnostic:
            report(diagnostic)


class _OwnPackagesFirst:
    """Finds packages around the file, then in what is sourced, then around the other file.

    If what is sourced came first, two checkouts would both include the installed files, and would look the same.
    """

    def __init__(self, path: str, other: str) -> None:
        unsourced = {name: value for name, value in os.environ.items() if name not in SEARCH_VARIABLES}
        self._lookups = PackageLookup(unsourced, near=path), PackageLookup(os.environ, near=other)

    def locate(self, name: str) -> str | None:
        return self._lookups[0].locate(name) or self._lookups[1].locate(name)

    def names(self) -> list[str]:
        return [name for lookup in self._lookups for name in lookup.names()]
