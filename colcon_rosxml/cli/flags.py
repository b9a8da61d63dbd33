"""``rosxml flags``: what packages export to the compiler and the linker."""

from colcon_rosxml.cli.options import print_result, verb_parser
from colcon_rosxml.cli.package_search import searching, sourced_or_nearby
from rospack_compat.exports.formats import as_cmake, as_json, as_shell
from rospack_compat.exports.usage import usage_of
from rospack_compat.graph.traversal import Traversal


def main(arguments: list[str]) -> int:
    parser = verb_parser(
        "flags",
        "Print the compiler and linker flags that packages and their dependencies export, in link order.",
        "cc main.c $(rosxml flags my_driver)",
    )
    parser.add_argument("packages", nargs="+", metavar="PACKAGE")
    parser.add_argument("--format", choices=("shell", "cmake", "json"), default="shell", help="default: shell")
    parser.add_argument("--cflags", action="store_true", help="only the compiler's flags, in the shell format")
    parser.add_argument("--libs", action="store_true", help="only the linker's flags, in the shell format")
    options = parser.parse_intermixed_args(arguments)
    if (options.cflags or options.libs) and options.format != "shell":
        parser.error("--cflags and --libs go with --format shell")

    with searching(sourced_or_nearby()) as search:
        traversal = Traversal(search)
        packages = [search.require(name) for name in options.packages]
        if options.format == "cmake":
            text = "".join(as_cmake(package.name, usage_of([package], traversal)) for package in packages)
        elif options.format == "json":
            text = as_json(usage_of(packages, traversal))
        else:
            both = options.cflags == options.libs
            text = as_shell(usage_of(packages, traversal), cflags=both or options.cflags, libs=both or options.libs)
    print_result(text)
    return 0
