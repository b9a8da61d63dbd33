"""``rosxml flags``: what packages export to the compiler and the linker."""

import os

from colcon_rosxml.cli.options import print_result, verb_parser
from colcon_rosxml.core.diagnostics import Diagnostic, report
from rospack_compat.exports.collect import flags_of
from rospack_compat.exports.flags import Flags
from rospack_compat.exports.formats import as_json, as_pc_file, as_shell
from rospack_compat.graph.traversal import Traversal
from rospack_compat.index.package import Package
from rospack_compat.index.search import Search

_FORMATS = ("shell", "cmake", "json", "pkg-config")


class _Options:
    """The command line, with its defaults."""

    packages: list[str]
    format = "shell"
    cflags = libs = False


def main(arguments: list[str]) -> int:
    options = _parse_usual(arguments) or _parse(arguments)
    with Search.of_environment(os.environ, then_nearby=True) as search:
        traversal = Traversal(search)
        packages = [search.require(name) for name in options.packages]
        if options.format == "cmake":
            from rospack_compat.exports.cmake_script import as_cmake

            text = "".join(as_cmake(package.name, _flags([package], traversal)) for package in packages)
        elif options.format == "json":
            text = as_json(_flags(packages, traversal))
        elif options.format == "pkg-config":
            text = as_pc_file(packages, _flags(packages, traversal))
        else:
            both = options.cflags == options.libs
            text = as_shell(_flags(packages, traversal), cflags=both or options.cflags, libs=both or options.libs)
    print_result(text)
    return 0


def _parse_usual(arguments: list[str]) -> _Options | None:
    """Read package names with at most one option, spelled in full. argparse would take a fifth of a query's time."""
    options = _Options()
    first = next((place for place, word in enumerate(arguments) if word.startswith("-")), len(arguments))
    match arguments[first:]:
        case ["--cflags" | "--libs" as half, *rest]:
            options.cflags, options.libs = half == "--cflags", half == "--libs"
        case ["--format", form, *rest] if form in _FORMATS:
            options.format = form
        case rest:
            pass
    options.packages = [*arguments[:first], *rest]
    return options if options.packages and not any(word.startswith("-") for word in rest) else None


def _parse(arguments: list[str]) -> _Options:
    parser = verb_parser(
        "flags",
        "Print the compiler and linker flags that packages and their dependencies export, in link order.",
        "c++ main.cpp $(rosxml flags rcpputils)",
        "rosxml flags my_driver --format pkg-config > my_driver.pc",
    )
    parser.add_argument("packages", nargs="+", metavar="PACKAGE")
    parser.add_argument("--format", choices=_FORMATS, help="default: shell")
    parser.add_argument("--cflags", action="store_true", help="only the compiler's flags, in the shell format")
    parser.add_argument("--libs", action="store_true", help="only the linker's flags, in the shell format")
    options = parser.parse_intermixed_args(arguments, _Options())
    if (options.cflags or options.libs) and options.format != "shell":
        parser.error("--cflags and --libs go with --format shell")
    return options


def _flags(packages: list[Package], traversal: Traversal) -> Flags:
    """Return the flags, and report what the user should know about them."""
    flags = flags_of(packages, traversal)
    for warning in flags.warnings:
        report(Diagnostic("warning", warning))
    if flags.is_empty and not flags.warnings:
        for package in packages:
            report(Diagnostic("note", f"package '{package.name}' exports no flags"))
    return flags
