"""Proposed targets as the text of a rosxml.yaml, or of a colcon.meta."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from colcon_rosxml.workspace.targets.configuration import VERSION, FoundPath
from colcon_rosxml.workspace.variants.naming import ProposedTarget, is_word
from colcon_rosxml.workspace.variants.proposal import RobotVariants


class Proposal(NamedTuple):
    robot: RobotVariants
    targets: list[ProposedTarget]

    @property
    def needs_a_value(self) -> bool:
        """Whether we found no variant, so that the user must fill in an argument."""
        return bool(self.robot.needs) and not self.robot.variants


def as_configuration(proposals: Sequence[Proposal]) -> str:
    lines = ["# The robots that colcon build generates. Lists multiply. Delete what you do not need."]
    lines += [f"version: {VERSION}", "targets:"]
    blocks = ["\n".join(f"  {line}" for line in _lines_of(proposal)) for proposal in proposals]
    return "\n".join(lines) + "\n" + "\n\n".join(blocks) + "\n"


def as_meta(proposals: Mapping[str, Sequence[Proposal]]) -> str:
    """Return the text of a colcon.meta. ``proposals`` are by the name of their package."""
    names = {
        package: {"rosxml": {"targets": [_as_json(target) for it in own for target in it.targets]}}
        for package, own in proposals.items()
    }
    lines = json.dumps({"names": names}, indent=2, ensure_ascii=False).split("\n")
    return "".join(f"{_escaped(line)}\n" for line in lines)


def _lines_of(proposal: Proposal) -> Iterator[str]:
    robot, targets = proposal
    if targets and robot.reason:
        yield _comment(robot.reason)
    for target in targets:
        yield from _target_lines(target)
    yield from (
        _comment(f"Left out of {robot.template}, {gap}" if targets else f"{robot.template}: {gap}")
        for gap in robot.gaps
    )
    if proposal.needs_a_value:
        yield f"# - template: {_quoted(robot.template)}"
        yield f"#   args: {{{_quoted(robot.needs)}: VALUE}}"


def _target_lines(target: ProposedTarget) -> Iterator[str]:
    yield f"- template: {_quoted(target.template)}"
    yield f"  output: {_quoted(target.output, '{}')}"
    if target.args:
        yield "  args:"
    for name, values in target.args.items():
        texts = [f"{{find: {_quoted(it)}}}" if isinstance(it, FoundPath) else _quoted(it) for it in values]
        yield f"    {_quoted(name)}: {texts[0] if len(texts) == 1 else '[' + ', '.join(texts) + ']'}"


def _as_json(target: ProposedTarget) -> dict[str, object]:
    args = {
        name: [{"find": it} if isinstance(it, FoundPath) else it for it in its] for name, its in target.args.items()
    }
    return {**target._asdict(), "args": {name: its[0] if len(its) == 1 else its for name, its in args.items()}}


def _quoted(text: str, also_plain: str = "") -> str:
    """Return a YAML scalar. We read values as they are typed, so 010 and true need no quotes."""
    if text.isascii() and is_word(text, "_/", f"_./+-{also_plain}"):
        return text
    return _escaped(json.dumps(text, ensure_ascii=False))


def _escaped(text: str) -> str:
    """Return JSON or YAML text with an escape for each character that does not print."""
    return "".join(it if it.isprintable() else f"\\u{ord(it):04x}" if it <= "\uffff" else it for it in text)


def _comment(text: str) -> str:
    return "# " + "".join(it if it.isprintable() else " " for it in text)
