"""Runs the tags of a ROS 1 launch tree in one pass, depth first."""

import re
from collections.abc import Callable, Mapping

from colcon_rosxml.core.diagnostics import Place, RosxmlError, did_you_mean, first_at
from colcon_rosxml.launch.errors import NamedError
from colcon_rosxml.launch.plan import Directive, Pairs, Process, UnreadArgument
from colcon_rosxml.launch.reading.files import read_tags
from colcon_rosxml.launch.reading.tags import LaunchTag
from colcon_rosxml.launch.ros1 import names
from colcon_rosxml.launch.ros1.attributes import Attributes, check_choice, check_number, is_true
from colcon_rosxml.launch.ros1.parameters import ParameterServer, read_param
from colcon_rosxml.launch.ros1.scope import Arguments, LaunchScope
from colcon_rosxml.launch.running.journal import Journal

_Handlers = Mapping[str, Callable[[Attributes], None]]


def load(root: LaunchTag, args: Mapping[str, str], journal: Journal) -> None:
    given = {}
    for name, value in args.items():
        if value.strip():
            given[name.strip()] = value.strip()
        else:
            journal.warn("ignored-argument", f"roslaunch ignores '{name}:=', which has no value", "give it a value")
    namespace = given.get("__ns") or journal.inputs.getenv("ROS_NAMESPACE") or "/"
    scope = LaunchScope(root.place.file, "/", Arguments(given, on_command_line=True)).child(namespace)
    _Loader(journal).run(root, scope)


