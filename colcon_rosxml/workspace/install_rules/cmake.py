"""The install rules of a CMakeLists.txt."""

import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile

from colcon_rosxml.workspace.install_rules.cmake_syntax import CMakeCommand, TooLongError, commands_in
from colcon_rosxml.workspace.install_rules.copies import (
    ANYTHING,
    BUILT,
    UNKNOWN,
    Copy,
    InstallRules,
    NeededFile,
    is_hidden,
    is_pattern,
    tidy,
)

SCRIPT = "CMakeLists.txt"
_FRAMEWORKS = {"ament_package": "ament", "ament_auto_package": "ament", "catkin_package": "catkin"}
_KEYWORDS = """
    FILES PROGRAMS DIRECTORY TARGETS DESTINATION RENAME PATTERN REGEX EXCLUDE FILES_MATCHING OPTIONAL COMPONENT TYPE
    PERMISSIONS FILE_PERMISSIONS DIRECTORY_PERMISSIONS USE_SOURCE_PERMISSIONS CONFIGURATIONS EXCLUDE_FROM_ALL EXPORT
    MESSAGE_NEVER RUNTIME LIBRARY ARCHIVE INCLUDES PUBLIC_HEADER PRIVATE_HEADER OBJECTS FILE_SET"""
# Each of these is the start of some commands' or modules' names.
_INSTALL_NO_DATA = """
    target_ add_library add_dependencies add_definitions add_compile_ add_test add_rostest add_launch_test
    catkin_add_gtest catkin_add_nosetests ament_add_ ament_auto_add_ ament_export_ ament_lint_ ament_target_
    ament_python_install_ include_directories link_directories find_ message option cmake_ roslaunch_add_file_check
    roslint_"""
_CMAKE_MODULES = ("GNUInstallDirs", "CTest", "Check", "Find", "CMake", "GenerateExportHeader")


def read_cmake(text: str, package: str, is_inner: bool = False) -> InstallRules:
    """Return the rules of a script. One that ``is_inner`` is that of a subdirectory."""
    reader = _Reader(package)
    try:
        for command in commands_in(text, package):
            reader.read(command)
    except TooLongError:
        reader.copies.append(ANYTHING)
    return reader.rules(is_inner)


class _Reader:
    def __init__(self, package: str) -> None:
        self._share, self._lib = f"share/{package}", f"lib/{package}"
        self.copies: list[Copy] = []
        self._programs: list[str] = []
        self._subdirectories: list[str] = []
        self._other_names: set[str] = set()
        self._needed: list[NeededFile] = []
        self._plugin_files: list[str] = []
        self._components: list[str] = []
        self._parameter_files: list[str] = []
        self._has_unknown_command = self._uses_catkin = self._may_make_sources = False
        self._is_always_ament = False
        self._framework = ""

    def rules(self, is_inner: bool) -> InstallRules:
        # Without the call that makes a ROS package, somebody else's macros do that, and may install anything.
        is_left_to_others = self._has_unknown_command and not (self._framework or is_inner)
        copies = (*self.copies, *([ANYTHING] if is_left_to_others else []))
        framework = self._framework or ("catkin" if self._uses_catkin else "")
        return InstallRules(
            SCRIPT,
            copies,
            tuple(self._programs),
            frozenset(self._other_names),
            tuple(self._needed),
            tuple(self._plugin_files),
            framework,
            self._uses_catkin,
            self._is_always_ament,
            tuple(self._subdirectories),
            tuple(self._components),
            tuple(self._parameter_files),
        )

    def read(self, command: CMakeCommand) -> None:
        name, words, *_ = command
        self._framework = _FRAMEWORKS.get(name, self._framework)
        self._uses_catkin |= name == "catkin_package" or (name, *words[:1]) == ("find_package", "catkin")
        self._is_always_ament |= _FRAMEWORKS.get(name) == "ament" and not command.is_conditional
        self._may_make_sources |= name == "execute_process" or "download" in " ".join([name, *words[:1]]).lower()
        if name in ("generate_parameter_library", "generate_parameter_module"):
            self._parameter_files += map(tidy, words[1:2])
        if name in ("install", "catkin_install_python"):
            self._add(_copies_of_install(words), command)
        elif name == "ament_auto_package":
            folders = (it for it in words if not it.isupper())
            self._add((_copy_of_folder(folder, self._share) for folder in folders), command)
        elif name in ("add_executable", "ament_auto_add_executable") and words:
            self._programs.append(words[0])
            self.copies += [_copy_of_program(words[0], self._lib)] if name.startswith("ament") else []
        elif name == "rclcpp_components_register_node" and "EXECUTABLE" in words[:-1]:
            self.copies.append(_copy_of_program(words[words.index("EXECUTABLE") + 1], self._lib))
            self._components.append(words[words.index("PLUGIN") + 1] if "PLUGIN" in words[:-1] else UNKNOWN)
        elif name == "rclcpp_components_register_nodes":
            self._components += takewhile(lambda it: it != "RESOURCE_INDEX", words[1:])
        elif name == "pluginlib_export_plugin_description_file" and words[1:]:
            self._plugin_files.append(tidy(words[1]))
            self._add([Copy(tidy(words[1]), tidy(f"{self._share}/{os.path.dirname(words[1])}"))], command)
        elif name == "add_subdirectory":
            self._subdirectories += map(tidy, words[:1])
        elif _may_install_anything(name, words):
            self.copies.append(ANYTHING)
        elif name not in _FRAMEWORKS and not name.startswith(tuple(_INSTALL_NO_DATA.split())):
            self._read_unknown(name, words)

    def _add(self, copies: Iterable[Copy], command: CMakeCommand) -> None:
        is_required = not command.is_conditional and "OPTIONAL" not in command.words and not self._may_make_sources
        is_sure = not command.is_conditional and {"CONFIGURATIONS", "EXCLUDE_FROM_ALL"}.isdisjoint(command.words)
        for copy in copies:
            self.copies.append(copy if is_sure else copy._replace(is_sure=False))
            if is_required and not is_pattern(copy.source) and not is_hidden(copy.source):
                self._needed.append(NeededFile(copy.source, command.line))

    def _read_unknown(self, name: str, words: Sequence[str]) -> None:
        self._has_unknown_command = True
        self._other_names.update(os.path.basename(word.rstrip("/")) for word in words)
        if UNKNOWN in "".join(words) and ("exec" in name or "node" in name or "OUTPUT_NAME" in words):
            self.copies.append(_copy_of_program(UNKNOWN, self._lib))


