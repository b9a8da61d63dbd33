"""Findings about a launch tree that resolves, and yet would not do what its author meant."""

import os
from collections.abc import Iterator

from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Launch
from colcon_rosxml.core.diagnostics import Diagnostic, did_you_mean
from colcon_rosxml.launch.plan import ParameterFile, Plan, Process

MISSING_PARAMETER_FILE = Rule(
    "missing-parameter-file",
    "warning",
    """A node's parameter file does not exist.

    ROS 2 starts the node without it.
    """,
    in_build=True,
)
DUPLICATE_NODE = Rule(
    "duplicate-node",
    "warning",
    """Two nodes have one name.

    roslaunch refuses the file. ROS 2 starts both, and their parameters and services clash.
    """,
    in_build=True,
)
UNUSED_INCLUDE_ARGUMENT = Rule(
    "unused-include-argument",
    "warning",
    """An include passes an argument that the included files neither declare nor read.

    roslaunch refuses the file. ROS 2 ignores the argument.
    """,
    in_build=True,
)
UNREAD_ARGUMENT = Rule(
    "unread-argument",
    "note",
    """An include passes an argument that the included files declare but never read.

    The value has no effect.
    """,
)
LEAKED_VARIABLE = Rule(
    "leaked-variable",
    "warning",
    """A variable left behind by one include overrides the default of another.

    A ROS 2 include opens no scope. Put a <group> around it.
    """,
    in_build=True,
)
IGNORED_ARGUMENT = Rule(
    "ignored-argument",
    "warning",
    """roslaunch ignores an argument that is given with no value.

    Give it a value, or leave it out.
    """,
)
IGNORED_ATTRIBUTE = Rule(
    "ignored-attribute",
    "warning",
    """roslaunch ignores an attribute.

    It is misspelt, or belongs to another tag.
    """,
)
IGNORED_TAG = Rule(
    "ignored-tag",
    "warning",
    """roslaunch ignores a tag where it stands.

    Move it into a tag that may hold it.
    """,
)
DEPRECATED_LAUNCH_FILE = Rule(
    "deprecated-launch-file",
    "warning",
    """A launch file is marked as deprecated.

    roslaunch prints its message on each start.
    """,
)


def check_plan(launch: Launch) -> list[Diagnostic]:
    # roslaunch does not mind a command that warns.
    return [it for it in launch_findings(launch.plan) if (it.name, launch.plan.dialect) != ("xacro-warning", "ros1")]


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
