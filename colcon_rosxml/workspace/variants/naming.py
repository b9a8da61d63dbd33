"""From the variants of a robot to a few targets, whose outputs have short names that nothing else has."""

import itertools
import math
import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from colcon_rosxml.core.folders import tails
from colcon_rosxml.workspace.targets.listing import TEMPLATE_SUFFIX, automatic_output, templates_among
from colcon_rosxml.workspace.variants.proposal import RobotVariants
from colcon_rosxml.workspace.variants.search import Arguments

_LONGEST_WORD = 40
_FLAGS = ("true", "false")


class ProposedTarget(NamedTuple):
    template: str
    output: str
    """With ``{name}`` for each argument that has several values."""
    args: dict[str, list[str]]

    def variants(self) -> Iterator[tuple[str, Arguments]]:
        """Yield the output and the arguments of each variant."""
        for values in itertools.product(*self.args.values()):
            output, args = self.output, dict(zip(self.args, values, strict=True))
            for name, value in args.items():
                output = output.replace(f"{{{name}}}", value)
            yield output, args

    def narrowed_to(self, variants: Sequence[Arguments]) -> Iterator["ProposedTarget"]:
        """Yield the targets for some of the variants, whose outputs keep their names."""
        return (self._replace(args=args) for args in _as_products(variants))


def names_in_use(files: Sequence[str], robots: Sequence[RobotVariants]) -> set[str]:
    """Return the files of a package and its automatic outputs, also without the folders that an install may drop."""
    without_output = {robot.template for robot in robots if not robot.has_automatic_output}
    templates = (name for name in templates_among(files) if without_output.isdisjoint(tails(name)))
    return {tail for name in (*files, *map(automatic_output, templates)) for tail in tails(name)}


def targets_for(robot: RobotVariants, taken: set[str]) -> Iterator[ProposedTarget]:
    """Yield the targets of a robot. ``taken`` has the names in use in the share folder, and gets the new outputs."""
    is_misnamed = not robot.template.endswith(TEMPLATE_SUFFIX)
    stem, extension = os.path.splitext(robot.template if is_misnamed else automatic_output(robot.template))
    is_plain_name_free = len(robot.variants) == 1 and not robot.has_automatic_output
    telling = _telling_arguments([*robot.variants, *([] if is_plain_name_free else [{}])])
    for args in _as_products(robot.variants):
        words = (_word(name, values) for name, values in args.items() if name in telling or len(values) > 1)
        base = "_".join([stem, *filter(None, words)])
        marks = itertools.chain(["", ".generated"] if base == stem else [""], (f"_{it}" for it in itertools.count(2)))
        candidates = (ProposedTarget(robot.template, base + mark + extension, args) for mark in marks)
        target = next(it for it in candidates if taken.isdisjoint(dict(it.variants())))
        taken.update(dict(target.variants()))
        yield target


def _telling_arguments(variants: Sequence[Arguments]) -> list[str]:
    """Few arguments that tell the variants apart. Those whose values make good names come first."""

    def kinds(names: list[str]) -> int:
        return len({tuple(_word(it, [args[it]]) if it in args else "" for it in names) for args in variants})

    candidates, chosen = list(dict.fromkeys(name for args in variants for name in args)), list[str]()
    while candidates and kinds([*chosen, best := max(candidates, key=lambda it: kinds([*chosen, it]))]) > kinds(chosen):
        chosen.append(best)
    return chosen


def _as_products(variants: Sequence[Arguments]) -> Iterator[dict[str, list[str]]]:
    """Variants as lists of values that multiply to exactly those variants."""
    for names in dict.fromkeys(frozenset(args) for args in variants):
        alike = [args for args in variants if args.keys() == names]
        values = {name: list(dict.fromkeys(args[name] for args in alike)) for name in alike[0]}
        varying = sorted((name for name in values if len(values[name]) > 1), key=lambda it: len(values[it]))
        unfit = [name for name in varying if not all(map(_fits_a_name, (name, *values[name])))]
        if not unfit and math.prod(map(len, values.values())) == len(alike):
            yield values
            continue
        name = (unfit or varying)[0]
        for value in values[name]:
            yield from _as_products([args for args in alike if args[name] == value])


def _word(name: str, values: list[str]) -> str:
    """What stands for an argument in the name of an output."""
    is_flag = all(value.lower() in _FLAGS for value in values)
    if len(values) > 1:
        return f"{name}_{{{name}}}" if is_flag else f"{{{name}}}"
    if is_flag:
        return "no_" * (values[0].lower() == "false") + "".join(it if it.isalnum() else "_" for it in name)
    word = os.path.splitext(os.path.basename(values[0]))[0] if "/" in values[0].strip("/") else values[0].strip("/_")
    return word if _fits_a_name(word) else ""


def _fits_a_name(word: str) -> bool:
    return len(word) <= _LONGEST_WORD and is_word(word, "_", "_.+-")


def is_word(text: str, first: str, later: str) -> bool:
    """Return whether a text has only letters, digits and some signs: ``first`` at its start, ``later`` after that."""
    return bool(text) and all(it.isalnum() or it in (later if number else first) for number, it in enumerate(text))
