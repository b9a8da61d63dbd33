"""Writes flags as an imported CMake target, for ``rosxml_import``."""

import os
import re
from collections.abc import Callable, Iterable, Sequence

from rospack_compat.exports.flags import Flags, WordGroup

# CMake drops or mangles definitions beyond these, such as those with parameters or a '#'.
_PLAIN_DEFINITION = re.compile(r'\w+(=[\w ."/+-]*)?')


def as_cmake(name: str, flags: Flags) -> str:
    """Return a script that defines ``rosxml::name``. CMake configures again when a file behind the flags changes."""
    # CMake refuses an imported folder that does not exist, but it may be generated later, or just be empty.
    includes, other_includes = _partition(
        flags.include_folders, "-I", lambda path: _is_plain(path) and os.path.isdir(path)
    )
    definitions, other_definitions = _partition(flags.definitions, "-D", _PLAIN_DEFINITION.fullmatch)
    link_folders, other_link_folders = _partition(flags.link_folders, "-L", _is_plain)
    properties: dict[str, Iterable[str]] = {
        "INCLUDE_DIRECTORIES": includes,
        "COMPILE_DEFINITIONS": definitions,
        "COMPILE_OPTIONS": map(_option, [*other_includes, *other_definitions, *flags.compile_options]),
        "COMPILE_FEATURES": [f"cxx_std_{flags.cxx_standard.year}"] if flags.cxx_standard else [],
        "LINK_DIRECTORIES": link_folders,
        "LINK_OPTIONS": map(_option, [*other_link_folders, *flags.link_options]),
        "LINK_LIBRARIES": map(_library, flags.libraries),
    }
    target = _quoted(f"rosxml::{name}")
    lines = [f"if(NOT TARGET {target})", f"  add_library({target} INTERFACE IMPORTED)"]
    for key, values in properties.items():
        if items := "".join(f"\n    {_quoted(_list_item(value))}" for value in values):
            lines.append(f"  set_property(TARGET {target} PROPERTY INTERFACE_{key}{items})")
    files = filter(os.path.exists, (*flags.manifests, *flags.cmake_files))
    paths = (os.path.abspath(file).replace(";", "\\;") for file in files)
    watched = "".join(f"\n  {_quoted(path)}" for path in paths)
    lines += ["endif()", f"set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS{watched})"]
    return "\n".join(lines) + "\n"


def _partition(values: Sequence[str], switch: str, fits: Callable[[str], object]) -> tuple[list[str], list[WordGroup]]:
    """Return the values that fit CMake's own property, and the others as plain options."""
    return [value for value in values if fits(value)], [(switch + value,) for value in values if not fits(value)]


def _is_plain(folder: str) -> bool:
    return os.path.isabs(folder) and not re.search(r"[;\\]", folder)


def _option(group: WordGroup) -> str:
    """``SHELL:`` keeps CMake from dropping a repeated word such as ``-include``."""
    return "SHELL:" + _command_line(group)


def _library(group: WordGroup) -> str:
    """CMake takes an item that starts with a dash as raw command line, and any other as one file."""
    if group[0].startswith("-"):
        return _command_line(group)
    return group[0] if len(group) == 1 else _command_line(("-Xlinker", *group))


def _command_line(words: WordGroup) -> str:
    """Quote so that both a shell and CMake, which sees escapes even in single quotes, read the same words."""
    return " ".join(re.sub(r"[^\w@%+=:,./-]", r"\\\g<0>", word) for word in words)


def _list_item(text: str) -> str:
    """Return the text as one item of a list, with no generator expression in it."""
    return text.replace("$<", "$<1:$><").replace(";", "\\;")


def _quoted(text: str) -> str:
    return '"' + re.sub(r'[\\"$]', r"\\\g<0>", text) + '"'
