"""Cuts flags into the five parts that rospack prints. CMake names a library by its path, but rospack by -L and -l."""

import os
import shlex

from rospack_compat.exports.flags import Flags
from rospack_compat.exports.words import is_positional, options_and_libraries

_SYSTEM_FOLDERS = ("/lib", "/usr/lib")
# For -lname, the linker tries these in each folder before it goes on to the next.
_ENDINGS = (".dylib", ".so", ".a")


def part_of(flags: Flags, attribute: str, switch: str) -> list[str]:
    """Return the values of ``switch`` among the ``cflags`` or ``lflags``, or with no switch all other words."""
    if attribute == "cflags":
        if switch:
            return list(flags.include_folders)
        return [shlex.quote(word) for word in flags._replace(include_folders=()).compiler_words()]
    others = [word for group in flags.link_options for word in group]
    libraries: list[str] = []
    for group in flags.libraries:
        options, named = options_and_libraries(group)
        if any(map(is_positional, options)):
            others += group
        else:
            others += options
            libraries += named
    if not switch:
        return [shlex.quote(word) for word in others]
    holders = (os.path.dirname(library) for library in libraries if library.startswith("/"))
    folders = sorted(dict.fromkeys([*flags.link_folders, *holders]), key=lambda path: path.startswith(_SYSTEM_FOLDERS))
    return folders if switch == "-L" else [_name(library, folders) for library in libraries]


def _name(library: str, folders: list[str]) -> str:
    """Return what must follow -l to get this very file from these folders, or else the path as it is."""
    if not library.startswith("/"):
        return library.removeprefix("-l")
    file = os.path.basename(library)
    stem = file.partition(".so.")[0] if ".so." in file else os.path.splitext(file)[0]
    choices = {stem[3:]: [stem + ending for ending in _ENDINGS]} if stem.startswith("lib") else {}
    for name, files in {**choices, f":{file}": [file]}.items():
        taken = next(filter(os.path.exists, (os.path.join(folder, each) for folder in folders for each in files)), None)
        if taken and os.path.realpath(taken) == os.path.realpath(library):
            return name
    return library
