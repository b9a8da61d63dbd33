"""Lines that a manifest lacks: as the edit that ``rosxml check --fix`` makes, and as the hint that says so."""

import os
from collections.abc import Iterator, Sequence

from colcon_rosxml.core.diagnostics import Diagnostic, Edit
from colcon_rosxml.core.markup import escape
from colcon_rosxml.workspace.packages import PackageSet
from rospack_compat import Manifest


def dependency_edit(manifest: Manifest, name: str, is_for_tests: bool = False) -> Edit:
    """Return the edit that declares a package which is needed at run time, with the tag of the manifest's format."""
    tag = {None: "depend", 1: "run_depend"}.get(manifest.format, "exec_depend")
    return Edit(manifest.path, "test_depend" if is_for_tests and manifest.format else tag, name)


def element_of(edit: Edit) -> str:
    if os.path.basename(edit.file) == "manifest.xml":
        return f'<{edit.tag} package="{escape(edit.value)}"/>'
    return f"<{edit.tag}>{escape(edit.value)}</{edit.tag}>"


def hint_for(edit: Edit) -> str:
    return f"add {element_of(edit)} to {'<export> in ' * (edit.tag == 'build_type')}{edit.file}"


def with_cycles_named(findings: Sequence[Diagnostic], packages: PackageSet) -> Iterator[Diagnostic]:
    """Yield the findings. Those whose lines would close a cycle together say so in their hints."""
    edits = {it: owner for finding in findings for it in finding.fix if (owner := packages.owner_of(it.file))}
    amended = dict(packages)
    for edit, owner in edits.items():
        amended[owner.name] = owner._replace(dependencies=(*amended[owner.name].dependencies, edit.value))
    after = PackageSet(amended.values()) if edits else packages
    for finding in findings:
        if any(it in edits and after.depends_on(it.value, edits[it].name) for it in finding.fix):
            advice = "but with the lines that other hints ask for, this would close a cycle: leave one of them out"
            finding = finding._replace(hint=f"{finding.hint}; {advice}")
        yield finding
