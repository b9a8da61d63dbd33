"""What a Python launch file names, read from its syntax tree."""

import ast
import os
import re
from collections.abc import Iterator
from functools import lru_cache

from colcon_rosxml.check.launch.mentions.records import (
    Mentions,
    NodeMention,
    PackageMention,
    PathMention,
    Remap,
    names_own_file,
)
from colcon_rosxml.workspace.install_rules.copies import UNKNOWN
from colcon_rosxml.workspace.install_rules.python_text import PythonText, argument, called_name, parse_python

_SHARE_FOLDER = ("get_package_share_directory", "get_package_share_path", "FindPackageShare")
_FINDS_PACKAGE = (*_SHARE_FOLDER, "get_package_prefix", "FindPackagePrefix", "FindPackage")
NODES = ("Node", "LifecycleNode", "ComposableNodeContainer")
_TAKES_PACKAGE = (*NODES, "ComposableNode", "ComposableLifecycleNode", "ExecutableInPackage")
_TESTS_FILE = ("exists", "isfile", "isdir", "is_file", "is_dir", "access", "remove", "unlink")
_MAKES_TEXT = (ast.Call, ast.BinOp, ast.JoinedStr, ast.List, ast.Tuple)
_SHARE_PATH = r"(?:file://)?\$\(find-pkg-share ([\w-]+)\)/+(?:([^\s\0$*?]+)|([^\s\0$*?]+)/[^/\s]*\0\S*)"
"""A whole path, or else the folders of it that are written out."""
_OWN_PACKAGE = "own-package"


class LaunchCode(PythonText):
    """Also knows the substitutions of launch. A share folder reads as it does in XML."""

    def items(self, node: ast.expr | None) -> list[ast.expr]:
        """Those of a list that is written out."""
        return value.elts if isinstance(value := self.value(node), ast.List | ast.Tuple) else []

    def package_of(self, call: ast.Call) -> ast.expr | None:
        return argument(call, "package", 0) or argument(call, "package_name")

    def _text_of(self, node: ast.expr) -> str:
        if isinstance(node, ast.List | ast.Tuple):
            texts = [self.text(part) for part in node.elts]
            # A list is one text to launch only in some places. A slash after a folder shows that it is meant so.
            is_path = len(texts) == 1 or (len(texts) > 1 and texts[1][:1] == "/" and "." not in texts[0])
            return "".join(texts) if is_path else UNKNOWN
        return super()._text_of(node)

    def _text_of_call(self, call: ast.Call, name: str) -> str:
        if name in _SHARE_FOLDER:
            return f"$(find-pkg-share {self.text(self.package_of(call))})"
        if name == "ThisLaunchFileDir":
            return f"$(find-pkg-share {_OWN_PACKAGE})"
        if name == "TextSubstitution":
            return self.text(argument(call, "text"))
        if name == "PathJoinSubstitution":
            parts = self.items(argument(call, "substitutions", 0))
            return self._path_of(parts) if parts else UNKNOWN
        if isinstance(call.func, ast.Attribute):
            if name == "find" and called_name(self.value(call.func.value)) == "FindPackageShare" and call.args:
                return f"$(find-pkg-share {self.text(call.args[0])})"
            if name in ("perform", "as_posix", "resolve"):
                return self.text(call.func.value)
        return super()._text_of_call(call, name)


@lru_cache(maxsize=2)
def code_of(text: str) -> LaunchCode:
    return LaunchCode(parse_python(text))


def mentions_in_python(code: LaunchCode, package: str, name: str) -> Mentions:
    """``package`` and ``name`` say where the file lies."""
    return _Reader(code, package, os.path.dirname(name)).mentions()


def _has_condition(node: ast.AST) -> bool:
    return isinstance(node, ast.Call) and argument(node, "condition") is not None


