"""An expansion's inputs for Make and Ninja."""

import os
import re

from colcon_rosxml.core.inputs import Inputs

_SYNTAX_OF_MAKE = r"[:;=%|()*\[\]\\\t\n\r]"
_UNREADABLE_FOR_NINJA = r"""[;'"`&|<>^*?\t\n\r]"""


def prerequisites(inputs: Inputs) -> list[str]:
    """What was read. Globs and absent files stand as their folders, whose time changes when a file appears."""
    paths = [path if content else _nearest_folder(path) for path, content in inputs.files.items()]
    for pattern, matches in inputs.globs.items():
        paths += [_nearest_folder(pattern), *map(os.path.dirname, matches)]
    return list(dict.fromkeys(map(os.path.abspath, paths)))


def for_make(target: str, paths: list[str]) -> str:
    """Each input also gets an empty rule, so that Make goes on when it has been deleted."""
    names = [_escaped(_as_pattern(path)) for path in paths]
    return _rule(_escaped(_as_pattern(target)), names) + "".join(f"{name}:\n" for name in names)


def for_cmake(target: str, paths: list[str]) -> str:
    """CMake looks for the exact target, adds the empty rules itself, and hands the inputs on to Make."""
    return _rule(_escaped(target), [_escaped(_as_pattern(path)) for path in paths])


def for_ninja(target: str, paths: list[str]) -> str:
    return _rule(_escaped(target), [_escaped(path) for path in paths])


def unreadable_for_ninja(paths: list[str]) -> str | None:
    """The first path that Ninja takes for several. It does not find those, and so builds again each time."""
    return next((path for path in paths if re.search(_UNREADABLE_FOR_NINJA, path)), None)


def _as_pattern(path: str) -> str:
    """Make has no escape for several characters of its syntax. The wildcard ``?`` finds such a file all the same."""
    return re.sub(_SYNTAX_OF_MAKE, "?", path)


def _rule(target: str, names: list[str]) -> str:
    return " \\\n  ".join([f"{target}:", *names]) + "\n"


def _nearest_folder(path: str) -> str:
    folder = os.path.dirname(os.path.abspath(path))
    while not os.path.isdir(folder):
        plain = re.sub(r"\[([*?[])\]", r"\1", folder)
        folder = plain if os.path.isdir(plain) else os.path.dirname(folder)
    return folder


def _escaped(path: str) -> str:
    """As compilers write paths: a backslash is special only before a blank."""
    return re.sub(r"(\\*)([ \t])", r"\1\1\\\2", path).replace("#", "\\#").replace("$", "$$")
