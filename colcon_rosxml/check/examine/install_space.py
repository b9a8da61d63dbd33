"""Rules about the install space itself. The build step looks for these, since only it sees that space."""

from colcon_rosxml.check.rule import Rule

OUTPUT_IN_THE_WAY = Rule(
    "output-in-the-way",
    "warning",
    """A file that the build did not write, and that the package does not install, has the name of an output.

    It may be left from an install rule that the package had before, or somebody may have put it there. The build never
    replaces a file that it did not write, so that file does not follow the template. Delete it, and build again.
    """,
    in_build=True,
)
PACKAGE_LEFT = Rule(
    "package-left",
    "warning",
    """A file is generated from the old install of a package that is no longer in the workspace.

    colcon never uninstalls, so this works here. A clean build, such as the one on the robot, will not find the
    package. Bring the package back, or stop using it. Then delete its folder in the install space.
    """,
    in_build=True,
    once=True,
)
STAGED_INSTALL = Rule(
    "staged-install",
    "warning",
    """DESTDIR is set, and the build cannot generate files under it.

    colcon itself ignores DESTDIR, and a generated file holds the paths at which it was made. Build with --install-base
    at the final path and copy that folder, or let CMake expand the templates with xacro_add_files.
    """,
    in_build=True,
    once=True,
)
