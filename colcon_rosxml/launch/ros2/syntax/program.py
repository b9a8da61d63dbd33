"""Checks a file's tags against a grammar and parses their attributes, all before any of it runs."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import LimitError, Place, RosxmlError, did_you_mean
from colcon_rosxml.launch.reading.tags import LaunchTag
from colcon_rosxml.launch.ros2.syntax import values
from colcon_rosxml.launch.ros2.syntax.grammar import Changes, Grammar, Shape
from colcon_rosxml.launch.ros2.syntax.templates import Call, Template, calls_in, split_words

_OLD_SPELLINGS = {"type": "exec", "ns": "namespace", "doc": "description", "value": "default", "node-name": "name"}


class Action(NamedTuple):
    """A tag that is ready to run, or to be read by its parent."""

    kind: str
    tag: str
    place: Place
    templates: Mapping[str, Template]
    literals: Mapping[str, str]
    command_lines: Mapping[str, tuple[Template, ...]]
    children: tuple["Action", ...]
    value: values.ValueTemplate | None = None
    """Of a parameter."""
    changes: Changes = "settings"
    written: LaunchTag | None = None
    """For a tag that another package adds, the tag itself."""

    @property
    def has_condition(self) -> bool:
        return "if" in self.templates or "unless" in self.templates

    def is_on(self, switch: str) -> bool:
        """Whether a group is ``scoped`` or ``forwarding``. launch's quirk: any text but a false one counts as true."""
        return self.literals.get(switch, "true").lower() not in ("false", "no", "off", "0")


class Program(NamedTuple):
    """A file's actions, and what they could do in any branch."""

    actions: tuple[Action, ...]
    declared: frozenset[str]
    read: frozenset[str]
    includes: frozenset[Place]
    errors: tuple[RosxmlError, ...]
    """The mistakes in its tags. An action of the kind ``broken`` stands for each such tag."""


def compile_program(root: LaunchTag, grammar: Grammar) -> Program:
    errors: list[RosxmlError] = []
    actions = _compile_children(root, Shape(holds_actions=True), grammar, errors)
    everything = list(_walk(actions))
    return Program(
        actions,
        frozenset(action.literals["name"] for action in everything if action.kind == "arg" and action.literals),
        frozenset(name for action in everything for name in _variables_read_by(action)),
        frozenset(action.place for action in everything if action.tag == "include"),
        tuple(errors),
    )


def _walk(actions: tuple[Action, ...]) -> Iterator[Action]:
    for action in actions:
        yield action
        yield from _walk(action.children)


def calls_of(action: Action) -> Iterator[Call]:
    """Yield the substitutions in a tag's own attributes."""
    items = action.value if isinstance(action.value, list) else [action.value]
    for template in (*action.templates.values(), *items):
        if isinstance(template, tuple) and Call in map(type, template):
            yield from calls_in(template)


def _variables_read_by(action: Action) -> Iterator[str]:
    for call in calls_of(action):
        match call:
            case Call("var", ((str(name),), *_)):
                yield name


def _compile_children(
    parent: LaunchTag, outer: Shape, grammar: Grammar, errors: list[RosxmlError]
) -> tuple[Action, ...]:
    actions = []
    for tag in parent.children:
        shape = Shape()
        try:
            if tag.name in outer.children:
                shape = outer.children[tag.name]
            elif outer.holds_actions and tag.name in grammar.actions:
                shape = grammar.actions[tag.name]
            elif outer.holds_actions and grammar.is_extension(tag.name):
                actions.append(_extension(tag, grammar))
                continue
            else:
                known = [*outer.children, *(grammar.actions if outer.holds_actions else ())]
                raise RosxmlError(f"unknown tag <{tag.name}> in <{parent.name}>", hint=did_you_mean(tag.name, known))
            _check_attributes(tag, shape, takes_condition=shape.conditional or tag.name not in outer.children)
            actions.append(_compile(tag, shape, grammar, errors))
        except RosxmlError as error:
            error.locate(tag.place)
            if not outer.holds_actions or isinstance(error, LimitError):
                raise
            errors.append(error)
            actions.append(_broken(tag, shape))
    return tuple(actions)


