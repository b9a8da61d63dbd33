"""Rules that no function looks for: those about the install space, which only the build sees, and about ourselves."""

from colcon_rosxml.check.rule import Rule

CHECK_FAILED = Rule(
    "check-failed",
    "warning",
    """A part of colcon-rosxml failed on a file, or took too much time or memory.

    So the file is not checked in full, and may have a mistake that we do not report. A file that was generated from it
    before is left as it is. Unless the file is very large, this is our fault: please report it.
    """,
    in_build=True,
    once=True,
)
OUTDATED_COPY = Rule(
    "outdated-copy",
    "warning",
    """A file is generated from an installed copy that differs from its source.

    setuptools does not install over a newer file, nor CMake over one of the same second. So the copy stays if you move
    an older file into the sources, or if a program saves over the copy. A clean build would give another result. The
    build changes no file but its own: delete the copy, or take its changes into the source, and build again.
    """,
    in_build=True,
    in_check=False,
)
OUTPUT_IN_THE_WAY = Rule(
    "output-in-the-way",
    "warning",
    """A file that the build did not write, and that the package does not install, has the name of an output.

    It may be left from an install rule that the package had before, or somebody may have put it there. The build never
    replaces a file that it did not write, so that file does not follow the template. Delete it, and build again.
    """,
    in_build=True,
    in_check=False,
)
PACKAGE_LEFT = Rule(
    "package-left",
    "warning",
    """A file is generated from the old install of a package that is no longer in the workspace.

    colcon never uninstalls, so this works here. A clean build, such as the one on the robot, will not find the
    package. Bring the package back, or stop using it. Then delete its folder in the install space.
    """,
    in_build=True,
    in_check=False,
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
    in_check=False,
    once=True,
)
