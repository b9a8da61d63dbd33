"""What a package of the workspace will offer once it is built, read from its sources."""

import glob
import os
import re

from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.workspace.facts.parameters import DeclaredParameters, declared_in
from colcon_rosxml.workspace.facts.plugins import PluginFiles, classes_in
from colcon_rosxml.workspace.facts.summary import is_for_tests
from colcon_rosxml.workspace.install_rules.copies import is_hidden
from colcon_rosxml.workspace.install_rules.reading import Installation
from colcon_rosxml.workspace.offers.offer import Offer
from colcon_rosxml.workspace.package import WorkspacePackage

_DEEPEST = 5
_CODE = (".c", ".cc", ".cpp", ".cxx", ".h", ".hh", ".hpp", ".py")
_QUOTED_NAME = rb"""["']([\w.{}%]+)["']"""


def may_have_program(inputs: Inputs, package: WorkspacePackage, name: str) -> bool:
    installation = Installation(package, inputs)
    rules = installation.rules
    if rules.may_handle(name) or any(it.is_program for it in installation.copies_to(f"lib/{package.name}/{name}")):
        return True
    return rules.framework == "catkin" and any(map(rules.may_install, files_named(inputs, package, glob.escape(name))))


def files_named(inputs: Inputs, package: WorkspacePackage, pattern: str) -> list[str]:
    """Return the source files whose own names fit a pattern."""
    patterns = (os.path.join(glob.escape(package.source), "*/" * depth + pattern) for depth in range(_DEEPEST))
    paths = (path for it in patterns for path in inputs.glob(it))
    return [os.path.relpath(path, package.source) for path in paths if inputs.kind_of(path) != "folder"]


def components(inputs: Inputs, package: WorkspacePackage) -> Offer:
    installation = Installation(package, inputs)
    rules = installation.rules
    # A command that we do not know may register what it is given, or write to the index by itself.
    names = (*rules.components, *sorted(it for it in rules.other_names if "::" in it))
    may_register = "rclcpp_components" in rules.other_names or (rules.other_names and not rules.components)
    is_whole = installation.is_known and rules.script != "setup.py" and not may_register
    return Offer(tuple(it for it in names if not is_hidden(it)), is_whole and not any(map(is_hidden, rules.components)))


def classes(inputs: Inputs, package: WorkspacePackage, found: PluginFiles) -> Offer:
    """Return the plugin classes. ``found`` are the source files that seem to declare some."""
    installation = Installation(package, inputs)
    exported = installation.rules.plugin_files
    files: dict[str, bytes | None] = {name: data for name, data in found if installation.may_use(name)}
    for name in (it for it in exported if it not in files and not is_hidden(it)):
        files[name] = inputs.read_optional(os.path.join(package.source, name))
    declared = [classes_in(data, package.name) for data in files.values()]
    names = tuple(name for it in declared for name in it or ())
    is_computed = any(map(is_hidden, exported)) or any("@" in it or "$" in it for it in names)
    # A script that we cannot follow still needs an XML file for its classes, unless it writes one.
    is_followed = bool(names) or installation.is_known or not installation.rules.script
    return Offer(names, is_followed and not is_computed and None not in declared)


def parameters(inputs: Inputs, package: WorkspacePackage) -> tuple[DeclaredParameters, ...]:
    """Return what the package gives to generate_parameter_library. If one file cannot be read, that is nothing."""
    files = [it for it in Installation(package, inputs).rules.parameter_files if not is_for_tests(it)]
    paths = (os.path.join(package.source, it) for it in files if not is_hidden(it))
    declared = tuple(filter(None, (declared_in(inputs.read_optional(path) or b"") for path in paths)))
    return declared if len(declared) == len(files) else ()


def quoted_words(inputs: Inputs, package: WorkspacePackage) -> frozenset[str]:
    """Return the parts of the dotted names that stand in quotes in a package's code, which may declare them."""
    files = (it for it in files_named(inputs, package, "*.*") if it.endswith(_CODE) and not is_for_tests(it))
    contents = (inputs.read_optional(os.path.join(package.source, it)) or b"" for it in files)
    names = (name.decode() for content in contents for name in re.findall(_QUOTED_NAME, content))
    return frozenset(word for name in names for word in name.split("."))
