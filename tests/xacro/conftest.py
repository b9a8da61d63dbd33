import pytest
from templates import inside, robot

from colcon_rosxml import RosxmlError, xacro


@pytest.fixture
def expand(write, monkeypatch):
    """Expand a body beside other files, of which the .xacro ones are bodies too. Gives what the root holds."""

    def expand(body, files=None, args=None, **options):
        files = {"main.xacro": body, **(files or {})}
        wrapped = {name: robot(text) for name, text in files.items() if name.endswith(".xacro")}
        monkeypatch.chdir(write(files | wrapped))
        result = xacro.expand("main.xacro", args, **options)
        expand.result = result
        expand.warnings = [warning.message for warning in result.warnings]
        return inside(result.xml)

    return expand


@pytest.fixture
def value(expand):
    """The text that an attribute gets."""
    return lambda text, before="", **options: expand(f'{before}<v a="{text}"/>', **options)[6:-3]


@pytest.fixture
def refusal(expand):
    """The error that a body is refused with."""

    def refusal(*arguments, **options):
        with pytest.raises(RosxmlError) as raised:
            expand(*arguments, **options)
        return raised.value

    return refusal
