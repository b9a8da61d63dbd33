"""Files that are in the sources and are used, but that no install rule copies to where they are looked for."""

import os
import re
from collections.abc import Iterator

from colcon_rosxml.check.launch.mentions.reading import mentions_in
from colcon_rosxml.check.launch.mentions.records import PathMention
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, Place, Severity
from colcon_rosxml.workspace.install_rules.reading import Installation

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
_NOT_FOR_USERS = r"(?i)(?:^|[/_.])(?:tests?|testing|docs?|examples?|templates?|old|deprecated|debug|benchmarks?)[/_.]"


def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if not file.package or file.kind not in ("launch", "python-launch", "template"):
        return
    share = f"share/{file.package.name}"
    if file.in_build or (own := Installation(file.package, file.inputs)).rules.may_install(file.name, share):
        for path in mentions_in(file).paths:
            yield from _used_file(path, file)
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


def _used_file(path: PathMention, file: CheckedFile) -> Iterator[Diagnostic]:
    package = file.workspace.package(path.package)
    if not package or package.is_cmake_free or path.name.startswith("."):
        return
    installed = os.path.join(package.share, path.name)
    if file.in_build and (file.kind != "python-launch" and _was_asked_for(installed, file)):
        return  # the plan or the expansion has looked for it, and says so if it is missing
    if file.in_build and file.inputs.kind_of(installed):
        return
    kind = file.inputs.kind_of(source := os.path.join(package.source, path.name))
    if kind is None or file.workspace.source_of(source) != source or file.workspace.is_generated(installed):
        return
    installation = Installation(package, file.inputs)
    if kind == "folder" or (kind == "executable" and installation.rules.may_install(path.name)):
        return  # roslaunch finds a program also in lib
    if not installation.may_share(path.name):
        yield not_installed(path.name, installation, Place(file.path, path.line), f"so {path.name} is not found")


def _was_asked_for(path: str, file: CheckedFile) -> bool:
    is_parameter_file = path in file.inputs.paths and "find-pkg-share" in file.text
    return is_parameter_file or path in file.inputs.files or file.kind == "template"


def _rule_for(what: str, name: str, installation: Installation) -> str:
    folder, script = os.path.dirname(name), Place(os.path.join(installation.package.source, installation.rules.script))
    if installation.rules.script == "setup.py":
        pattern = os.path.join(folder, f"*{os.path.splitext(name)[1]}")
        destination = os.path.join("share", installation.package.name, folder).rstrip("/")
        return f"add ('{destination}', glob('{pattern}')) to data_files in {script}"
    share = (
        "${CATKIN_PACKAGE_SHARE_DESTINATION}" if installation.rules.framework == "catkin" else "share/${PROJECT_NAME}"
    )
    if what != name:
        return f"add install(DIRECTORY {what} DESTINATION {share}) to {script}"
    return f"add install(FILES {name} DESTINATION {os.path.join(share, folder).rstrip('/')}) to {script}"
