import pytest
from templates import robot

from colcon_rosxml.check.run import check


@pytest.fixture
def findings(write):
    def findings(body, files=None, args=None):
        folder = write({name: robot(text) for name, text in {"main.xacro": body, **(files or {})}.items()})
        return check([str(folder / "main.xacro")], args or {}).findings

    return findings
