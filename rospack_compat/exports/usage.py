"""All that it takes to compile and link against some packages.

rospack's five flag commands lose the order between libraries and options, and can put a library
after one that it needs. Here each package comes before all of its dependencies.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from rospack_compat.errors import RospackError
from rospack_compat.exports.sorting import classify, in_overlay_order, pkg_config
from rospack_compat.exports.tags import Exports, Value
from rospack_compat.graph.traversal import Traversal, depth_first
from rospack_compat.index.package import Package

Run = tuple[str, ...]
"""Words that only make sense together and in this order."""

_Item = TypeVar("_Item")
_LIBRARY_SUFFIX = re.compile(r"\.(o|dylib|so[.\d]*)$")
# Options that act on the libraries after them, and libraries in disguise.
_POSITIONAL = re.compile(
    r"whole-archive|as-needed|(start|end)-group|(push|pop)-state|-B(static|dynamic)|-[()]|-Xlinker|,-l|\.a$"
)


class Usage(NamedTuple):
    """Folders are bare, definitions lack their ``-D``, and all else is as the compiler takes it."""

    include_folders: Sequence[str]
    definitions: Sequence[str]
    compile_options: Sequence[Run]
    link_folders: Sequence[str]
    link_options: Sequence[Run]
    libraries: Sequence[Run]
    manifests: Sequence[str]
    """Those that the flags depend on."""


def usage_of(packages: Sequence[Package], traversal: Traversal) -> Usage:
    """Raises RospackError if anything below the packages is missing, broken or circular."""
    environ = traversal.search.environ
    exports = Exports(environ, traversal.conditions)
    configured: dict[str, Usage] = {}

    def needed(package: Package) -> list[Package]:
        # A .pc file already holds the flags of its package's dependencies.
        if not package.is_rosbuild and (usage := _configured(package, environ)):
            configured[package.name] = usage
            return []
        return traversal.direct(package)[::-1]

    # Going in backwards makes the reversed post-order keep the order of declaration wherever it can.
    exporters = depth_first(reversed(packages), needed)[1][::-1]
    if traversal.errors:
        raise traversal.errors[0]
    parts = [configured.get(package.name) or _declared(package, exports) for package in exporters]
    return Usage(
        in_overlay_order(_first(part.include_folders for part in parts), environ),
        _first(part.definitions for part in parts),
        _first(part.compile_options for part in parts),
        in_overlay_order(_first(part.link_folders for part in parts), environ),
        _first(part.link_options for part in parts),
        # A library must follow all that need it, so its last place counts.
        _first(part.libraries[::-1] for part in reversed(parts))[::-1],
        _first(part.manifests for part in parts),
    )


def _configured(package: Package, environ: Mapping[str, str]) -> Usage | None:
    """From the .pc file that catkin installs, if there is one."""
    try:
        cflags = pkg_config("--cflags", package.name, environ)
    except RospackError:
        return None
    return _sorted(package, [cflags], [pkg_config("--libs", package.name, environ)])


def _declared(package: Package, exports: Exports) -> Usage:
    return _sorted(package, exports.values(package, "cpp", "cflags"), exports.values(package, "cpp", "lflags"))


def _sorted(package: Package, cflags: Iterable[Value], lflags: Iterable[Value]) -> Usage:
    compiling = list(classify(_words(cflags), ("-I", "-D")))
    linking = list(classify(_words(lflags), ("-L",)))
    link_options, libraries = _split_libraries(_having("", linking))
    return Usage(
        _having("-I", compiling),
        _having("-D", compiling),
        _as_one_run(_having("", compiling)),
        _having("-L", linking),
        link_options,
        libraries,
        [package.manifest_path],
    )


def _split_libraries(words: list[str]) -> tuple[list[Run], list[Run]]:
    """Linker options, and libraries. Where their order carries meaning, all the words stay together as a library."""
    options: list[str] = []
    libraries: list[Run] = []
    for switch, text in classify(words, ("-l",)):
        if switch or (text.startswith("/") and _LIBRARY_SUFFIX.search(text)):
            libraries.append((text if text.startswith("/") else switch + text,))
        else:
            options.append(text)
    if len(set(libraries)) < len(libraries) or any(map(_POSITIONAL.search, options)):
        return [], _as_one_run(words)
    return _as_one_run(options), libraries


def _words(values: Iterable[Value]) -> list[str]:
    return [word for value in values for word in value.words(unquote=True)]


def _having(switch: str, flags: list[tuple[str, str]]) -> list[str]:
    return [text for kind, text in flags if kind == switch]


def _as_one_run(words: list[str]) -> list[Run]:
    """Which options take the next word as their value is the compiler's secret, so none are parted."""
    return [tuple(words)] if words else []


def _first(lists: Iterable[Sequence[_Item]]) -> list[_Item]:
    return list(dict.fromkeys(item for items in lists for item in items))
