"""A package's targets: one for each declared variant, and one for each template."""

import itertools
import math
import os
import re
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from typing import NamedTuple

from colcon_rosxml.core.diagnostics import LimitError, Place, Related, RosxmlError, did_you_mean
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.workspace.targets.configuration import Configuration, Declaration, FoundPath, Options
from colcon_rosxml.workspace.targets.values import Value

TEMPLATE_SUFFIX = ".xacro"
MOST_TARGETS = 10_000
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_EXTENSION = re.compile(r"\.[A-Za-z]\w*\Z")


class Target(NamedTuple):
    """One file to generate, or with no ``output`` to check. Both names are relative to the share folder."""

    template: str
    output: str
    args: tuple[tuple[str, str], ...] = ()
    options: Options = Options()
    declared_at: Place | None = None
    """The line that declares it, or None for an automatic target."""

    def arguments(self, inputs: Inputs) -> dict[str, str]:
        """Return ``args`` as the template gets them, with each ``{find: ...}`` made a path."""
        arguments = dict(self.args)
        for name, value in self.args:
            if isinstance(value, FoundPath):
                package, slash, rest = value.partition("/")
                arguments[name] = inputs.find_package(package) + slash + rest
        return arguments

    @property
    def names_python(self) -> bool:
        """Whether this declares a Python launch file. To name one is to ask that it is run."""
        return self.declared_at is not None and self.template.endswith(".py")

    @property
    def is_plain(self) -> bool:
        """Whether the template is a ``NAME.xacro``, which does not say what it yields."""
        return self.template.endswith(TEMPLATE_SUFFIX) and not _has_extension(self.template)


def list_targets(configuration: Configuration, files: Iterable[str]) -> list[Target]:
    """Return the declared targets, then the automatic ones among ``files``.

    ``a.urdf.xacro`` and ``a.xacro`` both have the output ``a.urdf``. They come in that order, and the first that
    turns out to be a robot gets it. No other two targets share an output.
    """
    declared = _declared_targets(configuration.targets)
    automatic = [
        Target(name, automatic_output(name), options=configuration.options)
        for name in templates_among(files)
        if configuration.auto and name not in declared and not is_skipped(name, configuration.skip)
    ]
    automatic.sort(key=lambda target: (target.output, target.is_plain))
    return [*declared.values(), *(target for target in automatic if target.output not in declared)]


def templates_among(files: Iterable[str]) -> list[str]:
    """Return the templates among some files, sorted.

    Hidden files do not count: editors and archivers leave such twins, as in ``._robot.urdf.xacro``.
    """
    return sorted(name for name in files if name.endswith(TEMPLATE_SUFFIX) and "/." not in f"/{name}")


def automatic_output(template: str) -> str:
    stem = template.removesuffix(TEMPLATE_SUFFIX)
    return stem if _has_extension(template) else f"{stem}.urdf"


def _has_extension(template: str) -> bool:
    """Return whether a name has an extension before ``.xacro``. The ``.2`` of ``arm_v1.2.xacro`` is none."""
    return bool(_EXTENSION.search(template.removesuffix(TEMPLATE_SUFFIX)))


def is_skipped(template: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(template, pattern) or fnmatchcase(template, f"{pattern}/*") for pattern in patterns)


def _declared_targets(declarations: Iterable[Declaration]) -> dict[str, Target]:
    by_output: dict[str, Target] = {}
    for declaration in declarations:
        if len(by_output) + math.prod(len(values) for _, values in declaration.args) > MOST_TARGETS:
            message = f"the package has more targets than the limit of {MOST_TARGETS:,}"
            raise LimitError(message, declaration.template.place, hint="lists of arguments multiply")
        for target in _variants(declaration):
            if (first := by_output.setdefault(target.output, target)) is not target:
                raise _clash(first, target, declaration)
    return by_output


def _variants(declaration: Declaration) -> Iterator[Target]:
    names = [name for name, _ in declaration.args]
    for values in itertools.product(*(values for _, values in declaration.args)):
        args = dict(zip(names, values, strict=True))
        template = _path(declaration.template, args)
        if declaration.output:
            output = _path(declaration.output, args)
        elif template.endswith(TEMPLATE_SUFFIX):
            output = automatic_output(template)
        else:
            hint = "only a template that ends in .xacro has an output by default"
            raise RosxmlError("the target has no 'output'", declaration.template.place, hint=hint)
        if output == template:
            place = (declaration.output or declaration.template).place
            raise RosxmlError(f"the output '{output}' is its own template", place, hint="give it another name")
        yield Target(template, output, tuple(args.items()), declaration.options, declaration.template.place)


def _path(value: Value, args: dict[str, str]) -> str:
    def filled(placeholder: re.Match[str]) -> str:
        if placeholder[1] not in args:
            hint = did_you_mean(placeholder[1], args) or "give it under 'args'"
            raise RosxmlError(f"{placeholder[0]} is not an argument of the target", value.place, hint=hint)
        return args[placeholder[1]]

    written = _PLACEHOLDER.sub(filled, value.text())
    path = os.path.normpath(written)
    if os.path.isabs(path) or path.split("/")[0] == os.pardir:
        hint = f"write a path relative to it, such as urdf/{os.path.basename(path)}"
        raise RosxmlError(f"{value.label} lies outside the share folder: {written}", value.place, hint=hint)
    if path == os.curdir or written.endswith("/") or "\0" in path:
        raise RosxmlError(f"{value.label} must name a file", value.place, hint="write a path such as urdf/a.urdf")
    return path


def _clash(first: Target, second: Target, declaration: Declaration) -> RosxmlError:
    place = (declaration.output or declaration.template).place
    message = f"two targets have the output '{second.output}'"
    if first.declared_at != second.declared_at or first.template != second.template:
        related = [Related("the first is at", first.declared_at)] if first.declared_at else []
        return RosxmlError(message, place, related=related, hint="rename one of them")
    differing = next((name for name, value in second.args if (name, value) not in first.args), None)
    hint = f"a list gives an output for each value: put {{{differing}}} into 'output', or the list into quotes"
    return RosxmlError(message, place, hint=hint if differing else "a value or the target is there twice")
