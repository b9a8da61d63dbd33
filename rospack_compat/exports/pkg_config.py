"""Asks pkg-config, which knows the packages that install a .pc file, as catkin's do."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress

from rospack_compat.errors import RospackError
from rospack_compat.index.crawl import split_search_path

OUR_MARK = "from rosxml flags"
"""The end of the description in a .pc file that we wrote."""


class NoPcFileError(RospackError):
    """pkg-config does not know the package, or is not installed."""


def pkg_config(option: str, name: str, environ: Mapping[str, str]) -> str:
    """Return what pkg-config prints for one option and one package."""
    import subprocess

    try:
        done = subprocess.run(["pkg-config", option, "--", name], env=environ, capture_output=True)
    except OSError as error:
        raise NoPcFileError(f"cannot run pkg-config for package '{name}': {error.strerror}") from None
    if done.returncode:
        complaint = os.fsdecode(done.stderr).strip()
        failure = f"pkg-config {option} {name} failed: "
        # pkgconf says that the package which was asked for is required by "virtual:world".
        if missing := re.search(r".*required by '(?!virtual:world').*", complaint):
            raise RospackError(failure + missing[0], hint="install that package, or add it to PKG_CONFIG_PATH")
        raise NoPcFileError(failure + complaint.rpartition("\n")[2], hint="is the package built and sourced?")
    return os.fsdecode(done.stdout)


def pc_folders(environ: Mapping[str, str]) -> Iterator[str]:
    """Yield the folders in which pkg-config looks for .pc files, in its order."""
    yield from split_search_path(environ.get("PKG_CONFIG_PATH"))
    if (built_in := environ.get("PKG_CONFIG_LIBDIR")) is None:
        with suppress(RospackError):
            built_in = pkg_config("--variable=pc_path", "pkg-config", environ).strip()
    yield from split_search_path(built_in)


def find_pc_file(name: str, environ: Mapping[str, str]) -> str | None:
    files = (os.path.join(folder, f"{name}.pc") for folder in pc_folders(environ))
    return next(filter(os.path.isfile, files), None)


def is_ours(pc_file: str) -> bool:
    """Tell whether ``rosxml flags`` wrote this file. Reading it back would keep old flags for ever."""
    with suppress(OSError), open(pc_file, "rb") as file:
        return f"{OUR_MARK}\n".encode() in file.read()
    return False


def prefix_of_pc_file(pc_file: str) -> str | None:
    """Return the install prefix that holds the file, or None if it is in a folder of another kind."""
    found = re.fullmatch(r"(.*?)/(?:lib(?:64|/[^/]+-linux-[^/]+)?|share)/pkgconfig/[^/]+", os.path.abspath(pc_file))
    return (found[1] or "/") if found else None
