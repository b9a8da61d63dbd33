"""Packages that are used and not declared. This reads the text, so it covers branches that are off."""

import re
from collections.abc import Iterator

from colcon_rosxml.check.launch.mentions.reading import mentions_in
from colcon_rosxml.check.launch.mentions.records import PackageMention
from colcon_rosxml.check.package.additions import Addition
from colcon_rosxml.check.package.known_packages import IMPORTED, brings_along
from colcon_rosxml.check.package.manifests import manifest_of
from colcon_rosxml.check.package.misspelt import misspelling_of
from colcon_rosxml.check.package.plugin_packages import plugins_in
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, Place, did_you_mean
from colcon_rosxml.workspace.package import WorkspacePackage
from rospack_compat import Manifest

UNDECLARED_DEPENDENCY = Rule(
    "undeclared-dependency",
    "warning",
    """A package is used, but the manifest does not declare it.

    rosdep does not install it, and colcon may build it too late. This is a note where a declared package is known to
    bring it along. rosxml check --fix adds the line. Nothing is said of a package that depends on this one, since
    declaring it would close a cycle.
    """,
    once=True,
)


def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if not (package := file.package) or not (uses := sorted(_uses(file), key=lambda it: it[0].line)):
        return
    if not (manifest := manifest_of(file)):
        return
    known = {package.name, *package.dependencies, *(dependency.name for dependency in manifest.dependencies)}
    for use, is_sure in uses:
        if use.name not in known:
            known.add(use.name)
            if not file.workspace.depends_on(use.name, package.name):
                yield misspelling_of(use, manifest, file) or _undeclared(use, is_sure, package, manifest, file)


def _uses(file: CheckedFile) -> Iterator[tuple[PackageMention, bool]]:
    """Each with whether it is sure to be the name of a package."""
    mentions = mentions_in(file)
    yield from ((use, True) for use in mentions.packages)
    yield from ((use, True) for use in mentions.imports if use.name in IMPORTED or file.workspace.package(use.name))
    yield from plugins_in(file)


def _undeclared(
    use: PackageMention, is_sure: bool, package: WorkspacePackage, manifest: Manifest, file: CheckedFile
) -> Diagnostic:
    is_test = file.name.endswith(".test") or re.search(r"(?:^|/)tests?/", file.name)
    tag = {None: "depend", 1: "run_depend"}.get(manifest.format, "exec_depend")
    addition = Addition(manifest.path, "test_depend" if is_test and manifest.format else tag, use.name)
    place = Place(file.path, use.line)
    message = f"package '{package.name}' uses '{use.name}'{' in a test' if is_test else ''} but does not declare it"
    if other := _provider(use.name, package, file):
        return UNDECLARED_DEPENDENCY.at(place, message, addition.hint, notes=[f"'{other}' brings it"], severity="note")
    if not file.workspace.package(use.name) and (meant := _meant_instead(use.name, package, file)):
        return UNDECLARED_DEPENDENCY.at(place, message, f"{meant} If not, {addition.hint}")
    hint = addition.hint if is_sure else f"if the plugin's package has this name, {addition.hint}"
    return UNDECLARED_DEPENDENCY.at(place, message, hint)


def _provider(name: str, package: WorkspacePackage, file: CheckedFile) -> str | None:
    """A declared dependency whose own dependencies have a package."""
    for declared in package.dependencies:
        names, seen = [declared], {declared}
        for other in names:
            if other == name or brings_along(other, name):
                return declared
            onward = set(getattr(file.workspace.package(other), "run_dependencies", ())) - seen
            names += onward
            seen |= onward
    return None


def _meant_instead(name: str, package: WorkspacePackage, file: CheckedFile) -> str | None:
    """A name that is not found and is close to a known one may be a typing mistake, which no fix should declare."""
    hint = did_you_mean(name, (*package.dependencies, *file.workspace.package_names()))
    return hint if hint and not file.inputs.locate_package(name) else None