class _Reader:
    def __init__(self, code: LaunchCode, package: str, folder: str) -> None:
        self._code, self._package, self._folder = code, package, folder
        self._unread = {value for name, value in code.assigned.items() if not code.reads[name]}
        self._calls = [it for it in code.calls if it[0] not in _TAKES_PACKAGE or it[1] not in self._unread]
        tried = (line for it in code.nodes if isinstance(it, ast.Try) and it.handlers for line in it.body)
        self._tried = {node for line in tried for node in ast.walk(line)}
        """What may fail without harm."""
        self._defaults: dict[str, ast.expr | None] = {}
        for name, call in self._calls:
            if name == "DeclareLaunchArgument":
                self._defaults[code.text(argument(call, "name", 0))] = argument(call, "default_value")

    def mentions(self) -> Mentions:
        nodes = [self._node(call) for name, call in self._calls if name in _TAKES_PACKAGE[:-1]]
        packages = [it for it in self._packages() if re.fullmatch(r"[\w-]+", it.name)]
        return Mentions(packages, list(self._paths(nodes)), nodes, list(self._imports()))

    def _packages(self) -> Iterator[PackageMention]:
        code = self._code
        branches = [it for it in code.nodes if isinstance(it, ast.If) or _has_condition(it)]
        optional = {node for branch in branches for node in ast.walk(branch)}
        for name, call in self._calls:
            if call in self._tried:
                continue
            if name in _FINDS_PACKAGE:
                yield PackageMention(code.text(code.package_of(call)), call.lineno, call in optional)
            elif name in _TAKES_PACKAGE and (package := argument(call, "package")):
                yield PackageMention(code.text(package), package.lineno, call in optional)
            elif name in ("Command", "FindExecutable") and self._is_xacro(call):
                yield PackageMention("xacro", call.lineno)
            if (prefix := argument(call, "prefix")) and re.fullmatch(r"xterm -e\s*", code.text(prefix)):
                yield PackageMention("xterm", prefix.lineno, call in optional)

    def _is_xacro(self, call: ast.Call) -> bool:
        command = self._code.value(argument(call, "name", 0) or argument(call, "command"))
        first = command.elts[0] if isinstance(command, ast.List) and command.elts else command
        return self._code.text(first).split()[:1] == ["xacro"]

    def _imports(self) -> Iterator[PackageMention]:
        for node in self._code.nodes:
            if isinstance(node, ast.Import) and node not in self._tried:
                yield from (PackageMention(it.name.partition(".")[0], node.lineno) for it in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level and node not in self._tried:
                yield PackageMention(node.module.partition(".")[0], node.lineno)

    def _paths(self, nodes: list[NodeMention]) -> Iterator[PathMention]:
        """Each whole path. A part of a longer one does not count, nor one in a variable that nothing reads."""
        code = self._code
        left_out = set(self._unread)
        included = (call.args[0] for name, call in self._calls if call.args and name.endswith("DescriptionSource"))
        loaded = {*filter(None, map(self._path, included)), *(it for node in nodes for it in node.parameter_files)}
        loaded_names, absent = {it[:2] for it in loaded}, {code.text(it) for it in self._tested_or_written()}
        for node in code.nodes:  # outer ones come first
            if node in left_out:
                left_out.update(it for it in ast.iter_child_nodes(node) if isinstance(it, ast.expr))
            elif isinstance(node, _MAKES_TEXT) and "$(find-pkg-share" in (text := code.text(node)):
                left_out.update(it for it in ast.iter_child_nodes(node) if isinstance(it, ast.expr))
                if path := self._path(node):
                    may_be_absent = node in self._tried or text in absent
                    yield path._replace(may_be_absent=may_be_absent, is_loaded=path[:2] in loaded_names)

    def _tested_or_written(self) -> Iterator[ast.expr | None]:
        for name, call in self._calls:
            if name in _TESTS_FILE or name.startswith("write"):
                yield call.args[0] if call.args and name in _TESTS_FILE else getattr(call.func, "value", None)
            elif name == "open" and self._code.text(argument(call, "mode", 1))[:1] in ("w", "a", "x"):
                yield argument(call, "file", 0)
        named = {**self._code.assigned, **self._defaults}
        yield from (value for name, value in named.items() if names_own_file(name))

    def _path(self, node: ast.expr | None) -> PathMention | None:
        node = self._code.value(node)
        if node is None or not (found := re.fullmatch(_SHARE_PATH, self._code.text(node))):
            return None
        package, folder = (self._package, self._folder) if found[1] == _OWN_PACKAGE else (found[1], "")
        return PathMention(package, os.path.normpath(os.path.join(folder, found[2] or found[3])), node.lineno)

    def _node(self, call: ast.Call) -> NodeMention:
        code = self._code
        package, program = argument(call, "package"), argument(call, "executable")
        name, namespace = (
            code.text(it) if it else None for it in (argument(call, "name"), argument(call, "namespace"))
        )
        files = (self._path(self._default_of(it)) for it in code.items(argument(call, "parameters")))
        pairs = (it.elts for it in code.items(argument(call, "remappings")) if isinstance(it, ast.Tuple))
        return NodeMention(
            code.text(package),
            code.text(program) if program else "",
            (program or call).lineno,
            name,
            namespace,
            tuple(filter(None, files)),
            tuple(Remap(code.text(it[0]), code.text(it[1]), it[0].lineno) for it in pairs if len(it) == 2),
        )

    def _default_of(self, node: ast.expr) -> ast.expr | None:
        """What a launch argument stands for when it is not given."""
        call = self._code.value(node)
        if not isinstance(call, ast.Call) or called_name(call) != "LaunchConfiguration":
            return node
        return self._defaults.get(self._code.text(argument(call, "variable_name", 0))) or argument(call, "default")
