"""What a ROS 1 tag inherits from the tags around it."""

import copy

from colcon_rosxml.core.diagnostics import (
    RosxmlError,
    did_you_mean,
)
from colcon_rosxml.launch.errors import (
    FollowOnError,
    RequiredArgumentError,
    UndeclaredArgumentError,
    UnpassedArgumentError,
)
from colcon_rosxml.launch.plan import Pairs, ServerParameter
from colcon_rosxml.launch.ros1 import names


class Arguments:
    """The arguments of one file."""

    def __init__(self, values: dict[str, str], *, on_command_line: bool = False) -> None:
        self.values = values
        self.declared: set[str] = set()
        self.maybe_declared: set[str] = set()
        self.on_command_line = on_command_line
        """Whether the command line reaches this file."""
        self.may_repeat = False
        self.unknown: set[str] = set()
        """Those whose value an error has kept us from working out."""

    def for_group(self) -> "Arguments":
        inner = Arguments(dict(self.values), on_command_line=self.on_command_line)
        inner.declared, inner.unknown = set(self.declared), set(self.unknown)
        return inner

    def declare(self, name: str, value: str | None, default: str | None) -> None:
        if value is not None and default is not None:
            raise RosxmlError("<arg> takes 'value' or 'default', not both")
        if name in self.declared and not self.may_repeat:
            raise RosxmlError(f"the argument '{name}' is already declared")
        self.declared.add(name)
        if value is not None:
            if name in self.values and not self.may_repeat:
                hint = "write default= in place of value= to let callers set it"
                raise RosxmlError(f"the argument '{name}' has a fixed value, and cannot be given another", hint=hint)
            self.values[name] = value
            self.unknown.discard(name)
        elif default is not None and name not in self.unknown:
            self.values.setdefault(name, default)

    def get(self, name: str) -> str:
        if name in self.values:
            return self.values[name]
        if name in self.unknown:
            raise FollowOnError
        if name not in self.declared:
            hint = did_you_mean(name, self.values) or f'declare it first: <arg name="{name}"/>'
            raise UndeclaredArgumentError(name, hint, on_command_line=self.on_command_line)
        raise RequiredArgumentError(name) if self.on_command_line else UnpassedArgumentError(name)

    def skip(self, name: str, *, has_value: bool) -> None:
        """Notes that the tag which declares an argument has failed."""
        self.maybe_declared.add(name)
        if has_value or name not in self.values:
            self.values.pop(name, None)
            self.unknown.add(name)


class LaunchScope:
    def __init__(self, file: str, namespace: str, arguments: Arguments) -> None:
        self.file = file
        self.namespace = namespace
        self.arguments = arguments
        self.anonymous: dict[str, str] = {}
        self.remaps: dict[str, str] = {}
        self.env: Pairs = ()
        self.private_parameters: dict[str, ServerParameter] = {}
        """Those written as ``~name``, which every later node gets."""

    @property
    def size(self) -> int:
        """What a copy costs."""
        tables = self.arguments.values, self.anonymous, self.remaps, self.env, self.private_parameters
        return sum(map(len, tables))

    def child(self, namespace: str | None = None) -> "LaunchScope":
        inner = copy.copy(self)
        if namespace:
            if namespace.startswith("~"):
                raise RosxmlError(f"the namespace '{namespace}' cannot be private")
            inner.namespace = names.as_namespace(names.join(self.namespace, namespace))
        inner.anonymous, inner.remaps = dict(self.anonymous), dict(self.remaps)
        inner.private_parameters = dict(self.private_parameters)
        return inner

    def remap(self, source: str, target: str) -> None:
        source, target = names.tidy(source), names.tidy(target)
        for name in source, target:
            if not names.is_legal(name):
                raise RosxmlError(f"'{name}' is not a valid ROS name, so it cannot be remapped")
        self.remaps.pop(source, None)
        self.remaps[source] = target
