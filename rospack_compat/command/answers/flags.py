"""The five commands that each print one part of the compiler's or the linker's flags."""

from rospack_compat.command.query import Command, Query
from rospack_compat.exports.built import built_flags
from rospack_compat.exports.cmake.config_file import find_config_file, installed_prefix
from rospack_compat.exports.flags import Flags, in_overlay_order, merged
from rospack_compat.exports.parts import part_of
from rospack_compat.exports.pkg_config import NoPcFileError
from rospack_compat.exports.words import classify, split_words
from rospack_compat.graph.traversal import depth_first
from rospack_compat.index.package import Package

_SWITCHES = {"cflags": ("-I",), "lflags": ("-L", "-l")}


def _command(name: str, attribute: str, switch: str, summary: str) -> Command:
    """Make the command that prints the values of ``switch`` in ``attribute``, or with no switch all other words."""

    def answer(query: Query) -> list[str]:
        package = query.package()
        query.below(package)
        return [] if query.errors else [" ".join(_words(query, package, name, attribute, switch))]

    return Command(name, answer, summary, "[--deps-only] [package]", tolerates=("lang", "attrib"))


def _words(query: Query, package: Package, command: str, attribute: str, switch: str) -> list[str]:
    found: list[tuple[Package, str]] = []
    from_cmake: list[Flags] = []
    for exporter in _exporters(query, package):
        exported = _declared(query, exporter, attribute) if exporter.is_rosbuild else _built(query, exporter, command)
        if isinstance(exported, Flags):
            from_cmake.append(exported)
            query.warnings += exported.warnings
            if exporter is package and exported.is_empty:
                query.warnings.append(f"package '{package.name}' exports no flags")
        else:
            found += [(exporter, text) for kind, text in classify(exported, _SWITCHES[attribute]) if kind == switch]
    last = part_of(merged(from_cmake), attribute, switch)
    if switch in ("-I", "-L"):
        declared = dict.fromkeys(word for exporter, word in found if exporter.is_rosbuild)
        built = dict.fromkeys([*(word for exporter, word in found if not exporter.is_rosbuild), *last])
        return [*declared, *in_overlay_order(built, query.search.environ)]
    words = [word for _, word in found]
    if switch == "-l":
        # A library must follow all that need it, so its last place counts.
        words = [word for word in dict.fromkeys(reversed(words)) if word not in last][::-1]
    return words + last


def _exporters(query: Query, package: Package) -> list[Package]:
    """Return the packages to ask. The answer of pkg-config or CMake already covers a package's dependencies."""
    deps_only = "deps-only" in query.options
    # With --deps-only, rospack prints nothing for a catkin package. An ament package gets a real answer.
    if deps_only and installed_prefix(package):
        return [needed for needed in query.direct(package) if not needed.is_rosbuild]
    return depth_first([package], lambda user: query.direct(user) if user.is_rosbuild else ())[0][deps_only:]


def _declared(query: Query, package: Package, attribute: str) -> list[str]:
    from rospack_compat.exports.tags import ExportReader

    values = ExportReader(query.search.environ, query.conditions).values(package, "cpp", attribute)
    return [word for value in values for word in value.words()]


def _built(query: Query, package: Package, command: str) -> list[str] | Flags:
    """Return pkg-config's words for this command, as rospack does, or else all the flags from CMake."""
    environ = query.search.environ
    try:
        found = built_flags(package.name, find_config_file(package, environ), [f"--{command}"], environ)
    except NoPcFileError:
        if installed_prefix(package):
            return Flags()
        raise
    return found if isinstance(found, Flags) else split_words(*found)


COMMANDS = (
    _command("cflags-only-I", "cflags", "-I", "exported include folders"),
    _command("cflags-only-other", "cflags", "", "other exported compiler flags"),
    _command("libs-only-L", "lflags", "-L", "exported library folders"),
    _command("libs-only-l", "lflags", "-l", "exported libraries"),
    _command("libs-only-other", "lflags", "", "other exported linker flags"),
)
