"""The commands that only read: what they print for people, and where POSIX is missing."""

import pytest
from sample_packages import catkin

CSI = "\x9b"  # starts an escape sequence, and is allowed in XML
ROBOT = f"""<robot name="r" xmlns:xacro="http://www.ros.org/wiki/xacro"><xacro:arg name="a" default="{CSI}"/>
<xacro:property name="p" value="{CSI}"/>${{xacro.message(p)}}<link name="$(arg a)"/></robot>"""
LAUNCH = f'<launch><arg name="a" default="{CSI}" description="{CSI}"/><executable cmd="echo $(var a)"/></launch>'
PYTHON = """from launch import LaunchDescription
def generate_launch_description():
    print("\\x1b[2J")
    return LaunchDescription()
"""
COMMANDS = [
    "xacro r\x1b.xacro -vvv -o r.urdf",
    "xacro r\x1b.xacro --list-args",
    "launch l\x1b.launch.xml --format tree",
    "launch l\x1b.launch.xml --list-args",
    "diff r\x1b.xacro r\x1b.xacro --new-arg a:=b",
    "diff l\x1b.launch.xml l\x1b.launch.xml --new-arg a:=b",
    "graph r\x1b.xacro",
    "graph r\x1b.xacro --format mermaid",
    "graph l\x1b.launch.xml",
    "graph --workspace .",
]
NOT_POSIX = """import builtins, os, signal
real = builtins.__import__
def hiding(name, globals=None, *more, **named):
    is_ours = (globals or {}).get("__name__", "").startswith(("colcon_rosxml", "rospack_compat"))
    if is_ours and name in ("fcntl", "resource", "pwd", "grp", "termios"):
        raise ModuleNotFoundError(name, name=name)
    return real(name, globals, *more, **named)
builtins.__import__ = hiding
del os.fork, signal.SIGKILL
"""


@pytest.fixture(autouse=True)
def files(write):
    write({"r\x1b.xacro": ROBOT, "l\x1b.launch.xml": LAUNCH, "p.launch.py": PYTHON, "site/sitecustomize.py": NOT_POSIX})
    write({"p/package.xml": catkin(f"p{CSI}")})


@pytest.mark.parametrize("command", [*COMMANDS, "launch p.launch.py"])
def test_control_characters_are_escaped(rosxml, command):
    result = rosxml(*command.split())
    assert result.returncode == command.startswith("diff")
    assert (result.stdout + result.stderr).replace("\n", "").isprintable()


def test_a_document_keeps_its_characters(rosxml):
    assert f'<link name="{CSI}"/>' in rosxml("xacro", "r\x1b.xacro").stdout


@pytest.mark.parametrize("command", COMMANDS[::2])
def test_posix_is_not_needed(rosxml, command):
    result = rosxml(*command.split(), env={"PYTHONPATH": "site"})
    assert (result.returncode, result.stdout) == (command.startswith("diff"), rosxml(*command.split()).stdout)


def test_without_posix_a_python_launch_file_is_refused(rosxml):
    result = rosxml("launch", "p.launch.py", env={"PYTHONPATH": "site"})
    assert result.returncode == 1
    assert result.stderr.startswith("p.launch.py: error: Python launch files cannot be run on this system")
