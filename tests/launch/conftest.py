import json
import os
import re

import pytest

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.launch.resolve import resolve, write_plan


class Tree:
    """Launch files in a folder. A text that is not a whole file goes inside <launch>, from line 1."""

    def __init__(self, folder):
        self.folder = folder
        self.env = {}
        self.packages = {}
        self.inputs = None

    def locate(self, name):
        return self.packages.get(name) and str(self.packages[name])

    def names(self):
        return list(self.packages)

    def hidden_hint(self, name):
        return None

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, str):
            is_body = name.endswith((".launch", ".xml")) and "<launch" not in content
            content = (f"<launch>{content}</launch>" if is_body else content).encode()
        path.write_bytes(content)
        return str(path)

    def plan(self, content, name="main.xml", args=None, **options):
        self.inputs = Inputs(self, self.env)
        return resolve(self.write(name, content), self.inputs, args=args or {}, **options)

    def json(self, content, **options):
        return json.loads(write_plan(self.plan(content, **options), "json"))

    def processes(self, content, **options):
        return self.json(content, **options)["processes"]

    def flat(self, content, **options):
        return write_plan(self.plan(content, **options))

    def error(self, content, kind=RosxmlError, **options):
        with pytest.raises(kind) as caught:
            self.flat(content, **options)
        return caught.value

    def where(self, place):
        return f"{os.path.basename(place.file)}:{place.line}"

    def round_trip(self, content, **options):
        """Check that the flat file has the plan of the original, types included, and return that file."""

        def comparable(plan):
            parsed = json.loads(write_plan(plan, "json"))
            items = parsed["processes"] + parsed["directives"]
            for item in items:  # an opaque include also sees the variables in which a flat file keeps results
                for name in [name for name in item.get("variables", ()) if re.search(r"_\d+$", name)]:
                    del item["variables"][name]
            kept = [{k: v for k, v in item.items() if k not in ("file", "line", "included_from")} for item in items]
            return json.dumps(kept, sort_keys=True, indent=1)

        plan = self.plan(content, **options)
        flat = write_plan(plan)
        assert comparable(self.plan(flat, name="elsewhere/flat.xml", dialect="ros2")) == comparable(plan)
        return flat


@pytest.fixture
def tree(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Tree(tmp_path)
