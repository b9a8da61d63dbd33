"""Compares two files, whether they hold robots or launch trees."""

from collections.abc import Iterable
from functools import cached_property

from colcon_rosxml.compare.differences import Comparison, DiffOutcome
from colcon_rosxml.compare.kinematics import moved_links, total_mass
from colcon_rosxml.compare.loading import Loaded, Loader, LoadRequest
from colcon_rosxml.compare.robots import robot_differences
from colcon_rosxml.compare.values import Equality
from colcon_rosxml.core.diagnostics import EXPANDED_FOR, Diagnostic, Place, RosxmlError
from colcon_rosxml.launch.plan import Plan
from colcon_rosxml.xacro.document import Element


class Side:
    """One of the two files. ``packages`` are names and folders, beyond those that the file asks for."""

    def __init__(self, loader: Loader, request: LoadRequest, packages: Iterable[tuple[str, str]] = ()) -> None:
        self.loader, self.request, self.packages = loader, request, packages

    @cached_property
    def result(self) -> Loaded | RosxmlError:
        """What the file holds, or its error."""
        return self.read(expand_xacro=True)

    def read(self, *, expand_xacro: bool) -> Loaded | RosxmlError:
        try:
            return self.loader.load(self.request._replace(expand_xacro=expand_xacro))
        except RosxmlError as error:
            return error


def compare_files(old: Side, new: Side, tolerance: float = 0, *, same_place: bool = False) -> DiffOutcome:
    """Compare two files. ``same_place`` says that both are of one workspace, so that any other path is a change."""
    before, after = old.result, new.result
    failure = None
    if isinstance(after, RosxmlError) and _is_in_xacro_command(before) and _is_in_xacro_command(after):
        failure = after.diagnostic._replace(notes=(*after.notes, "so robots are compared only by their xacro commands"))
        before, after = old.read(expand_xacro=False), new.read(expand_xacro=False)
    if isinstance(before, RosxmlError) or isinstance(after, RosxmlError):
        old_error, new_error = (side.diagnostic if isinstance(side, RosxmlError) else None for side in (before, after))
        return DiffOutcome(old_error=old_error, new_error=new_error)

    # A URDF holds the paths of the machine that made it, in whatever form its maker chose.
    equality = Equality(
        tolerance=tolerance,
        packages=[*old.packages, *new.packages, *before.inputs.packages.items(), *after.inputs.packages.items()],
        other_machines=not same_place and (before.is_plain or after.is_plain),
        any_path_form=not same_place and before.is_plain != after.is_plain,
    )
    if isinstance(before.content, Plan) and isinstance(after.content, Plan):
        from colcon_rosxml.compare.plan_blocks import Block, gaps_in
        from colcon_rosxml.compare.plans import PlanComparer, blocks_of

        blocks: list[list[Block]] = []
        try:
            blocks.append(blocks_of(before.content, before.inputs))
            blocks.append(blocks_of(after.content, after.inputs))
        except RosxmlError as error:  # in a parameter file
            return DiffOutcome(new_error=error.diagnostic) if blocks else DiffOutcome(old_error=error.diagnostic)
        differences = PlanComparer(equality, new.loader.parse).differences(*blocks)
        return DiffOutcome(Comparison(tuple(differences)), new_error=failure, gaps=tuple(gaps_in(after.content)))
    place = Place(new.request.path)
    if isinstance(before.content, Plan) or isinstance(after.content, Plan):
        return DiffOutcome(new_error=Diagnostic("error", "a robot and a launch file cannot be compared", place))
    if not (before.is_plain or after.is_plain or before.content.elements() or after.content.elements()):
        hint = "a macro shows only where it is called, so compare the robots that include this file"
        return DiffOutcome(new_error=Diagnostic("error", "both templates expand to nothing", place, hint=hint))
    return DiffOutcome(compare_robots(before.content, after.content, equality))


def compare_robots(old: Element, new: Element, equality: Equality) -> Comparison:
    differences = tuple(robot_differences(old, new, equality))
    may_have_moved = any(difference.kind == "joint" for difference in differences)
    moves = tuple(moved_links(old, new, equality.tolerance)) if may_have_moved else ()
    return Comparison(differences, (total_mass(old), total_mass(new)), moves)


def _is_in_xacro_command(result: Loaded | RosxmlError) -> bool:
    return isinstance(result, RosxmlError) and any(step.action == EXPANDED_FOR for step in result.chain)
