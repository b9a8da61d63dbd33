"""Finds a package's CMake config file, and the prefixes in which CMake must look for its dependencies."""

import os
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from rospack_compat.index.crawl import ament_share, split_search_path
from rospack_compat.index.package import Package

_ENDINGS = ("config.cmake", "-config.cmake")


class ConfigFile(NamedTuple):
    path: str
    name: str
    """The name for ``find_package``, whose case may differ from that of the package's."""
    prefix: str
    prefixes: tuple[str, ...]
    """Where to look for its dependencies."""


def find_config_file(package: Package, environ: Mapping[str, str]) -> ConfigFile | None:
    """Return the config file in an installed package's own prefix, or for sources the first that was built."""
    sourced = _sourced_prefixes(environ)
    own = _prefix_of_share_folder(package)
    nearby = [own] if own else _workspace_prefixes(package)
    prefixes = (*(prefix for prefix in nearby if prefix not in sourced), *sourced)
    for prefix in [own] if own else prefixes:
        for folder in _usual_folders(prefix, package.name):
            for file in _names_in(folder):
                for ending in _ENDINGS:
                    if file.lower() == package.name.lower() + ending:
                        return ConfigFile(os.path.join(folder, file), file[: -len(ending)], prefix, prefixes)
    return None


def installed_prefix(package: Package) -> str | None:
    """Return the prefix whose ament index lists this very package, if there is one."""
    prefix = _prefix_of_share_folder(package)
    return prefix if prefix and ament_share(prefix, package.name) else None


def library_folders(prefix: str) -> list[str]:
    """Return the folders of a prefix that may hold libraries, such as lib/x86_64-linux-gnu."""
    lib = os.path.join(prefix, "lib")
    return [lib, f"{lib}64", *(os.path.join(lib, name) for name in _names_in(lib) if "-linux-" in name)]


def _sourced_prefixes(environ: Mapping[str, str]) -> dict[str, None]:
    """Return the prefixes of CMAKE_PREFIX_PATH, with those that only AMENT_PREFIX_PATH has put in their place."""
    cmake, ament = (
        dict.fromkeys(map(os.path.abspath, split_search_path(environ.get(name))))
        for name in ("CMAKE_PREFIX_PATH", "AMENT_PREFIX_PATH")
    )
    joined: dict[str, None] = {}
    remaining = iter(ament)
    for prefix in cmake:
        while prefix in ament and prefix not in joined:
            joined[next(remaining)] = None
        joined[prefix] = None
    return joined | ament


def _prefix_of_share_folder(package: Package) -> str | None:
    share = os.path.dirname(os.path.abspath(package.folder))
    return os.path.dirname(share) if os.path.basename(share) == "share" else None


def _workspace_prefixes(package: Package) -> list[str]:
    """Return the install prefixes of the workspace that holds a package's sources, merged or not."""
    from rospack_compat.index.enclosing import enclosing_workspace, subfolders

    workspace = enclosing_workspace(package.folder)
    install = workspace and os.path.join(workspace, "install")
    candidates = [install, *subfolders(install)] if install else []
    return [prefix for prefix in candidates if os.path.isdir(os.path.join(prefix, "share"))]


def _usual_folders(prefix: str, name: str) -> Iterator[str]:
    """Yield the folders in which ``find_package`` looks, with ament's first."""
    share = os.path.join(prefix, "share")
    yield os.path.join(share, name, "cmake")
    for base in (*library_folders(prefix), share):
        holder = os.path.join(base, "cmake")
        yield from (
            os.path.join(holder, child) for child in _names_in(holder) if child.lower().startswith(name.lower())
        )
        yield from (os.path.join(base, name), os.path.join(base, name, "cmake"))
    yield os.path.join(prefix, "cmake")


def _names_in(folder: str) -> list[str]:
    try:
        return sorted(os.listdir(folder))
    except OSError:
        return []