def _extension(tag: LaunchTag, grammar: Grammar) -> Action:
    """The action for a tag that another package adds. It may have any attributes and children."""
    texts = {
        name: str(value).lower() if isinstance(value, bool) else str(value) for name, value in tag.attributes.items()
    }
    templates = {name: grammar.syntax.parse(text) for name, text in texts.items()}
    children = tuple(_extension(child, grammar) for child in tag.children)
    return Action("extension", tag.name, tag.place, templates, {}, {}, children, changes="nothing", written=tag)


def _broken(tag: LaunchTag, shape: Shape) -> Action:
    name = tag.attributes.get("name")
    literals = {"name": name} if isinstance(name, str) else {}
    return Action("broken", tag.name, tag.place, {}, literals, {}, (), changes=shape.changes)


def _compile(tag: LaunchTag, shape: Shape, grammar: Grammar, errors: list[RosxmlError]) -> Action:
    kind = shape.kind or tag.name
    literal, split = shape.literal.split(), shape.command_lines.split()
    templates, literals, command_lines = {}, {}, {}
    for written, given in tag.attributes.items():
        if shape.is_parameter and written == "value":
            continue
        name, text = (
            shape.renamed.get(written, written),
            given if isinstance(given, str) else _as_text(written, tag, shape),
        )
        if name in literal:
            literals[name] = text
            continue
        templates[name] = grammar.syntax.parse(text)
        if name in split:
            command_lines[name] = split_words(templates[name])
    children = _compile_children(tag, shape, grammar, errors)
    value = _parameter_value(tag, grammar) if shape.is_parameter else None
    action = Action(kind, tag.name, tag.place, templates, literals, command_lines, children, value, shape.changes)
    return action._replace(changes="nothing") if "scoped" in literal and action.is_on("scoped") else action


def _check_attributes(tag: LaunchTag, shape: Shape, *, takes_condition: bool) -> None:
    known = f"{shape.required} {shape.optional} {'if unless' * takes_condition}".split()
    for name in tag.attributes:
        if name not in known:
            spelling = _OLD_SPELLINGS.get(name)
            hint = f"write '{spelling}'" if spelling in known else did_you_mean(name, known)
            raise RosxmlError(f"unknown attribute '{name}' of <{tag.name}>", tag.attribute_places.get(name), hint=hint)
    for name in shape.required.split():
        if name not in tag.attributes:
            raise RosxmlError(f"<{tag.name}> needs the attribute '{name}'")
    if "if" in tag.attributes and "unless" in tag.attributes:
        raise RosxmlError(f"<{tag.name}> takes 'if' or 'unless', not both")


def _as_text(name: str, tag: LaunchTag, shape: Shape) -> str:
    """The text of an attribute to which YAML has given another type."""
    given, place = tag.attributes[name], tag.attribute_places.get(name)
    if name in shape.typed.split() and isinstance(given, int | float):
        return str(given).lower()
    raise RosxmlError(f"'{name}' must be a YAML string, not {given!r}", place, hint="put it in quotes")


def _parameter_value(tag: LaunchTag, grammar: Grammar) -> values.ValueTemplate | None:
    given = tag.attributes
    if ("from" in given) == ("name" in given):
        raise RosxmlError(f"<{tag.name}> needs either 'name' or 'from'")
    if ("from" in given) + ("value" in given) + bool(tag.children) != 1:
        raise RosxmlError(f"<{tag.name}> needs exactly one of 'value', 'from' and nested <param> tags")
    for name, partner in ("allow_substs", "from"), ("type", "value"), ("value-sep", "value"):
        if name in given and partner not in given:
            raise RosxmlError(f"'{name}' can only go with '{partner}'")
    if "value" not in given:
        return None
    kind = values.check_type_name(given.get("type"))
    if not tag.from_yaml:
        return values.from_xml(given["value"], kind, given.get("value-sep"), grammar.syntax.parse)
    if "value-sep" in given:
        raise RosxmlError("YAML has no 'value-sep'", hint="write the value as a list")
    return values.from_yaml(given["value"], kind, grammar.syntax.parse)
