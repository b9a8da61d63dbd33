"""Lays out real Python launch files from git clones, as an install space would hold them."""

import compileall
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

from benchmarks.generated import ament_prefix
from benchmarks.timing import Bench
from rospack_compat import Index


class Workspace(NamedTuple):
    name: str
    launch_file: str
    commits: dict[str, str]
    modules: tuple[str, ...]
    """The Python packages that the launch files import, each as a path in the clones."""


WORKSPACES = (
    Workspace(
        "Nav2",
        "nav2_bringup/launch/tb3_simulation_launch.py",
        {
            "ros-navigation+navigation2": "f4108e5b1c2bce804a1aa0c7be6673a8eb4a1501",
            "ros-navigation+nav2_minimal_turtlebot_simulation": "b9d523ad7ea0e98174627fdefeb4b1ae9b515063",
            "gazebosim+ros_gz": "739cb42a5846cd12a526b97ba051a2d8cdbe034b",
            "ros2+ros2cli": "e20d2c664fc2981b0b80ebed534e5becc6fdbf34",
            "SteveMacenski+slam_toolbox": "a3442d2f6824ff058fab0cb0a635e7a454294855",
        },
        ("ros-navigation+navigation2/nav2_common/nav2_common", "ros2+ros2cli/ros2pkg/ros2pkg"),
    ),
    Workspace(
        "MoveIt",
        "moveit_resources_panda_moveit_config/launch/demo.launch.py",
        {
            "moveit+moveit_resources": "ef5836ddf4d6a7773cee895a675bfa852a3798f6",
            "moveit+moveit2": "e2d9dc56134b167e5faae1d061b96c38c1ad2e64",
            "PickNikRobotics+launch_param_builder": "87a0660759fd3737b444119fb96896af60eb6e4d",
        },
        (
            "moveit+moveit2/moveit_configs_utils/moveit_configs_utils",
            "PickNikRobotics+launch_param_builder/launch_param_builder",
        ),
    ),
)
_NEEDED = re.compile(rb"\.(py|in|xml|xacro|urdf|srdf|sdf|ya?ml|rviz)$|(^|/)\.setup_assistant$")


def install(workspace: Workspace, bench: Bench) -> dict[str, str | Path] | None:
    """Returns the environment of the install space, or None if a clone is missing."""
    sources, site = bench.scratch / workspace.name / "src", bench.scratch / workspace.name / "site"
    for name, commit in workspace.commits.items():
        if not (bench.repos and _check_out(bench.repos / name, commit, sources / name)):
            print(f"\nleft out: {workspace.name} needs --repos with a clone {name} that has the commit {commit[:8]}")
            return None
    for template in sources.rglob("*.launch.py.in"):  # CMake would fill these in
        template.with_suffix("").write_text(template.read_text().replace("@GZ_SIM_VER@", "8"))
    site.mkdir()
    for module in map(sources.joinpath, workspace.modules):
        module.rename(site / module.name)
    compileall.compile_dir(site, quiet=2)
    packages = {name: Path(package.folder) for name, package in Index([sources]).packages().items()}
    prefix = ament_prefix(bench.scratch / workspace.name / "install", packages)
    return {"AMENT_PREFIX_PATH": prefix, "PYTHONPATH": site, "ROS_DISTRO": "jazzy"}


def _check_out(clone: Path, commit: str, folder: Path) -> bool:
    """The clone may be bare, and may lie in a subfolder ``repo``. Meshes and C++ sources are left out."""
    git = ["git", "-C", clone / "repo" if (clone / "repo").is_dir() else clone, "--literal-pathspecs"]
    listing = subprocess.run([*git, "ls-tree", "-rz", "--name-only", commit], capture_output=True)
    if listing.returncode:
        return False
    names = filter(_NEEDED.search, listing.stdout.split(b"\0"))
    archive = subprocess.run([*git, "archive", commit, *names], capture_output=True, check=True).stdout
    folder.mkdir(parents=True)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return True
