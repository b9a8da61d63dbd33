"""Collects the flags of packages and of all that they depend on.

rospack's five flag commands lose the order between libraries and options, and can put a library
after one that it needs. Here each package comes before all of its dependencies.
"""

import os
from collections.abc import Mapping, Sequence

from rospack_compat.errors import RospackError
from rospack_compat.exports.built import built_flags
from rospack_compat.exports.cmake.config_file import find_config_file, installed_prefix
from rospack_compat.exports.flags import Flags, in_overlay_order, merged
from rospack_compat.exports.pkg_config import NoPcFileError
from rospack_compat.exports.words import flags_from_words, split_words
from rospack_compat.graph.traversal import Traversal, depth_first
from rospack_compat.index.package import Package, has_cpp_export


def flags_of(packages: Sequence[Package], traversal: Traversal) -> Flags:
    """Return the flags for these packages. Raises RospackError if anything below is missing, broken or circular."""
    environ = traversal.search.environ
    built: dict[str, Flags] = {}

    def needed(package: Package) -> list[Package]:
        # The answer of pkg-config or CMake already covers a package's dependencies.
        if not package.is_rosbuild and (flags := _built(package, environ)) is not None:
            built[package.name] = flags
            return []
        return traversal.direct(package)[::-1]

    # Going in backwards makes the reversed post-order keep the order of declaration wherever it can.
    exporters = depth_first(reversed(packages), needed)[1][::-1]
    if traversal.errors:
        raise traversal.errors[0]
    parts = [built.get(package.name) or _declared(package, traversal, package in packages) for package in exporters]
    flags = merged(parts)
    return flags._replace(
        include_folders=in_overlay_order(flags.include_folders, environ),
        link_folders=in_overlay_order(flags.link_folders, environ),
        manifests=[package.manifest_path for package in exporters],
    )


def _built(package: Package, environ: Mapping[str, str]) -> Flags | None:
    """Return the flags from the package's .pc file, or else from its CMake config file, if it installs one."""
    config = None if has_cpp_export(package) else find_config_file(package, environ)
    try:
        found = built_flags(package.name, config, ("--cflags", "--libs"), environ)
    except RospackError as error:
        if isinstance(error, NoPcFileError) or has_cpp_export(package):
            return None
        raise
    return found if isinstance(found, Flags) else flags_from_words(*(split_words(text, unquote=True) for text in found))


def _declared(package: Package, traversal: Traversal, is_asked_for: bool) -> Flags:
    """Return the flags in the package's manifest."""
    from rospack_compat.exports.tags import ExportReader

    if _needs_a_build(package):
        message = f"package '{package.name}' is not built, so its own flags are not known"
        if is_asked_for and _is_ament(package, traversal):
            raise RospackError(message, hint=f"run colcon build --packages-up-to {package.name}")
        return Flags(warnings=[message])
    reader = ExportReader(traversal.search.environ, traversal.conditions)
    cflags, lflags = (
        [word for value in reader.values(package, "cpp", attribute) for word in value.words(unquote=True)]
        for attribute in ("cflags", "lflags")
    )
    return flags_from_words(cflags, lflags)


def _needs_a_build(package: Package) -> bool:
    """Tell whether this is the source folder of a package whose flags only its CMake build can give."""
    if package.is_rosbuild or has_cpp_export(package) or installed_prefix(package):
        return False
    return os.path.isfile(os.path.join(package.folder, "CMakeLists.txt"))


def _is_ament(package: Package, traversal: Traversal) -> bool:
    return any(export.text == "ament_cmake" for export in traversal.conditions.exports(package, "build_type"))
