"""Compares two files, whether they hold robots or launch trees."""

from collections.abc import Iterator
from typing import NamedTuple

from colcon_rosxml.compare.differences import Comparison, Outcome
from colcon_rosxml.compare.kinematics import moved_links, total_mass
from colcon_rosxml.compare.loading import Loaded, Loader, Request
from colcon_rosxml.compare.robots import robot_differences
from colcon_rosxml.compare.values import Equality
from colcon_rosxml.core.diagnostics import Diagnostic, Place, RosxmlError
from colcon_rosxml.launch.plan import OpaqueInclude, Plan
from colcon_rosxml.xacro.document import Element

_LAUNCH_EXPANSION = "expanded for"


class Side(NamedTuple):
    """One of the two files. ``packages`` are names and folders, beyond those that the file asks for."""

    loader: Loader
    request: Request
    packages: tuple[tuple[str, str], ...] = ()


def compare_files(old: Side, new: Side, tolerance: float = 0) -> Outcome:
    before, after = read_side(old, expand_xacro=True), read_side(new, expand_xacro=True)
    warnings: list[Diagnostic] = []
    if isinstance(before, Diagnostic) and isinstance(after, Diagnostic) and _is_in_xacro_command(after):
        message = f"robot descriptions are compared only by their xacro commands, which fail: {after.message}"
        warnings.append(Diagnostic("warning", message, after.place, after.chain))
        before, after = read_side(old), read_side(new)
    if isinstance(before, Diagnostic) or isinstance(after, Diagnostic):
        old_error, new_error = (side if isinstance(side, Diagnostic) else None for side in (before, after))
        return Outcome(old_error=old_error, new_error=new_error)

    packages = [*old.packages, *new.packages, *before.inputs.packages.items(), *after.inputs.packages.items()]
    # A URDF that is checked in holds paths in whatever form its maker chose. Between two templates the form counts.
    equality = Equality(tolerance=tolerance, packages=packages, any_path_form=before.is_plain != after.is_plain)
    if isinstance(before.content, Element) and isinstance(after.content, Element):
        return Outcome(compare_robots(before.content, after.content, equality))
    if isinstance(before.content, Plan) and isinstance(after.content, Plan):
        from colcon_rosxml.compare.plans import PlanComparer, blocks_of

        blocks = []
        for side, plan, inputs in [("old", before.content, before.inputs), ("new", after.content, after.inputs)]:
            try:
                blocks.append(blocks_of(plan, inputs))
            except RosxmlError as error:  # in a parameter file
                return Outcome(old_error=error.diagnostic) if side == "old" else Outcome(new_error=error.diagnostic)
        differences = PlanComparer(equality, new.loader.parse).differences(*blocks)
        return Outcome(Comparison(tuple(differences)), warnings=(*warnings, *_not_followed(after.content)))
    message = "a robot and a launch file cannot be compared"
    return Outcome(new_error=Diagnostic("error", message, Place(new.request.path)))


def read_side(side: Side, expand_xacro: bool = False) -> Loaded | Diagnostic:
    """What a file holds, or its error."""
    try:
        return side.loader.load(side.request._replace(expand_xacro=expand_xacro))
    except RosxmlError as error:
        return error.diagnostic


def compare_robots(old: Element, new: Element, equality: Equality) -> Comparison:
    differences = tuple(robot_differences(old, new, equality))
    may_have_moved = any(difference.kind == "joint" for difference in differences)
    moves = tuple(moved_links(old, new, equality.tolerance)) if may_have_moved else ()
    return Comparison(differences, (total_mass(old), total_mass(new)), moves)


def _is_in_xacro_command(error: Diagnostic) -> bool:
    return any(step.action == _LAUNCH_EXPANSION for step in error.chain)


def _not_followed(plan: Plan) -> Iterator[Diagnostic]:
    for entry in plan.entries:
        if isinstance(entry, OpaqueInclude):
            message = f"what {plan.launch_time.shown(entry.file)} starts is not compared"
            hint = "--python runs it" if entry.file.endswith(".py") else None
            yield Diagnostic("warning", message, entry.origin.place, hint=hint)
