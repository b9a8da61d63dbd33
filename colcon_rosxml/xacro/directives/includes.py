"""``<xacro:include>``."""

import os
from collections.abc import Iterator, Sequence

from colcon_rosxml.core.diagnostics import INCLUDED_FROM, MissingFileError, RosxmlError
from colcon_rosxml.xacro.compile.compiler import Compiler
from colcon_rosxml.xacro.compile.nodes import Node
from colcon_rosxml.xacro.directives.root import run_root
from colcon_rosxml.xacro.predefined.namespace import Namespace
from colcon_rosxml.xacro.run.output import Output
from colcon_rosxml.xacro.run.scope import Macros, Scope
from colcon_rosxml.xacro.run.values import truth
from colcon_rosxml.xacro.source import Tag


class IncludeDirective(Node):
    __slots__ = ("compiler", "filename", "has_children", "optional")

    def __init__(self, tag: Tag, compiler: Compiler) -> None:
        self.tag = tag
        self.compiler = compiler
        self.filename = compiler.text(tag, "filename")
        self.optional = "optional" in tag.attributes and truth(tag.attributes["optional"])
        self.has_children = any(isinstance(child.tag, str) for child in tag.element)

    def run(self, scope: Scope, out: Output) -> None:
        expansion = scope.expansion
        if self.has_children:
            expansion.messages.warn(f"what stands inside <{self.tag.name}> is ignored")
        inner_scope = self._namespace(scope) if self.tag.attributes.get("ns") else scope
        position = len(out.nodes)
        including = expansion.files.current
        try:
            for root in self.roots(scope):
                inner = Output(root, out.nodes)
                expansion.position.descend(INCLUDED_FROM, self._run_file, inner_scope, inner)
                out.lift_namespaces(inner, expansion.messages)
        finally:
            expansion.files.current = including  # also after an error, for an expansion that carries on
        expansion.comments.remove_and_fence(self.tag, out, position)

    def hoist(self, scope: Scope) -> None:
        if self.tag.attributes.get("ns"):
            raise RosxmlError("the legacy order has no namespaces", hint="this file is written for today's xacro")
        for root in self.roots(scope):
            scope.expansion.position.descend(INCLUDED_FROM, self._hoist_file, scope, Output(root, []))

    def roots(self, scope: Scope) -> Iterator[Tag]:
        """The root of each file that is meant, which is the current file until the next is asked for."""
        expansion = scope.expansion
        including = expansion.files.current
        if expansion.settings.legacy:
            # Includes come before macro calls, so the defining file counts.
            expansion.files.current = self.tag.file.name
        filename = str(self.filename(scope))
        for name in self._matches(filename, scope):
            if not self.optional or expansion.inputs.read_optional(expansion.files.on_disk(name)) is not None:
                root = self._load(name, filename, scope)
                expansion.files.current = name
                yield root
        expansion.files.current = including

    def _matches(self, filename: str, scope: Scope) -> Sequence[str]:
        expansion = scope.expansion
        name = expansion.files.beside_current(filename)
        if "*" not in name and "?" not in name and "[" not in name:
            return [name]
        # xacro takes the whole path for a pattern, and so loses every file below a folder such as "rev[2]".
        # Failing that, the folders that the template did not spell out are taken as they are, and then all of it.
        known = [os.path.dirname(expansion.files.current), *filter(None, expansion.inputs.packages.values())]
        folder = max((folder for folder in known if name.startswith(folder + os.sep)), key=len, default="")
        for literal in dict.fromkeys(["", folder, os.path.dirname(name), name]):
            if matches := expansion.files.glob(literal, name.removeprefix(literal)):
                return matches
        if not any(wildcard in name.removeprefix(folder) for wildcard in "*?["):
            return [name]
        expansion.messages.warn(f"no file matches '{name}'")
        return []

    def _load(self, name: str, filename: str, scope: Scope) -> Tag:
        expansion = scope.expansion
        try:
            return expansion.files.load(name).root
        except MissingFileError as error:
            beside = os.path.join(os.path.dirname(self.tag.file.xml.path), filename)
            if filename.startswith("package://"):
                package, _, rest = filename.removeprefix("package://").partition("/")
                error.message = f"xacro cannot include the URI {filename}"
                error.hint = f'write filename="$(find {package})/{rest}"'
            elif filename.startswith("file://"):
                error.message, error.hint = f"xacro cannot include the URI {filename}", "leave out file://"
            elif beside != expansion.files.on_disk(name) and expansion.inputs.kind_of(beside):
                error.hint = (
                    f"{beside} lies beside the macro's definition, but a relative path starts from the file that "
                    "calls the macro; use $(find), or compute the path in a property with xacro.abs_filename() "
                    'and lazy_eval="false"'
                )
            raise

    def _namespace(self, scope: Scope) -> Scope:
        name = str(self.compiler.text(self.tag, "ns")(scope))
        # As in xacro, a namespace sees the properties around it, but not the macros.
        namespace = scope.properties.local_scope(scope.properties, scope, Macros(), is_namespace=True)
        scope.define_macro(name, namespace.macros)
        scope.properties.define(scope, name, Namespace(namespace))
        return namespace

    def _run_file(self, scope: Scope, out: Output) -> None:
        body, attributes = self.compiler.body_of_file(out.tag.file), self.compiler.computed_attributes(out.tag)
        run_root(body, scope, out, lambda scope: [text(scope) for text in attributes])

    def _hoist_file(self, scope: Scope, out: Output) -> None:
        self.compiler.body_of_file(out.tag.file).hoist(scope)
