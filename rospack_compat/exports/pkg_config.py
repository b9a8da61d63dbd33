"""Asks pkg-config, which knows the packages that install a .pc file, as catkin's do."""

import os
import re
from collections.abc import Mapping

from rospack_compat.errors import RospackError
from rospack_compat.index.crawl import split_search_path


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


def pc_folders(environ: Mapping[str, str]) -> list[str]:
    """Return the folders in which pkg-config looks for .pc files."""
    try:
        built_in = pkg_config("--variable=pc_path", "pkg-config", environ).strip()
    except RospackError:
        built_in = ""
    paths = (environ.get("PKG_CONFIG_PATH"), environ.get("PKG_CONFIG_LIBDIR", built_in))
    return [folder for path in paths for folder in split_search_path(path)]
