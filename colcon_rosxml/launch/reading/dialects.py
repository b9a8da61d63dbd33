"""Telling the three launch formats apart by their content."""

import os
import re
from collections import Counter
from collections.abc import Iterator

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.core.xml_reader import XmlFile
from colcon_rosxml.launch.plan import Dialect
from colcon_rosxml.launch.reading.files import read_tags
from colcon_rosxml.launch.reading.tags import LaunchTag

# A sign is a tag, a tag.attribute or a $substitution. One that two dialects share counts for both.
_SIGNS: dict[Dialect, str] = {
    "ros1": """
        $arg $find $optenv $eval $anon node.type node.pkg node.ns group.ns include.ns arg.value arg.doc
        rosparam machine test launch/param group/param launch/remap group/remap launch/env group/env
        include.pass_all_args param.command param.textfile""",
    "ros2": """
        $var $find-pkg-share $find-pkg-prefix $find-exec $command $eval $anon node.exec node.pkg node.namespace
        let.name arg.description executable param.from choice push-ros-namespace push_ros_namespace node_container
        load_composable_node lifecycle_node set_env set_parameter set_remap timer log group.scoped group.forwarding""",
    "ros2-draft": """
        $var $find-pkg $find-exec node.package node.executable node.ns group.ns include.ns arg.value let.var
        arg.description executable executable.args params param.sep group.scoped""",
}
_MOST_FILES = 20


def detect(root: LaunchTag, inputs: Inputs) -> Dialect:
    """Returns the dialect with the most signs. Included files, the package and the file's name settle a doubt."""
    files, candidates = [root], list(_SIGNS)
    for file in files:
        candidates = likeliest(file, candidates)
        if len(candidates) == 1:
            return "ros2" if candidates == ["ros1"] and _is_half_ported(root, inputs) else candidates[0]
        if len(files) < _MOST_FILES:
            files += _plainly_included(file, inputs)
    path = root.place.file
    if "ros1" in candidates and path.endswith((".launch", ".test")) and _ros_version(path, inputs) != 2:
        return "ros1"
    return "ros2" if "ros2" in candidates else candidates[0]


def _is_half_ported(root: LaunchTag, inputs: Inputs) -> bool:
    """Tells whether a file that looks most like ROS 1 is meant for ROS 2. It takes two pieces of evidence."""
    path = root.place.file
    signs = set(_signs(root)).intersection(_SIGNS["ros2"].split()).difference(_SIGNS["ros1"].split())
    evidence = bool(signs) + ("node.exec" in signs) + path.endswith((".launch.xml", "_launch.xml"))
    return evidence > 0 and evidence + {1: -1, 2: 1, None: 0}[_ros_version(path, inputs)] >= 2


def _ros_version(path: str, inputs: Inputs) -> int | None:
    """Returns the version of ROS that the package around a file is built for, if its manifest names just one."""
    folder = os.path.dirname(path)
    while (manifest := inputs.read_optional(os.path.join(folder, "package.xml"))) is None:
        if folder == os.path.dirname(folder):
            return None
        folder = os.path.dirname(folder)
    try:
        tags = XmlFile(manifest, folder).root.iter("build_type", "buildtool_depend")
    except RosxmlError:
        return None
    tools = [(tag.text or "").strip() for tag in tags]
    versions = [number for number, tool in ((1, "catkin"), (2, "ament")) if any(it.startswith(tool) for it in tools)]
    return versions[0] if len(versions) == 1 else None


def likeliest(root: LaunchTag, candidates: list[Dialect]) -> list[Dialect]:
    """Those of the candidates that have the most signs in one file."""
    if root.from_yaml:
        return ["ros2"]
    seen = Counter(_signs(root))
    scores = {dialect: sum(seen[sign] for sign in _SIGNS[dialect].split()) for dialect in candidates}
    return [dialect for dialect in candidates if scores[dialect] == max(scores.values())]


def _signs(parent: LaunchTag) -> Iterator[str]:
    for tag in parent.children:
        yield tag.name
        yield f"{parent.name}/{tag.name}"
        for name, value in tag.attributes.items():
            if (parent.name, tag.name) != ("include", "arg"):
                yield f"{tag.name}.{name}"
            if "$(" in value:
                yield from (f"${word}" for word in re.findall(r"\$\(([\w-]+)", value))
        yield from _signs(tag)


def _plainly_included(root: LaunchTag, inputs: Inputs) -> Iterator[LaunchTag]:
    for tag in root.descendants():
        if tag.name == "include":
            path = tag.attributes.get("file", "").replace("$(dirname)", os.path.dirname(tag.place.file))
            try:
                if path.endswith(".py"):
                    yield LaunchTag(
                        "launch", {}, (), tag.place, from_yaml=True
                    )  # like YAML, it is a sure sign of ROS 2
                elif "$(" not in path:
                    yield read_tags(inputs.read(path), path)
            except RosxmlError:
                continue  # resolving reports it, with its chain
