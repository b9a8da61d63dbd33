"""Two nodes with one name."""

from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.subjects import Launch
from colcon_rosxml.core.diagnostics import Diagnostic, first_at
from colcon_rosxml.launch.plan import Process

DUPLICATE_NODE = Rule(
    "duplicate-node",
    "warning",
    """Two nodes have one name.

    roslaunch refuses the file. ROS 2 starts both, and their parameters and services clash.
    """,
    in_build=True,
)


@hooks.plan
def check_plan(launch: Launch) -> Iterator[Diagnostic]:
    first: dict[str, Process] = {}
    for process in launch.plan.processes():
        is_certain = all(gate.tag != "group" for gate in process.origin.gates)
        if process.kind in ("executable", "test") or not process.full_name or not is_certain:
            continue
        other = first.setdefault(process.full_name, process)
        if other is not process:
            yield DUPLICATE_NODE.at(
                process.origin.place,
                f"two nodes are named {process.full_name}",
                "rename one, or give it another namespace",
                chain=process.origin.chain,
                related=first_at(other.origin.place, other.origin.chain),
            )
