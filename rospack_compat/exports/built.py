"""Asks for the flags that a package's build has installed: in a .pc file, or else in a CMake config file."""

import os
from collections.abc import Mapping, Sequence

from rospack_compat.errors import RospackError
from rospack_compat.exports.cmake.config_file import ConfigFile
from rospack_compat.exports.cmake.memory import ask_cmake, recall
from rospack_compat.exports.flags import Flags
from rospack_compat.exports.pkg_config import NoPcFileError, find_pc_file, is_ours, pkg_config, prefix_of_pc_file
from rospack_compat.index.crawl import ament_share


def built_flags(
    name: str, config: ConfigFile | None, options: Sequence[str], environ: Mapping[str, str]
) -> list[str] | Flags:
    """Return what pkg-config prints for each option, or else all the flags from CMake. Both cover dependencies.

    Raises NoPcFileError if the package has neither file.
    """
    # An answer is remembered only while pkg-config has none.
    if config and (remembered := recall(config, environ)):
        return remembered
    try:
        printed = [pkg_config(option, name, environ) for option in options]
        _check_pc_file(name, config, environ)
    except RospackError:
        if config:
            return ask_cmake(config, environ)
        raise
    return printed


def _check_pc_file(name: str, config: ConfigFile | None, environ: Mapping[str, str]) -> None:
    """Raise NoPcFileError if the .pc file of this name does not come from the package's build."""
    if not (file := find_pc_file(name, environ)):
        return
    if is_ours(file):
        raise NoPcFileError(f"{file} is only a copy of earlier flags", hint="is the package built and sourced?")
    # ROS 1 has .pc files with the names of many ROS 2 packages, such as tf2 and urdf.
    prefix = config and ament_share(config.prefix, name) and prefix_of_pc_file(file)
    if config and prefix and os.path.realpath(prefix) != os.path.realpath(config.prefix):
        raise NoPcFileError(f"{file} belongs to another package of this name")
