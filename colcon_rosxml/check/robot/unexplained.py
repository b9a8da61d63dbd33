"""The differences between a URDF and its template that no choice of arguments or variables would explain.

A URDF does not say how it was made. So the template is expanded with other values, one setting at a time, and whatever
changes with them is left out. Where that cannot be found out, nothing is reported.
"""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from colcon_rosxml.check.subjects import Robot
from colcon_rosxml.compare.differences import Difference, ValueChange
from colcon_rosxml.compare.robots import robot_differences
from colcon_rosxml.compare.values import Equality
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.robot.tree import LinkTree
from colcon_rosxml.workspace.roles.arguments import ArgumentProbe, templates_read
from colcon_rosxml.xacro.document import Element
from colcon_rosxml.xacro.expansion import Settings, expand

_TOLERANCE = 1e-5
"""Nobody makes a URDF again because pi has got more digits."""
_MOST_TRIALS = 300
_ANY_TEXT = "rosxml_other"


class _Setting(NamedTuple):
    name: str
    is_variable: bool = False


_Values = Mapping[_Setting, str]


def unexplained_differences(shipped: Robot, template: str) -> list[Difference]:
    """Return how a template with its defaults, as the new side, differs from a URDF whatever its settings."""
    variants = _Variants(shipped, template)
    default, links = variants.default, set(shipped.outline.links)
    if default is None or not LinkTree.of(default).is_whole:
        return []
    shared = links.intersection(link.attributes.get("name") for link in default.elements("link"))
    if 2 * len(shared) <= len(links):
        return []  # it is another robot, or has another prefix

    file, own = shipped.file, shipped.file.package
    folders = [*file.inputs.packages.items(), *([(own.name, own.share)] if own else [])]
    equality = Equality(tolerance=_TOLERANCE, packages=folders, other_machines=True, any_path_form=True)
    foreign = variants.foreign_files()
    differences = []
    for it in robot_differences(shipped.root, default, equality):
        # No trial can show that nothing would bring back a block, since that may take several settings at once.
        is_open = bool(variants.settings or foreign) if it.status == "removed" else it.source.place.file in foreign
        changes = tuple(change for change in it.changes if not _is_same_file(change))
        if not is_open and it.kind != "robot" and (changes or it.status != "changed"):
            differences.append(it._replace(changes=changes))

    names = {("link", name) for name in links} | {("joint", name) for name in shipped.outline.joints}
    for variant in variants.others() if differences else ():
        if variant is None or not (differences := _without(differences, robot_differences(default, variant), names)):
            return []
    return differences


def _without(differences: list[Difference], effects: list[Difference], names: set[tuple[str, str]]) -> list[Difference]:
    """Leave out what one variant explains. If it lacks a link that the URDF has, the URDF was not made like that."""
    gone = {(it.kind, it.name) for it in effects if it.status == "removed"}
    gone = {block for block in gone if block[0] not in ("link", "joint")} if gone & names else gone
    varying = {(it.kind, it.name, _tag_of(change)) for it in effects for change in it.changes}
    left = []
    for it in differences:
        changes = tuple(change for change in it.changes if (it.kind, it.name, _tag_of(change)) not in varying)
        if changes or (it.status != "changed" and (it.kind, it.name) not in gone):
            left.append(it._replace(changes=changes))
    return left


def _tag_of(change: ValueChange) -> str:
    return change.what.partition(" ")[0]


def _is_same_file(change: ValueChange) -> bool:
    """Return whether two paths name one file. People make them relative for simulators that know no packages."""
    old, new = change.old or "", change.new or ""
    return "/" in old + new and bool(old and new) and os.path.basename(old) == os.path.basename(new) and "<" not in new


class _Variants:
    """A template, expanded with its defaults and with other values."""

    def __init__(self, shipped: Robot, template: str) -> None:
        self._file, self._template = shipped.file, template
        self._trials = 0
        self.settings: dict[_Setting, _Values] = {}
        """Each setting that was read, with the values that led to the branch which reads it."""
        self.default = self._expanded({})

    def foreign_files(self) -> set[str]:
        """Return the files of installed packages, of which the URDF's maker may have had another version."""
        inputs, workspace = self._file.inputs, self._file.workspace
        folders = tuple(f"{folder}/" for name, folder in inputs.packages.items() if not workspace.package(name))
        return {path for path in inputs.files if path.startswith(folders)}

    def others(self) -> Iterator[Element | None]:
        """Yield the other variants, and None if the trials are too many or a setting takes none of their values."""
        tried: set[_Setting] = set()
        switches = []
        while setting := next((it for it in self.settings if it not in tried), None):
            roots = {it: self._expanded({**self.settings[setting], setting: it}) for it in self._values_for(setting)}
            found = list(filter(None, roots.values()))
            yield from found if found[1:] and self._trials <= _MOST_TRIALS else [None]
            tried.add(setting)
            if roots["1"] and not any(_ANY_TEXT in element.markup for element in found[0].walk()):
                switches.append(setting)  # it is not pasted into names, so all such can be turned at once
        for value in "01" if switches[1:] else "":
            yield from filter(None, [self._expanded(dict.fromkeys(switches, value))])

    def _values_for(self, setting: _Setting) -> Iterable[str]:
        inputs = self._file.inputs
        compared = {it.value for facts in templates_read(inputs) for it in facts.comparisons}
        words = sorted(it for it in compared if isinstance(it, str) and it)
        numbers = sorted(str(it) for it in compared if not isinstance(it, str))
        if not setting.is_variable:
            words = ArgumentProbe(self._attempt, inputs).values_for(setting.name)
        return dict.fromkeys([_ANY_TEXT, "true", "false", "0", "1", *numbers, *words])

    def _expanded(self, values: _Values) -> Element | None:
        result = self._expand(values)
        return result if isinstance(result, Element) else None

    def _attempt(self, args: Mapping[str, str]) -> Element | RosxmlError:
        return self._expand({_Setting(name): value for name, value in args.items()})

    def _expand(self, values: _Values) -> Element | RosxmlError:
        self._trials += 1
        inputs = self._file.inputs.with_variables({it.name: value for it, value in values.items() if it.is_variable})
        args = {it.name: value for it, value in values.items() if not it.is_variable}
        try:
            document = expand(self._template, inputs, self._file.library, Settings(args))
        except RosxmlError as error:
            return error
        for setting in (*map(_Setting, document.arguments), *(_Setting(name, True) for name in inputs.variables)):
            self.settings.setdefault(setting, values)
        return document.root
