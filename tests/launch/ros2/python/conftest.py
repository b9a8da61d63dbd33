import json
import textwrap

import pytest

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.launch.resolve import write_plan

_IMPORTS = (
    "import os, sys, launch; from launch import *; from launch.actions import *; from launch.conditions import *; "
    "from launch.event_handlers import *; from launch.substitutions import *; from launch_ros.actions import *; "
    "from launch_ros.substitutions import *; from launch_ros.descriptions import *; "
    "from ament_index_python.packages import *; from launch.launch_description_sources import *; "
    "V = LaunchConfiguration; HERE = os.path.dirname(__file__); "
    "N = lambda name, **options: Node(package='p', executable='e', name=name, **options)"
)


class PythonTree:
    """Python launch files with all the usual imports. The last line of a body is the list of actions.

    The imports share the body's first line, unless that begins a block.
    """

    def __init__(self, tree):
        self.tree = tree

    def source(self, body):
        *statements, actions = textwrap.dedent(body).strip().split("\n")
        code = "\n".join([*statements, f"generate_launch_description = lambda: LaunchDescription({actions})\n"])
        return f"exec({_IMPORTS!r})" + ("\n" if code.split("\n")[0].endswith(":") else "; ") + code

    def write(self, name, body):
        return self.tree.write(name, self.source(body))

    def plan(self, body, **options):
        return self.tree.plan(self.source(body), name="main.py", python=True, **options)

    def processes(self, body, **options):
        return json.loads(write_plan(self.plan(body, **options), "json"))["processes"]

    def names(self, body, **options):
        return [process["name"] for process in self.processes(body, **options)]

    def text(self, expression, setup="", **options):
        """The text of a substitution, after the actions in ``setup``."""
        return self.processes(f"[{setup}ExecuteProcess(cmd=[{expression}])]", **options)[0]["cmd"][0]

    def value(self, expression, **options):
        [parameter] = self.processes(f"[N('n', parameters=[{{'x': {expression}}}])]", **options)[0]["parameters"]
        return parameter["value"]

    def error(self, body, kind=RosxmlError, **options):
        with pytest.raises(kind) as caught:
            self.plan(body, **options)
        return caught.value


@pytest.fixture
def py(tree, monkeypatch):
    (tree.folder / "tmp").mkdir()
    monkeypatch.setenv("TMPDIR", str(tree.folder / "tmp"))
    return PythonTree(tree)
