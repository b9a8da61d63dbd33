"""The YAML spelling of ROS 2 launch files."""

from yaml import MappingNode, Node, ScalarNode, SequenceNode

from colcon_rosxml.core.diagnostics import Place, RosxmlError
from colcon_rosxml.core.yaml_reader import compose_yaml, construct_yaml, place_of
from colcon_rosxml.launch.reading.tags import LaunchTag


def read_yaml_tags(text: str, path: str) -> LaunchTag:
    root = compose_yaml(text, path)
    for key, node in root.value if isinstance(root, MappingNode) else ():
        if key.value == "launch":
            return LaunchTag("launch", {}, _actions(node, path), place_of(key, path), from_yaml=True)
    raise RosxmlError("not a launch file: there is no top key 'launch'", Place(path, 1))


def _actions(node: Node, path: str) -> tuple[LaunchTag, ...]:
    """A list of mappings, each with the name of a tag as its one key."""
    if not isinstance(node, SequenceNode):
        raise RosxmlError("expected a list of actions", place_of(node, path))
    actions = []
    for item in node.value:
        if not isinstance(item, MappingNode) or len(item.value) != 1:
            hint = "indent the action's attributes further than its name"
            raise RosxmlError("an action must be a mapping with one key", place_of(item, path), hint=hint)
        key, body = item.value[0]
        actions.append(_tag(_name(key, path), body, place_of(key, path), path))
    return tuple(actions)


def _tag(name: str, body: Node, place: Place, path: str) -> LaunchTag:
    if isinstance(body, SequenceNode):
        return LaunchTag(name, {}, _actions(body, path), place, from_yaml=True)
    if not isinstance(body, MappingNode) and body.value:
        raise RosxmlError(f"'{name}' must hold a mapping of attributes", place)
    attributes, places = {}, {}
    children: list[LaunchTag] = []
    for key, node in _items(body, path).items():
        if key == "children":
            children += _actions(node, path)
        elif key != "value" and isinstance(node, SequenceNode) and all(type(n) is MappingNode for n in node.value):
            children += [_tag(key, item, place_of(item, path), path) for item in node.value]
        else:
            attributes[key], places[key] = construct_yaml(node, path), place_of(node, path)
    return LaunchTag(name, attributes, tuple(children), place, from_yaml=True, attribute_places=places)


def _items(body: Node, path: str) -> dict[str, Node]:
    if isinstance(body, MappingNode) and any(key.value == "<<" for key, _ in body.value):
        construct_yaml(body, path)  # PyYAML carries out merges on the nodes themselves
    return {_name(key, path): node for key, node in body.value}


def _name(key: Node, path: str) -> str:
    if not isinstance(key, ScalarNode):
        raise RosxmlError("a key must be a name", place_of(key, path))
    return str(key.value)
