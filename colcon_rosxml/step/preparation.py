"""What happens around a package's own install, so that the step can trust what it finds afterwards."""

import contextlib
import os
from collections.abc import Iterable

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.step.outputs import OutputList
from colcon_rosxml.step.share import ShareFolder
from colcon_rosxml.workspace.installed.contents import ShareContents
from colcon_rosxml.workspace.installed.evidence import Install
from colcon_rosxml.workspace.installed.inventory import contents_after
from colcon_rosxml.workspace.package import WorkspacePackage


def before_install(package: WorkspacePackage) -> Install:
    """Note how things stand, and leave a mark that :func:`after_install` takes away."""
    install = Install(package, follows_unfinished=is_unfinished(package))
    with contextlib.suppress(OSError):
        os.makedirs(package.build, exist_ok=True)
        os.close(os.open(_mark(package), os.O_CREAT | os.O_WRONLY | os.O_NONBLOCK, 0o666))
    return install


def make_way(package: WorkspacePackage, names: Iterable[str]) -> None:
    """Remove our outputs from where setuptools is about to install. It would keep them, or fail to link over them."""
    outputs = OutputList(package, ShareContents(), ())
    for name in filter(outputs.is_ours, names):
        with contextlib.suppress(OSError, RosxmlError):
            ShareFolder(package).remove(name)


def after_install(package: WorkspacePackage, install: Install, has_passed: bool = True) -> ShareContents:
    """Take the inventory, and store it. A failed build needs one too: the next may not write its files again."""
    contents = contents_after(package, install)
    with contextlib.suppress(OSError, RosxmlError):  # on a full disk the outputs will have more to say
        contents.save(package)
        if has_passed:
            os.unlink(_mark(package))
    return contents


def is_unfinished(package: WorkspacePackage) -> bool:
    """Whether the package's last build is under way, was stopped, or failed."""
    return os.path.exists(_mark(package))


def _mark(package: WorkspacePackage) -> str:
    return os.path.join(package.build, "colcon_rosxml_installing")
