"""Every rule, found by listing the folders of the subjects and the folders within those.

A module there holds its :class:`Rule` constants, and any of these functions, each of which yields findings:

- ``check_robot(robot)``, for a URDF or a template's result that is meant to be a whole robot;
- ``check_elements(robot)``, for those and also for parts that nothing includes;
- ``check_srdf(srdf)``;
- ``check_expansion(expanded)``, for a template that has run with one set of arguments;
- ``check_plan(launch)``;
- ``check_file(file)``, once for each file, whatever came of expanding it;
- ``check_workspace(packages, checked)``, once for a run of ``rosxml check``.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Literal

from colcon_rosxml.check.rule import Rule
from colcon_rosxml.core.diagnostics import Diagnostic

SUBJECTS = {
    "examine": "Any file",
    "robot": "Robots",
    "template": "Templates",
    "launch": "Launch files",
    "parameters": "Parameter files",
    "package": "Packages",
}
Hook = Literal[
    "check_robot", "check_elements", "check_srdf", "check_expansion", "check_plan", "check_file", "check_workspace"
]


@cache
def rules() -> dict[str, Rule]:
    """All rules by name."""
    return {rule.name: rule for subject in SUBJECTS for rule in rules_about(subject)}


def rules_about(subject: str) -> list[Rule]:
    """The rules of one of the ``SUBJECTS``, without those that its modules import from an earlier one."""
    earlier = list(SUBJECTS)[: list(SUBJECTS).index(subject)]
    seen = {rule for other in earlier for module in _modules(other) for rule in _rules_in(module)}
    return sorted({rule for module in _modules(subject) for rule in _rules_in(module)} - seen)


def is_once(finding: Diagnostic) -> bool:
    return finding.name in rules() and rules()[finding.name].once


def run_rules(hook: Hook, *subject: object, in_build: bool = False) -> Iterator[Diagnostic]:
    """The findings of every module that has this function. The build leaves out modules that it has no use for."""
    for check in _checks(hook, in_build):
        yield from check(*subject)


@cache
def _checks(hook: Hook, in_build: bool) -> list[Callable[..., Iterable[Diagnostic]]]:
    modules = (module for subject in SUBJECTS for module in _modules(subject) if hook in vars(module))
    return [vars(module)[hook] for module in modules if not in_build or _matters_in_build(module)]


def _matters_in_build(module: ModuleType) -> bool:
    known = _rules_in(module)
    return not known or any(rule.in_build for rule in known)


@cache
def _modules(subject: str) -> list[ModuleType]:
    if subject == "examine":
        return [import_module(f"{__package__}.examine.{stem}") for stem in ("failures", "install_space")]
    return list(_modules_under(subject))


def _modules_under(*folders: str) -> Iterator[ModuleType]:
    for name in sorted(os.listdir(os.path.join(os.path.dirname(__file__), *folders))):
        stem, suffix = os.path.splitext(name)
        if name[0] in "._":
            continue
        if suffix == ".py":
            yield import_module(".".join([str(__package__), *folders, stem]))
        elif not suffix:
            yield from _modules_under(*folders, name)


def _rules_in(module: ModuleType) -> list[Rule]:
    return [value for value in vars(module).values() if isinstance(value, Rule)]
