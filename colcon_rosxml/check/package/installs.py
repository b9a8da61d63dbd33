"""Files that are in the sources and are used, but that no install rule copies to where they are looked for."""

import glob
import os
import re
from collections.abc import Iterator

from colcon_rosxml.check.launch.mentions.reading import is_reported, mentions_in
from colcon_rosxml.check.launch.mentions.records import PathMention
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, Place, Severity
from colcon_rosxml.core.inputs import PathKind
from colcon_rosxml.workspace.install_rules.reading import Installation
from colcon_rosxml.workspace.package import WorkspacePackage

NOT_INSTALLED = Rule(
    "not-installed",
    "warning",
    """A file is used, but its package does not install it.

    launch, xacro and pluginlib look in the install space, not in the sources. The rules of CMakeLists.txt and setup.py
    are read without running them, and nothing is said where they cannot be followed. This is a note for a catkin
    package that installs nothing at all, since that is meant to be run from a devel space.
    """,
    in_build=True,
    once=True,
)
_NOT_FOR_USERS = r"(?i)(?:^|[/_.])(?:test\w*|docs?|examples?|templates?|old|deprecated|debug|bench\w*|setup)[/_.]"
_INCLUDED = r"\.(?:xacro|urdf|gazebo|ya?ml|launch|launch\.xml)$"


def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if not file.package or file.kind not in ("launch", "python-launch", "template"):
        return
    if file.in_build:
        yield from _lacking_in_share_folder(file)
    elif (own := Installation(file.package, file.inputs)).rules.may_install(file.name, f"share/{file.package.name}"):
        yield from _left_out(file)
    elif file.kind != "template" and _is_for_users(file, own):
        yield not_installed(file.name, own, Place(file.path, 1), f"so {file.name} cannot be launched")


def _is_for_users(file: CheckedFile, installation: Installation) -> bool:
    """A package that was ported to ROS 2 often keeps its old launch files, and rightly does not install them."""
    is_old = file.name.endswith(".launch") and not re.search(r"\sexec\s*=|\$\((?:var|find-pkg)", file.text)
    if is_old and installation.rules.framework == "ament":
        return False
    return "launch" in file.name.split("/") and not re.search(_NOT_FOR_USERS, file.name)


def not_installed(name: str, installation: Installation, place: Place, effect: str = "") -> Diagnostic:
    """The finding for a source file. Where its whole folder is left out, all files of the folder get one message."""
    package, rules = installation.package.name, installation.rules
    top, slash, _ = name.partition("/")
    is_whole_folder = slash and not any(copy.source.partition("/")[0] == top for copy in rules.copies)
    what = f"its folder '{top}'" if is_whole_folder else name
    is_elsewhere = rules.may_install(name) and bool(rules.script)
    message = f"package '{package}' does not install {what}{' where it is looked for' * is_elsewhere}"
    severity: Severity = "note" if installation.is_for_devel_space() else "warning"
    hint = _rule_for(top if is_whole_folder else name, name, installation)
    return NOT_INSTALLED.at(place, message, hint, notes=[effect] if effect else [], severity=severity)


def _left_out(file: CheckedFile) -> Iterator[Diagnostic]:
    """The files that a file names in full, and then those that it reads by a relative or a computed path."""
    read = [path for path, content in file.inputs.files.items() if content and re.search(_INCLUDED, path)]
    for path, package, kind in _in_sources(file):
        installation = Installation(package, file.inputs)
        if kind == "folder":
            pattern = glob.escape(os.path.join(package.source, path.name))
            within = [it for depth in ("/*", "/*/*", "/*/*/*") for it in file.inputs.glob(pattern + depth)]
            names = [os.path.relpath(it, package.source) for it in within]
            is_installed = not names or any(map(installation.rules.may_install, names))
        else:
            # roslaunch finds a program also in lib.
            is_program = kind == "executable" and installation.rules.may_install(path.name, "lib")
            is_installed = is_program or installation.may_share(path.name)
        if not is_installed:
            name = path.name + "/" * (kind == "folder")
            yield not_installed(name, installation, Place(file.path, path.line), f"so {name} is not found")
    for source in map(file.workspace.source_of, read):
        owner, position = file.workspace.owner_of(source), file.text.find(os.path.basename(source))
        if owner and position >= 0 and not file.workspace.is_generated(source):
            name, installation = os.path.relpath(source, owner.source), Installation(owner, file.inputs)
            if not installation.rules.may_install(name):
                place = Place(file.path, file.text.count("\n", 0, position) + 1)
                yield not_installed(name, installation, place, f"so {name} is not found")


def _lacking_in_share_folder(file: CheckedFile) -> Iterator[Diagnostic]:
    """A template is left to its expansion, which stops at a file that it lacks."""
    for path, package, kind in _in_sources(file) if file.kind != "template" else ():
        installed = os.path.join(package.share, path.name)
        if kind != "executable" and not file.inputs.kind_of(installed) and not is_reported(path, file):
            name, place = path.name + "/" * (kind == "folder"), Place(file.path, path.line)
            yield not_installed(name, Installation(package, file.inputs), place, f"so {name} is not found")


def _in_sources(file: CheckedFile) -> Iterator[tuple[PathMention, WorkspacePackage, PathKind]]:
    """The paths that a file names, and that the sources have under that very name."""
    for path in mentions_in(file).paths:
        package = file.workspace.package(path.package)
        if package and not package.is_cmake_free and not path.name.startswith("."):
            kind = file.inputs.kind_of(source := os.path.join(package.source, path.name))
            is_generated = file.workspace.is_generated(os.path.join(package.share, path.name))
            if kind and file.workspace.source_of(source) == source and not is_generated:
                yield path, package, kind


def _rule_for(what: str, name: str, installation: Installation) -> str:
    folder, script = os.path.dirname(name), Place(os.path.join(installation.package.source, installation.rules.script))
    if installation.rules.script == "setup.py":
        pattern = os.path.join(folder, f"*{os.path.splitext(name)[1]}")
        destination = os.path.join("share", installation.package.name, folder).rstrip("/")
        return f"add ('{destination}', glob('{pattern}')) to data_files in {script}"
    share = (
        "${CATKIN_PACKAGE_SHARE_DESTINATION}" if installation.rules.framework == "catkin" else "share/${PROJECT_NAME}"
    )
    form, what = "FILES" if what == name and name[-1] != "/" else "DIRECTORY", what.rstrip("/")
    return (
        f"add install({form} {what} DESTINATION {os.path.join(share, os.path.dirname(what)).rstrip('/')}) to {script}"
    )
