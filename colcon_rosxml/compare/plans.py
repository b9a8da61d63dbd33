"""Compares two launch plans by what they start: processes, their parameters and their remaps."""

import json
import math
import os
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

from colcon_rosxml.compare.differences import Difference, Source, ValueChange
from colcon_rosxml.compare.pairing import closest_pairs, grouped
from colcon_rosxml.compare.parameters import PlacedValue
from colcon_rosxml.compare.plan_blocks import Block, Words, plan_blocks
from colcon_rosxml.compare.robots import robot_differences
from colcon_rosxml.compare.values import POSE_NOISE, Equality
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.launch.plan import Plan, Untyped
from colcon_rosxml.xacro.document import Element


def blocks_of(plan: Plan, inputs: Inputs) -> list[Block]:
    """The plan's blocks. What only launch time knows is written as its substitution, which two plans can share."""
    temporary = sorted((path for path, _ in plan.python.temporary_paths), reverse=True)

    def shown(text: str) -> str:
        for path in temporary:  # its name says only how many were made before it
            text = text.replace(path, f"(temporary file){os.path.splitext(path)[1]}")
        return plan.launch_time.shown(text)

    def spelt(value: Any) -> Any:
        if isinstance(value, Untyped):
            return Words(shown(value.text) + (f" as {value.type}" if value.type else ""))
        if isinstance(value, Words):
            return Words(shown(value.text))
        if isinstance(value, list | tuple):
            return list(map(spelt, value))
        if isinstance(value, dict):
            return {str(key): spelt(item) for key, item in value.items()}
        return shown(value) if isinstance(value, str) else value

    return [
        block._replace(
            name=shown(block.name),
            summary=shown(block.summary),
            settings={
                shown(name): PlacedValue(spelt(value), source) for name, (value, source) in block.settings.items()
            },
        )
        for block in plan_blocks(plan, inputs)
    ]


class PlanComparer:
    """Compares the blocks of two plans. ``parse`` reads XML, so that a robot in a parameter is compared as one."""

    def __init__(self, equality: Equality, parse: Callable[[str], Element]) -> None:
        self._equality, self._parse = equality, parse
        self._robots: dict[tuple[str, str], list[Difference] | None] = {}

    def differences(self, old: Iterable[Block], new: Iterable[Block]) -> Iterator[Difference]:
        olds, news = grouped(old, _identity), grouped(new, _identity)
        for key in news | olds:
            for before, after in closest_pairs(olds.get(key, ()), news.get(key, ()), _fingerprint, self._distance):
                if before and after:
                    if changes := tuple(self._changes(before, after)):
                        yield Difference("changed", *key, after.origin, changes)
                elif after:
                    yield Difference("added", *key, after.origin, summary=_summary(after))
                elif before:
                    yield Difference("removed", *key, before.origin, summary=_summary(before))

    def _distance(self, old: Block, new: Block) -> int:
        return sum(1 for _ in self._changes(old, new))

    def _changes(self, old: Block, new: Block) -> Iterator[ValueChange]:
        noise = POSE_NOISE if new.is_pose else 0
        for name, setting in (old.settings | new.settings).items():
            if name not in new.settings:
                yield ValueChange(name, _written(setting.value), None, setting.source)
            elif name not in old.settings:
                yield ValueChange(name, None, _written(setting.value), setting.source)
            elif not self._same(before := old.settings[name].value, setting.value, noise):
                if (in_robot := self._robot_differences(before, setting.value)) is None:
                    yield ValueChange(name, *_told_apart(before, setting.value), setting.source)
                else:
                    yield from _as_changes(name, in_robot, setting.source)

    def _same(self, old: Any, new: Any, noise: float) -> bool:
        """Whether two values are equal. The type counts: a node that declares a double refuses the integer 1."""
        if type(old) is not type(new):
            return False
        if isinstance(old, float):
            return self._equality.same_number(old, new, noise) or (math.isnan(old) and math.isnan(new))
        if isinstance(old, Words):
            return self._equality.same_text(old.text, new.text, noise)
        if isinstance(old, list):
            return len(old) == len(new) and all(self._same(*pair, noise) for pair in zip(old, new, strict=True))
        if isinstance(old, dict):
            return old.keys() == new.keys() and all(self._same(item, new[key], noise) for key, item in old.items())
        return self._equality.same_path(old, new) if isinstance(old, str) else bool(old == new)

    def _robot_differences(self, old: Any, new: Any) -> list[Difference] | None:
        """The differences of two values, if both are robot descriptions."""
        if not all(isinstance(text, str) and text.lstrip()[:1] == "<" and "<robot" in text for text in (old, new)):
            return None
        if (old, new) not in self._robots:
            try:
                roots = self._parse(old.strip()), self._parse(new.strip())
            except RosxmlError:
                self._robots[old, new] = None  # so they are compared as text
            else:
                self._robots[old, new] = robot_differences(*roots, self._equality)
        return self._robots[old, new]


def _identity(block: Block) -> tuple[str, str]:
    return block.kind, block.name


def _fingerprint(block: Block) -> Hashable:
    return frozenset((name, repr(setting.value)) for name, setting in block.settings.items())


def _summary(block: Block) -> str:
    return _written(block.settings["value"].value) if "value" in block.settings else block.summary


def _as_changes(name: str, differences: Iterable[Difference], source: Source) -> Iterator[ValueChange]:
    for difference in differences:
        if difference.status == "added":
            yield ValueChange(name, None, difference.label, source)
        elif difference.status == "removed":
            yield ValueChange(name, difference.label, None, source)
        for what, old, new, _ in difference.changes:
            yield ValueChange(f"{name}, {difference.label}, {what}", old, new, source)


def _written(value: Any) -> str:
    if isinstance(value, Words):
        return value.text
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)


def _told_apart(old: Any, new: Any) -> tuple[str, str]:
    """Two values as text, with quotes around a string if the other value is not one."""
    if isinstance(old, str) == isinstance(new, str):
        return _written(old), _written(new)
    before, after = (f'"{value}"' if isinstance(value, str) else _written(value) for value in (old, new))
    return before, after