def _may_install_anything(name: str, words: Sequence[str]) -> bool:
    if name == "include":
        return not (words and words[0].isidentifier() and words[0].startswith(_CMAKE_MODULES))
    if name.startswith("ament_python_install"):
        return "SCRIPTS_DESTINATION" in words
    return "install" in name or "INSTALL" in words


def _copies_of_install(words: Sequence[str]) -> Iterator[Copy]:
    sections = _sections(words)
    form, sources = sections[0] if sections else ("", [])
    options = dict(sections[1:])
    destination = _destination(options.get("DESTINATION", []))
    if form == "TARGETS":
        yield from (_copy_of_program(target, _runtime_destination(sections)) for target in sources)
    elif form in ("FILES", "PROGRAMS"):
        is_program = form == "PROGRAMS" or "PERMISSIONS" in options
        new_name = "".join(options.get("RENAME", ()))
        yield from (Copy(tidy(source), destination, False, is_program, new_name) for source in sources)
    elif form == "DIRECTORY":
        is_program = any(keyword.endswith("PERMISSIONS") for keyword in options)
        only, without, is_sure = _filters(sections)
        for source in sources:
            yield _copy_of_folder(source, destination)._replace(
                is_program=is_program, only=only, without=without, is_sure=is_sure
            )
    elif form != "EXPORT":
        yield ANYTHING


def _sections(words: Sequence[str]) -> list[tuple[str, list[str]]]:
    """Return each keyword with the words that follow it."""
    sections: list[tuple[str, list[str]]] = []
    keywords = _KEYWORDS.split()
    for word in words:
        if word in keywords or not sections:
            sections.append((word, []))
        else:
            sections[-1][1].append(word)
    return sections


def _destination(values: list[str]) -> str:
    return tidy(values[0]) if len(values) == 1 and not values[0].startswith("/") else UNKNOWN


def _runtime_destination(sections: list[tuple[str, list[str]]]) -> str:
    kind, by_kind = "", {}
    for keyword, values in sections:
        if keyword == "DESTINATION":
            by_kind[kind] = _destination(values)
        elif keyword in ("RUNTIME", "LIBRARY", "ARCHIVE", "INCLUDES", "PUBLIC_HEADER", "PRIVATE_HEADER", "FILE_SET"):
            kind = keyword
    return by_kind.get("RUNTIME") or by_kind.get("", "bin")


def _filters(sections: list[tuple[str, list[str]]]) -> tuple[tuple[str, ...], tuple[str, ...], bool]:
    """Return the patterns of the names to take and to leave, and whether those say it all."""
    only, without, is_sure = [], [], True
    keywords = [keyword for keyword, _ in sections]
    for (keyword, values), following in zip(sections, [*keywords[1:], ""], strict=True):
        is_plain = keyword == "PATTERN" and len(values) == 1 and not {"/", UNKNOWN} & set(values[0])
        is_sure &= is_plain or keyword not in ("PATTERN", "REGEX")
        if keyword in ("PATTERN", "REGEX") and following != "EXCLUDE":
            only.append(values[0] if is_plain else UNKNOWN)
        elif is_plain:
            without.append(values[0])
    return tuple(only) if "FILES_MATCHING" in keywords else (), tuple(without), is_sure


def _copy_of_folder(source: str, destination: str) -> Copy:
    """Return the rule for a folder. One with no slash at its end is copied itself, and not only what it holds."""
    own_name = os.path.basename(source)
    own_name = UNKNOWN if is_pattern(own_name) else own_name
    is_whole_package = tidy(source) == os.curdir and own_name
    if UNKNOWN in own_name or is_whole_package:
        return Copy(tidy(source), tidy(destination + UNKNOWN), is_folder=True)
    return Copy(tidy(source), tidy(os.path.join(destination, own_name)), is_folder=True)


def _copy_of_program(name: str, destination: str) -> Copy:
    return Copy(f"{BUILT}/{name}", destination, is_program=True)
