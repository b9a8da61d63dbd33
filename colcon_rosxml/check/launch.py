"""Findings about a launch tree that resolves, and yet would not do what its author meant."""

import os
from collections.abc import Iterator

from colcon_rosxml.core.diagnostics import Diagnostic, did_you_mean
from colcon_rosxml.launch.plan import ParameterFile, Plan, Process


def launch_findings(plan: Plan) -> list[Diagnostic]:
    """Each finding once, however often its file is included."""
    findings = (
        *plan.warnings,
        *_missing_parameter_files(plan),
        *_duplicate_nodes(plan),
        *_unused_include_arguments(plan),
        *_overridden_defaults(plan),
    )
    first: dict[object, Diagnostic] = {}
    for finding in findings:
        shown = finding._replace(message=plan.launch_time.shown(finding.message))
        first.setdefault((finding.place, finding.message), shown)
    return list(first.values())


def _missing_parameter_files(plan: Plan) -> Iterator[Diagnostic]:
    for process in plan.processes():
        for file in process.parameters:
            if isinstance(file, ParameterFile) and file.missing:
                relative = "a relative path starts where launch is run; begin it with $(find-pkg-share PACKAGE)/"
                yield Diagnostic(
                    "warning",
                    f"the parameter file {file.path} does not exist, so the node would start without it",
                    file.place,
                    process.origin.chain,
                    hint="correct the path, or install the file" if os.path.isabs(file.path) else relative,
                    name="missing-parameter-file",
                )


def _duplicate_nodes(plan: Plan) -> Iterator[Diagnostic]:
    first: dict[str, Process] = {}
    for process in plan.processes():
        is_certain = all(gate.tag != "group" for gate in process.origin.gates)
        if process.kind in ("executable", "test") or not process.full_name or not is_certain:
            continue
        other = first.setdefault(process.full_name, process)
        if other is not process:
            yield Diagnostic(
                "warning",
                f"two nodes are named {process.full_name}",
                process.origin.place,
                process.origin.chain,
                notes=(", ".join([f"the first is at {other.origin.place}", *map(str, other.origin.chain[:1])]),),
                hint="rename one, or give it another namespace",
                name="duplicate-node",
            )


def _unused_include_arguments(plan: Plan) -> Iterator[Diagnostic]:
    for origin, name, file, declared in plan.unread_arguments:
        included = os.path.basename(file)
        if name in declared:
            message = f"{included} declares the argument '{name}', but nothing reads it"
            hint = "use it there, or remove it from both files"
            yield Diagnostic("note", message, origin.place, origin.chain, hint=hint, name="unread-argument")
        else:
            message = f"{included} neither declares nor reads the argument '{name}'"
            hint = did_you_mean(name, declared) or "remove it"
            yield Diagnostic("warning", message, origin.place, origin.chain, hint=hint, name="unused-include-argument")


def _overridden_defaults(plan: Plan) -> Iterator[Diagnostic]:
    for origin, name, default, value, set_at, leaked_by in plan.overridden_defaults:
        yield Diagnostic(
            "warning",
            f"'{name}' is '{value}', left over from an earlier include, and not its default '{default}'",
            origin.place,
            origin.chain,
            notes=(f"it was set at {set_at}",),
            hint=f"put a <group> around the include at {leaked_by.place}, or pass '{name}' explicitly",
            name="leaked-variable",
        )