class _Loader:
    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        self._server = ParameterServer(journal)
        self._files: dict[str, tuple[LaunchTag, frozenset[str] | None]] = {}
        self._nodes: dict[str | None, Place] = {}
        self._machines: dict[str, Directive] = {}
        self._default_machine: str | None = None
        self._handlers: _Handlers = {
            "arg": _declare,
            "env": _set_env,
            "group": self._group,
            "include": self._include,
            "machine": self._machine,
            "node": self._process,
            "param": self._param,
            "remap": _remap,
            "rosparam": self._server.rosparam,
            "test": self._process,
        }

    def run(self, root: LaunchTag, scope: LaunchScope) -> None:
        self._warn_if_deprecated(root)
        self._run(root, scope, self._handlers)

    def _warn_if_deprecated(self, root: LaunchTag) -> None:
        if notice := root.attributes.get("deprecated"):
            with self._journal.at(root.place):
                self._journal.warn("deprecated-launch-file", f"this file is deprecated: {notice}", "stop using it")

    def _run(
        self, parent: LaunchTag, scope: LaunchScope, handlers: _Handlers, arguments: Arguments | None = None
    ) -> None:
        """Runs the children of a tag. ``arguments`` is where its ``<arg>`` tags write, if not to the scope."""
        for child in parent.children:
            try:
                with self._journal.at(child.place):
                    # roslaunch's quirk: case is ignored in the children of nodes and includes.
                    handler = handlers.get(child.name if handlers is self._handlers else child.name.lower())
                    if handler is None:
                        self._pass_over(child, parent)
                    elif (tag := Attributes(child, scope, self._journal)).is_on():
                        tag.warn_of_unknown()
                        handler(tag)
            except RosxmlError as error:
                self._journal.fail(error, child.place)
                if child.name == "arg" and "name" in child.attributes:
                    has_value = "value" in child.attributes
                    (arguments or scope.arguments).skip(child.attributes["name"], has_value=has_value)

    def _pass_over(self, tag: LaunchTag, parent: LaunchTag) -> None:
        if tag.name not in (*self._handlers, "master"):
            raise RosxmlError(
                f"unknown tag <{tag.name}> in <{parent.name}>", hint=did_you_mean(tag.name, self._handlers)
            )
        hint = "remove it" if tag.name == "master" else f"move it in front of <{parent.name}>, in a <group> with it"
        self._journal.warn("ignored-tag", f"roslaunch ignores <{tag.name}> in <{parent.name}>", hint)

    def _enter(self, tag: Attributes, node: str | None = None) -> LaunchScope:
        """The scope inside a tag that takes ``ns`` and ``clear_params``."""
        namespace = tag.get("ns")
        if namespace == "":
            raise RosxmlError(f"the 'ns' of <{tag.tag.name}> is empty", hint="write / for the root, or leave it out")
        self._journal.spend(tag.scope.size // 10)
        inner = tag.scope.child(namespace)
        if is_true("clear_params", tag.get("clear_params") or None):
            if not (namespace if node is None else node):
                raise RosxmlError(f"'clear_params' needs the attribute '{'ns' if node is None else 'name'}'")
            cleared = ("ns", inner.child(node).namespace), ("clear_params", "true")
            self._journal.entries.append(Directive(self._journal.origin, "group", cleared))
        return inner

    def _group(self, tag: Attributes) -> None:
        inner = self._enter(tag)
        inner.arguments = inner.arguments.for_group()
        self._run(tag.tag, inner, self._handlers)

    def _include(self, tag: Attributes) -> None:
        journal = self._journal
        path, pass_all = tag.need("file"), tag.flag("pass_all_args")
        inner = self._enter(tag)
        passed = tag.scope.arguments.for_group() if pass_all else Arguments({})
        passed.may_repeat = pass_all
        places: dict[str, Place] = {}

        def pass_argument(argument: Attributes) -> None:
            name = argument.need("name")
            passed.declare(name, argument.get("value"), argument.get("default"))
            if name not in passed.values:
                raise RosxmlError(f"the argument '{name}' of an include needs a 'value'")
            places[name] = journal.place

        self._run(tag.tag, inner, {"arg": pass_argument, "env": _set_env}, passed)
        passed.declared.clear()
        passed.maybe_declared.clear()
        inner.file, inner.arguments, inner.anonymous = journal.absolute(path), passed, {}
        if tag.scope.private_parameters:  # roslaunch's quirk: once there is one, an included file's outlive it
            inner.private_parameters = tag.scope.private_parameters
        with journal.including(inner.file):
            root, words = self._open(path)
            self._warn_if_deprecated(root)
            self._run(root, inner, self._handlers)
        for name, place in places.items():
            if name not in passed.declared | passed.maybe_declared and not pass_all:
                hint = did_you_mean(name, passed.declared) or "remove it"
                message = f"the included file does not declare the argument '{name}'"
                journal.fail(NamedError("unused-include-argument", message, place, hint=hint), place)
            elif words is not None and name not in words:
                origin = journal.origin._replace(place=place)
                journal.unread_arguments.append(UnreadArgument(origin, name, inner.file, tuple(passed.declared)))

    def _open(self, path: str) -> tuple[LaunchTag, frozenset[str] | None]:
        if path not in self._files:
            root = read_tags(self._journal.read(path), self._journal.absolute(path))
            if root.from_yaml:
                raise RosxmlError("a ROS 1 launch file cannot include a YAML one")
            self._files[path] = root, _substituted_words(root)
        return self._files[path]

    def _param(self, tag: Attributes) -> None:
        parameter = read_param(tag)
        if parameter.name.startswith("~"):
            tag.scope.private_parameters[names.tidy(parameter.name)] = parameter
        else:
            self._server.set(names.join(tag.scope.namespace, parameter.name), parameter)

    def _process(self, tag: Attributes) -> None:
        journal, is_test = self._journal, tag.tag.name == "test"
        name = (tag.get("name") or tag.need("test-name")) if is_test else tag.need("name")
        if "/" in name:
            raise RosxmlError(f"the node name '{name}' holds a namespace", hint="move that part to 'ns'")
        inner = self._enter(tag, name)
        private = inner.child(name)
        package, executable = tag.need("pkg"), tag.need("type")
        if not package.strip() or not executable.strip():
            raise RosxmlError(f"the 'pkg' and 'type' of <{tag.tag.name}> cannot be empty")
        journal.use_package(package)
        options = _test_options(tag) if is_test else _node_options(tag)
        if machine := tag.get("machine") or self._default_machine:
            options += (("machine", machine),)
        self._configure(tag, inner, private)
        process = Process(
            journal.origin,
            "test" if is_test else "node",
            tag.tag.name,
            package,
            executable,
            name,
            names.tidy(inner.namespace),
            remaps=tuple(inner.remaps.items()),
            env=inner.env,
            options=options,
        )
        if name and not is_test:
            if first := self._nodes.get(process.full_name):
                message = f"two nodes are named {journal.launch_time.shown(process.full_name or '')}"
                hint = "rename one, or give it another namespace"
                raise NamedError("duplicate-node", message, journal.place, hint=hint, related=first_at(first))
            self._nodes[process.full_name] = journal.place
        journal.spend_on_writing(process.remaps, process.env, options)
        journal.entries.append(process)

    def _configure(self, node: Attributes, inner: LaunchScope, private: LaunchScope) -> None:
        """Run a node's children. Its ``<param>`` tags come last, so they win over its ``<rosparam>`` tags."""
        parameters = list(node.scope.private_parameters.values())
        inner.anonymous = dict(node.scope.anonymous)
        handlers: _Handlers = {
            "remap": lambda tag: inner.remap(tag.need("from"), tag.need("to")),
            "env": lambda tag: _set_env(Attributes(tag.tag, inner, tag.journal)),
            "param": lambda tag: parameters.append(read_param(Attributes(tag.tag, private, tag.journal))),
            "rosparam": lambda tag: self._server.rosparam(Attributes(tag.tag, private, tag.journal)),
        }
        self._run(node.tag, node.scope, handlers)
        for parameter in parameters:
            # roslaunch's quirk: under a node, even a name that begins with a slash is private.
            self._server.set(private.namespace + parameter.name.removeprefix("~"), parameter)

    def _machine(self, tag: Attributes) -> None:
        retired = tag.given("ros-root", "ros-package-path", "ros-ip", "ros-hostname")
        if any(value for _, value in retired) or any(child.name == "env" for child in tag.tag.children):
            raise RosxmlError("<machine> takes no ros-* attributes and no <env>", hint="use 'env-loader'")
        self._run(tag.tag, tag.scope, {})
        name, default = tag.need("name"), (tag.get("default") or "false").lower()
        check_choice("default", default, ("true", "false", "never"))
        settings = dict(tag.given("env-loader", "ssh-port", "user", "password", "timeout"))
        check_number("ssh-port", settings.get("ssh-port") or None, int)
        check_number("timeout", settings.get("timeout"), float, positive=True)
        if default == "never":
            settings["default"] = default
        attributes = ("name", name), ("address", tag.need("address")), *settings.items()
        machine = Directive(self._journal.origin, "machine", attributes)
        first = self._machines.setdefault(name, machine)
        if first is machine:
            self._journal.entries.append(machine)
        elif _meaning(first) != _meaning(machine):
            related = first_at(first.origin.place)
            raise RosxmlError(f"the machine '{name}' is defined twice, differently", related=related)
        if default == "true":
            self._default_machine = name  # for all that follows, whatever the scope


def _declare(tag: Attributes) -> None:
    tag.scope.arguments.declare(tag.need("name"), tag.get("value"), tag.get("default"))


def _remap(tag: Attributes) -> None:
    tag.scope.remap(tag.need("from"), tag.need("to"))


def _set_env(tag: Attributes) -> None:
    name = tag.need("name")
    if not name:
        raise RosxmlError("the 'name' of <env> is empty")
    tag.journal.spend(len(tag.scope.env) // 10)
    tag.scope.env += ((name, tag.need("value")),)


def _shared_options(tag: Attributes) -> dict[str, str]:
    options = dict(tag.given("args", "cwd", "launch-prefix", "required"))
    check_choice("cwd", options.get("cwd"), ("ROS_HOME", "ros_home", "node"))
    is_true("required", options.get("required"))
    return {name: value for name, value in options.items() if value}


def _node_options(tag: Attributes) -> Pairs:
    options = _shared_options(tag) | dict(tag.given("output", "respawn", "respawn_delay"))
    check_choice("output", options.get("output"), ("log", "screen"))
    check_number("respawn_delay", options.get("respawn_delay"), float)
    if is_true("respawn", options.get("respawn")) and is_true("required", options.get("required")):
        raise RosxmlError("a node cannot have both 'respawn' and 'required'")
    return tuple(options.items())


def _test_options(tag: Attributes) -> Pairs:
    for name in "output", "respawn", "respawn_delay":
        if name in tag.tag.attributes:
            raise RosxmlError(f"<test> cannot have the attribute '{name}'")
    options = {name: value for name, value in tag.given("time-limit", "retry") if value}
    check_number("time-limit", options.get("time-limit"), float, positive=True)
    check_number("retry", options.get("retry"), int)
    return ("test-name", tag.need("test-name")), *(_shared_options(tag) | options).items()


def _meaning(machine: Directive) -> dict[str, str | float]:
    """A machine's settings, so that leaving one out equals writing its default."""
    given: dict[str, str | float] = {name: value for name, value in machine.attributes if value}
    return given | {"ssh-port": float(given.get("ssh-port", 22)), "timeout": float(given.get("timeout", 10))}


def _substituted_words(root: LaunchTag) -> frozenset[str] | None:
    """Every word by which a file could read an argument, in any branch; ``None`` if other files could read it too."""
    texts: list[str] = []
    for tag in root.descendants():
        if "pass_all_args" in tag.attributes or ("subst_value" in tag.attributes and "file" in tag.attributes):
            return None
        texts += [text for text in (tag.text, *tag.attributes.values()) if "$(" in text]
    joined = " ".join(texts)
    return frozenset(re.findall(r"\w+", joined) + re.findall(r"[^\s()'\"]+", joined))
