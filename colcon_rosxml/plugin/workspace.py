"""colcon's view of a workspace, in the build's terms."""

import argparse
import os
from collections.abc import Iterator
from typing import Any

from colcon_rosxml.workspace.installed.built import BuildOptions, BuiltWorkspace
from colcon_rosxml.workspace.package import WorkspacePackage
from colcon_rosxml.workspace.targets.meta import FILE_NAME


def describe_workspace(args: argparse.Namespace, decorators: list[Any]) -> BuiltWorkspace:
    install_base = os.path.abspath(args.install_base)
    build_base = os.path.abspath(args.build_base)
    options = BuildOptions(os.getcwd(), install_base, args.symlink_install, list(_meta_files(args)), build_base)
    selected = {decorator.descriptor.name for decorator in decorators if decorator.selected}
    packages = [
        describe_package(
            descriptor,
            build=os.path.join(build_base, descriptor.name),
            prefix=install_base if args.merge_install else os.path.join(install_base, descriptor.name),
        )
        for decorator in decorators
        # colcon allows namesakes while it builds only one of them.
        if (descriptor := decorator.descriptor).name not in selected or decorator.selected
    ]
    return BuiltWorkspace(options, packages, selected)


def describe_package(descriptor: Any, build: str, prefix: str) -> WorkspacePackage:
    return WorkspacePackage(
        name=descriptor.name,
        source=os.path.abspath(descriptor.path),
        build=build,
        prefix=prefix,
        dependencies=tuple(sorted({str(name) for names in descriptor.dependencies.values() for name in names})),
        run_dependencies=tuple(sorted(map(str, descriptor.dependencies.get("run", ())))),
        build_type=str(descriptor.type).removeprefix("ros."),
    )


def _meta_files(args: argparse.Namespace) -> Iterator[str]:
    """The files that colcon-metadata reads, in its order."""
    if not getattr(args, "ignore_user_meta", True):
        from colcon_metadata.metadata import get_metadata_files  # type: ignore[import-untyped]

        yield from map(os.path.abspath, get_metadata_files())
    for path in getattr(args, "metas", [FILE_NAME]) or ():
        yield os.path.abspath(os.path.join(path, FILE_NAME) if os.path.isdir(path) else path)
