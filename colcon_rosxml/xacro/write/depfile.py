"""An expansion's inputs for Make and Ninja."""

import os
import re

from colcon_rosxml.core.inputs import Inputs


def depfile(target: str, inputs: Inputs) -> str:
    """A rule for ``target``. Globs and absent files stand as their folders, whose time changes when a file appears."""
    paths = [path if content else _nearest_folder(path) for path, content in inputs.files.items()]
    for pattern, matches in inputs.globs.items():
        paths += [_nearest_folder(pattern), *map(os.path.dirname, matches)]
    prerequisites = dict.fromkeys(_escaped(os.path.abspath(path)) for path in paths)
    return " \\\n  ".join([f"{_escaped(target)}:", *prerequisites]) + "\n"


def _nearest_folder(path: str) -> str:
    folder = os.path.dirname(os.path.abspath(path))
    while not os.path.isdir(folder):
        plain = re.sub(r"\[([*?[])\]", r"\1", folder)
        folder = plain if os.path.isdir(plain) else os.path.dirname(folder)
    return folder


def _escaped(path: str) -> str:
    """As compilers write paths: a backslash is special only before a blank."""
    return re.sub(r"(\\*)([ \t])", r"\1\1\\\2", path).replace("#", "\\#").replace("$", "$$")
