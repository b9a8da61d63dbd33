import pytest
from templates import robot
from workspaces import manifest

from colcon_rosxml.check.run import check


@pytest.fixture
def findings(write):
    def findings(body, files=None, args=None):
        folder = write({name: robot(text) for name, text in {"main.xacro": body, **(files or {})}.items()})
        return check([str(folder / "main.xacro")], args or {}).findings

    return findings


@pytest.fixture
def in_package(write):
    """The findings of one rule in the package "bot". Templates are given as bodies; only r.urdf.xacro has a name."""

    def in_package(rule, files):
        for name, text in files.items():
            attributes = ' name="r"' if name == "r.urdf.xacro" else ""
            write({f"bot/{name}": robot(text, attributes) if name.endswith(".xacro") else text})
        in_package.all = check([str(write({"bot/package.xml": manifest("bot")}) / "bot")], {}).findings
        return [finding for finding in in_package.all if finding.name == rule]

    return in_package
