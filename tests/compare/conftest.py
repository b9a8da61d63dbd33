import pytest

from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.xacro.expansion import Settings, expand
from colcon_rosxml.xacro.library import Library


@pytest.fixture(scope="session")
def robot():
    """The root element of a robot with the given content."""

    def robot(content, name="r", version=None):
        more = f' version="{version}"' if version else ""
        text = f'<robot name="{name}"{more} xmlns:xacro="http://www.ros.org/wiki/xacro">{content}</robot>'
        return expand("/r.xacro", Inputs.near("/r.xacro"), Library(), Settings(), content=text).root

    return robot
