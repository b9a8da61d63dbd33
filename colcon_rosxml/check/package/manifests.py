"""Findings about manifests: each by itself, against the files of its package, and against the others."""

import os
import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, Place
from colcon_rosxml.core.xml_reader import XmlFile
from rospack_compat import Manifest, ManifestError, Package
from rospack_compat.index.enclosing import enclosing_package

UNDECLARED_DEPENDENCY = Rule(
    "undeclared-dependency",
    "warning",
    """A package is used, but the manifest does not declare it.

    rosdep does not install it, and colcon may build it too late.
    """,
    once=True,
)
INVALID_MANIFEST = Rule(
    "invalid-manifest",
    "error",
    """A manifest breaks the rules of its format.

    catkin_pkg refuses it, so colcon does not see the package.
    """,
)
DUPLICATE_PACKAGE = Rule(
    "duplicate-package",
    "error",
    """Two packages have one name.

    colcon refuses to build the workspace.
    """,
)
DEPENDENCY_CYCLE = Rule(
    "dependency-cycle",
    "error",
    """Packages depend on each other in a circle.

    colcon finds no order to build them in.
    """,
)
_ROSBUILD_NEEDS = {"description": "description", "author": "authors", "license": "licenses"}
_COMMENT = re.compile(r"<!--.*?-->|^[ \t]*#[^\n]*", re.DOTALL | re.MULTILINE)
_USE = r"\$\(\s*find(?:-pkg(?:-share|-prefix)?)?\s+([\w-]+)\s*\)|\bpackage://([\w-]+)/"
_NODE = r"""|<(?:\w*node\w*|test)\s(?:[^<>]*?\s)?(?:pkg|package)\s*=\s*["']([\w-]+)["']"""
_YAML_NODE = r"""|[\s{,]pkg:\s*["']?([\w-]+)["']?\s*(?=[\n,}#])"""


def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    package = file.package and enclosing_package(file.path)
    if package and file.path == package.manifest_path:
        yield from manifest_findings(package, file.inputs.read(file.path))
    elif package and file.package and file.kind in ("template", "urdf", "launch"):
        is_launch = file.kind == "launch" or "<launch" in file.text
        for finding in undeclared_dependencies(package, file.path, file.text, is_launch):
            name = finding.message.split("'")[3]
            if name not in file.package.dependencies and not file.workspace.depends_on(name, package.name):
                yield finding


def manifest_findings(package: Package, content: bytes) -> Iterator[Diagnostic]:
    try:
        manifest = package.manifest
    except ManifestError as error:
        yield _invalid(error.message, Place(package.manifest_path, error.line or 1), error.hint or "fix the XML")
        return
    yield from _rosbuild_faults(manifest) if package.is_rosbuild else _catkin_faults(XmlFile(content, manifest.path))


def _invalid(message: str, place: Place, fix: str) -> Diagnostic:
    return Diagnostic("error", message, place, hint=fix, name="invalid-manifest")


def _rosbuild_faults(manifest: Manifest) -> Iterator[Diagnostic]:
    for tag, field in _ROSBUILD_NEEDS.items():
        if not getattr(manifest, field) and not (tag == "description" and manifest.brief):
            yield _invalid(f"the manifest has no <{tag}>", Place(manifest.path, 1), f"add <{tag}>...</{tag}>")
    for dependency in manifest.dependencies:
        if not dependency.name:
            yield _invalid("<depend> names no package", Place(manifest.path, dependency.line), 'add package="..."')


def _catkin_faults(file: XmlFile) -> Iterator[Diagnostic]:
    from catkin_pkg.package import InvalidPackage, parse_package_string
    from lxml import etree

    try:
        parse_package_string(etree.tostring(file.root, encoding="unicode"), warnings=[])
    except (InvalidPackage, AssertionError, ValueError) as error:
        lines = [line.removeprefix("- ") for line in str(getattr(error, "msg", error)).splitlines()]
        advice = [line for line in lines if line.startswith("Please ")]
        for problem in lines:
            if problem and problem not in (*advice, "Error(s):"):
                fix = " ".join(advice) or "fix it: colcon and catkin refuse the package"
                yield _invalid(problem, _place_of(problem, file), fix)


def _place_of(problem: str, file: XmlFile) -> Place:
    """catkin_pkg gives no lines, but it quotes the tags and values that it objects to."""
    elements = list(file.root.iter("*"))[::-1]
    quoted, listed = re.findall(r'"([^"]+)"', problem), problem.rpartition(": ")[2].split(", ")
    for word in [*listed, *reversed(quoted), *problem.split()[1:2]]:
        for element in elements:
            if word in (element.tag, (element.text or "").strip(), *element.values()):
                return file.place(element)
    return file.place(file.root)


def undeclared_dependencies(package: Package, path: str, text: str, is_launch: bool) -> Iterator[Diagnostic]:
    """This reads the text, not a result, so it covers macros that nobody calls and branches that are not taken."""
    try:
        manifest = package.manifest
    except ManifestError:
        return
    known = {package.name, *(dependency.name for dependency in manifest.dependencies)}
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    for use in re.finditer(_USE + _NODE + _YAML_NODE if is_launch else _USE, text):
        name = use[use.lastindex or 0]
        if name not in known:
            known.add(name)
            place = Place(path, text.count("\n", 0, use.end()) + 1)
            message = f"package '{package.name}' uses '{name}' but does not declare it"
            fix = f"add {_dependency_tag(manifest, name, os.path.relpath(path, package.folder))} to {manifest.path}"
            yield Diagnostic("warning", message, place, hint=fix, name="undeclared-dependency")


def _dependency_tag(manifest: Manifest, name: str, used_in: str) -> str:
    if manifest.format is None:
        return f'<depend package="{name}"/>'
    is_test = used_in.endswith(".test") or used_in.split(os.sep)[0] in ("test", "tests")
    tag = "test_depend" if is_test else "run_depend" if manifest.format == 1 else "exec_depend"
    return f"<{tag}>{name}</{tag}>"


def check_workspace(packages: Sequence[Package], checked: Collection[str]) -> Iterator[Diagnostic]:
    """Namesakes and cycles among ``packages``, as far as they touch one whose name is ``checked``."""
    from rospack_compat.graph.network import cycles, dependency_graph, tangles

    first: dict[str, Package] = {}
    for package in packages:
        if (other := first.setdefault(package.name, package)) is not package and package.name in checked:
            message, note = f"there are two packages named '{package.name}'", f"the other is in {other.folder}"
            fix = "rename one, or put an empty file COLCON_IGNORE or CATKIN_IGNORE into its folder"
            yield Diagnostic("error", message, Place(package.manifest_path, 1), (), (note,), fix, "duplicate-package")
    graph = dependency_graph(packages, os.environ, ("build", "run", "test"))
    for group, cycle in zip(tangles(graph), cycles(graph), strict=True):
        if any(name in checked for name in group):
            edges = pairwise(cycle)
            places = [Place(first[edge[0]].manifest_path, graph.edges[edge]["line"]) for edge in edges]
            notes = tuple(f"{place} names '{name}'" for place, name in zip(places, cycle[1:], strict=True))
            message = f"the packages {' -> '.join(cycle)} depend on each other"
            fix = "remove one of these dependencies, or move what both need into a new package"
            yield Diagnostic("error", message, places[0], (), notes[1:], fix, "dependency-cycle")
