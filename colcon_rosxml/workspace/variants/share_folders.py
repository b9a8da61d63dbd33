"""What the share folders will hold. A declared target fails the build if it lacks a file, or if its output is taken."""

import contextlib
import os
from functools import cache

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.folders import tails
from colcon_rosxml.workspace.install_rules.reading import Installation
from colcon_rosxml.workspace.installed.built import BuiltWorkspace
from colcon_rosxml.workspace.installed.contents import ShareContents, banner_of, load_contents
from colcon_rosxml.workspace.package import CMAKE_FREE, WorkspacePackage
from colcon_rosxml.workspace.source_view import SourceView
from colcon_rosxml.workspace.sources import SourceFolder
from colcon_rosxml.workspace.targets.listing import Target
from colcon_rosxml.xacro.expansion import Settings, expand
from rospack_compat.index.enclosing import enclosing_workspace

_SCRIPTS = ("CMakeLists.txt", ".cmake", "setup.py", "setup.cfg", "pyproject.toml")
_OF_CMAKE = ("ament_cmake", "catkin", "cmake")
_BUILD_FIRST = "we cannot tell from the install rules; run colcon build, and then rosxml init again"


class ShareFolders:
    """The share folders as the last build left them, or by the install rules where a script has changed since."""

    def __init__(self, view: SourceView) -> None:
        self._view, builds = view, cache(_build_of)
        self._folder_of = cache(
            lambda package: _ShareFolder(view, package, builds(enclosing_workspace(package.source)))
        )

    def installed_name(self, package: WorkspacePackage, name: str) -> str:
        """Return the name of a source file in the share folder. ``description/urdf`` may be installed as ``urdf``."""
        path, folder = os.path.join(package.source, name), self._folder_of(package)
        aliases = (it for it in tails(name) if self._view.source_of(os.path.join(package.source, it)) == path)
        return next((alias for alias in aliases if not folder.lack_of(alias)), name)

    def obstacle_to(self, package: WorkspacePackage, target: Target) -> str | None:
        """Return why the build might fail on a target, or None if it has all that it needs."""
        view, inputs = self._view, self._view.inputs()
        try:
            settings = Settings(target.arguments(inputs), legacy=target.options.legacy)
            bare = inputs.with_variables(dict.fromkeys(os.environ))
            expand(os.path.join(package.source, target.template), bare, view.library, settings)
        except RosxmlError as error:
            return f"in another shell, {error.message}"
        for path in (path for path, content in inputs.files.items() if content):
            owner, name = view.packages.split(path)
            start = view.owner_of(path.partition(f"/{os.pardir}/")[0])
            if not os.path.isabs(path) or (start and start != owner):
                return f"it reads {os.path.basename(path)} by a path that leads there only in the sources"
            if owner and not view.is_generated(path) and (lack := self._folder_of(owner).lack_of(name)):
                return lack
            if owner and owner != package and not view.depends_on(package.name, owner.name):
                return f"it reads a file of '{owner.name}', which the manifest does not declare"
        return self._folder_of(package).claim_on(target.output)


class _ShareFolder:
    def __init__(self, view: SourceView, package: WorkspacePackage, build: BuiltWorkspace | None) -> None:
        # A rosxml.yaml makes a CMake-free package of a folder with a manifest.xml. CMake needs a script.
        has_no_script = package.build_type in _OF_CMAKE and not os.path.exists(f"{package.source}/CMakeLists.txt")
        is_data = package.build_type == "rosbuild" or has_no_script
        self._package = package._replace(build_type=CMAKE_FREE) if is_data else package
        self._installation, self._sources = Installation(self._package, view.inputs()), SourceFolder(self._package)
        built = build and build.packages.get(package.name)
        self._built = built if built and os.path.realpath(built.source) == os.path.realpath(package.source) else None
        contents = self._built and load_contents(self._built)
        self._contents = contents or ShareContents()
        self._listed = self._contents.installed | self._contents.scripted
        self._is_current = False
        if self._built and contents:
            scripts = (os.path.join(package.source, it) for it in self._sources.files if it.endswith(_SCRIPTS))
            build_time = os.path.getmtime(self._built.stored_file("inventory"))
            self._is_current = all(os.path.getmtime(script) <= build_time for script in scripts)

    def lack_of(self, name: str) -> str | None:
        """Return why a file may be missing, or None if it is sure to be installed."""
        if self._package.is_cmake_free:
            is_there = self._sources.would_install(name)
        else:
            is_there = (self._is_current and name in self._listed) or self._installation.surely_shares(name)
        if is_there:
            return None
        if self._is_in_doubt(name):
            return f"package '{self._package.name}' may not install {name}: {_BUILD_FIRST}"
        return f"package '{self._package.name}' does not install {name}"

    def claim_on(self, output: str) -> str | None:
        """Return who else may put a file at the name of an output, or None if it is free."""
        if self._is_current and output in self._listed:
            return f"the package makes {output} itself"
        if self._is_in_doubt(output):
            return f"the package may make {output} itself: {_BUILD_FIRST}"
        if self._built and os.path.lexists(path := os.path.join(self._built.share, output)):
            is_known = output in self._listed or output in self._contents.leftovers or banner_of(path)
            return None if is_known else f"the install space has a file {output}, which we did not write"
        return None

    def _is_in_doubt(self, name: str) -> bool:
        return not (self._is_current or self._package.is_cmake_free) and self._installation.may_share(name)


def _build_of(workspace: str | None) -> BuiltWorkspace | None:
    """Return the last build of a workspace, or else that of the one around the working directory."""
    for build_base in (workspace and os.path.join(workspace, "build"), None):
        with contextlib.suppress(RosxmlError):
            return BuiltWorkspace.load(build_base)
    return None
