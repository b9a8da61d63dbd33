"""A program that finds the packages of a workspace as ``colcon build`` does, and tries new dependencies on them.

The dependencies are added to what colcon holds in memory. No verb is run, so there is no log and no build folder.
"""

import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from colcon_core.command import add_subparsers, create_parser
from colcon_core.dependency_descriptor import DependencyDescriptor
from colcon_core.location import set_default_config_path
from colcon_core.package_selection import get_package_descriptors
from colcon_core.topological_order import topological_order_packages
from colcon_core.verb import get_verb_extensions


def main() -> None:
    """Read a folder, colcon's arguments and the dependencies as JSON, and print the numbers of those to leave out."""
    workspace, arguments, additions = json.load(sys.stdin)
    os.chdir(workspace)
    packages = _packages(arguments)
    had_order = _has_order(packages)
    refused = [number for number, addition in enumerate(additions) if not _add(packages, *addition)]
    print("", json.dumps(list(range(len(additions))) if had_order and not _has_order(packages) else refused), sep="\n")


def _packages(arguments: list[str]) -> Any:
    set_default_config_path(path=Path("~/.colcon").expanduser(), env_var="COLCON_HOME")
    parser = create_parser("colcon_core.environment_variable")
    add_subparsers(parser, "colcon", {"build": get_verb_extensions()["build"]}, attribute="verb_name")
    return get_package_descriptors(parser.parse_args(["build", *arguments]))


def _add(packages: Any, manifest: str, categories: Sequence[str], name: str) -> bool:
    """Add a dependency unless it closes a cycle, and return whether it was added."""
    paths = {it: it.path / os.path.basename(manifest) for it in packages}
    owners = [it for it, path in paths.items() if path.exists() and path.samefile(manifest)]
    needed = {name}.union(*(it.get_recursive_dependencies(packages) for it in packages if it.name == name))
    if any(owner.name in needed for owner in owners):
        return False
    for owner in owners:
        for category in categories:
            owner.dependencies[category].add(DependencyDescriptor(name))
    return True


def _has_order(packages: Any) -> bool:
    try:
        topological_order_packages(packages, recursive_categories=("run",))
    except RuntimeError:
        return False
    return True


if __name__ == "__main__":
    main()
