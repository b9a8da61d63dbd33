"""``<xacro:include>``."""

import os
from collections.abc import Iterator, Sequence

from colcon_rosxml.core.diagnostics import MissingFileError, RosxmlError
from colcon_rosxml.xacro.nodes import Node
from colcon_rosxml.xacro.output import Output
from colcon_rosxml.xacro.root import run_root
from colcon_rosxml.xacro.scope import Macros, Namespace, Scope
from colcon_rosxml.xacro.source import Tag
from colcon_rosxml.xacro.values import truth


class Include(Node):
    __slots__ = ("filename", "has_children", "optional")

    def __init__(self, tag: Tag) -> None:
        self.tag = tag
        self.filename = tag.text("filename")
        self.optional = "optional" in tag.attributes and truth(tag.attributes["optional"])
        self.has_children = any(isinstance(child.tag, str) for child in tag.element)

    def run(self, scope: Scope, out: Output) -> None:
        expansion = scope.expansion
        if self.has_children:
            expansion.warn(f"what stands inside <{self.tag.name}> is ignored")
        inner_scope = self._namespace(scope) if self.tag.attributes.get("ns") else scope
        position = len(out.nodes)
        for root in self.roots(scope):
            inner = Output(root, out.nodes)
            expansion.descend("included from", _run_file, inner_scope, inner)
            out.lift_namespaces(inner, expansion)
        expansion.comments.remove_and_fence(self.tag, out, position)

    def hoist(self, scope: Scope) -> None:
        if self.tag.attributes.get("ns"):
            raise RosxmlError("the legacy order has no namespaces", hint="this file is written for today's xacro")
        for root in self.roots(scope):
            scope.expansion.descend("included from", _hoist_file, scope, Output(root, []))

    def roots(self, scope: Scope) -> Iterator[Tag]:
        """The root of each file that is meant, which is the current file until the next is asked for."""
        expansion = scope.expansion
        including = expansion.file
        if expansion.settings.legacy:
            expansion.file = self.tag.program.name  # includes come before macro calls, so the defining file counts
        filename = str(self.filename(scope))
        for name in self._matches(filename, scope):
            if not self.optional or expansion.inputs.read_optional(expansion.on_disk(name)) is not None:
                root = self._load(name, filename, scope)
                expansion.file = name
                yield root
        expansion.file = including

    def _matches(self, filename: str, scope: Scope) -> Sequence[str]:
        expansion = scope.expansion
        name = expansion.beside_current_file(filename)
        if "*" not in name and "?" not in name and "[" not in name:
            return [name]
        # xacro takes the whole path for a pattern, and so loses every file below a folder such as "rev[2]".
        # Failing that, the folders that the template did not spell out are taken as they are, and then all of it.
        known = [os.path.dirname(expansion.file), *filter(None, expansion.inputs.packages.values())]
        folder = max((folder for folder in known if name.startswith(folder + os.sep)), key=len, default="")
        for literal in dict.fromkeys(["", folder, os.path.dirname(name), name]):
            if matches := expansion.glob(literal, name.removeprefix(literal)):
                return matches
        if not any(wildcard in name.removeprefix(folder) for wildcard in "*?["):
            return [name]
        expansion.warn(f"no file matches '{name}'")
        return []

    def _load(self, name: str, filename: str, scope: Scope) -> Tag:
        expansion = scope.expansion
        try:
            return expansion.load(name).root
        except MissingFileError as error:
            beside = os.path.join(os.path.dirname(self.tag.program.file.path), filename)
            if beside != expansion.on_disk(name) and expansion.inputs.kind_of(beside):
                error.hint = (
                    f"{beside} lies beside the macro's definition, but a relative path starts from the file that "
                    "calls the macro; use $(find), or compute the path in a property with xacro.abs_filename() "
                    'and lazy_eval="false"'
                )
            raise

    def _namespace(self, scope: Scope) -> Scope:
        name = str(self.tag.text("ns")(scope))
        # As in xacro, a namespace sees the properties around it, but not the macros.
        namespace = type(scope)(scope.expansion, scope, Macros(), is_namespace=True)
        scope.define_macro(name, namespace.macros)
        scope.expansion.define(scope, name, Namespace(namespace))
        return namespace


def _run_file(scope: Scope, out: Output) -> None:
    run_root(scope, out, lambda scope: [text(scope) for text in out.tag.computed_attributes()])


def _hoist_file(scope: Scope, out: Output) -> None:
    out.tag.program.body.hoist(scope)
