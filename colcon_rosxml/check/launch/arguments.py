"""Arguments that do not arrive where their author meant them to."""

import os
from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Launch
from colcon_rosxml.core.diagnostics import Diagnostic, Related, did_you_mean
from colcon_rosxml.launch.plan import Plan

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


@hooks.plan
def check_plan(launch: Launch) -> Iterator[Diagnostic]:
    yield from _unused_include_arguments(launch.plan)
    yield from _overridden_defaults(launch.plan)


def _unused_include_arguments(plan: Plan) -> Iterator[Diagnostic]:
    for origin, name, file, declared in plan.unread_arguments:
        included = os.path.basename(file)
        if name in declared:
            message = f"{included} declares the argument '{name}', but nothing reads it"
            hint = "use it there, or remove it from both files"
            yield UNREAD_ARGUMENT.at(origin.place, message, hint, chain=origin.chain)
        else:
            message = f"{included} neither declares nor reads the argument '{name}'"
            hint = did_you_mean(name, declared) or "remove it"
            yield UNUSED_INCLUDE_ARGUMENT.at(origin.place, message, hint, chain=origin.chain)


def _overridden_defaults(plan: Plan) -> Iterator[Diagnostic]:
    for origin, name, default, value, set_at, leaked_by in plan.overridden_defaults:
        message = f"'{name}' is '{value}', left over from an earlier include, and not its default '{default}'"
        hint = f"put a <group> around the include at {leaked_by.place}, or pass '{name}' explicitly"
        related = [Related("it was set at", set_at)]
        yield LEAKED_VARIABLE.at(origin.place, message, hint, chain=origin.chain, related=related)
