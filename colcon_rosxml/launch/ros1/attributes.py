"""The attributes of a ROS 1 tag, each substituted when it is asked for."""

from collections.abc import Collection

from colcon_rosxml.core.diagnostics import RosxmlError, did_you_mean
from colcon_rosxml.launch.plan import Pairs
from colcon_rosxml.launch.reading.tags import LaunchTag
from colcon_rosxml.launch.ros1.scope import LaunchScope
from colcon_rosxml.launch.ros1.substitutions import substitute
from colcon_rosxml.launch.ros1.values import typed
from colcon_rosxml.launch.running.journal import Journal

_PROCESS = "pkg type name ns machine args cwd launch-prefix required clear_params"
_KNOWN = {
    tag: frozenset(f"{names} if unless".split())
    for tag, names in {
        "arg": "name value default doc",
        "env": "name value",
        "group": "ns clear_params",
        "include": "file ns clear_params pass_all_args",
        "machine": "name address env-loader ssh-port user password default timeout",
        "node": f"{_PROCESS} output respawn respawn_delay",
        "param": "name value type textfile binfile command",
        "remap": "from to",
        "rosparam": "command ns file param subst_value",
        "test": f"{_PROCESS} test-name time-limit retry",
    }.items()
}


class Attributes:
    def __init__(self, tag: LaunchTag, scope: LaunchScope, journal: Journal) -> None:
        self.tag = tag
        self.scope = scope
        self.journal = journal

    def is_on(self) -> bool:
        """Whether ``if`` and ``unless`` let the tag run."""
        wanted, unwanted = self.get("if"), self.get("unless")
        if wanted is not None and unwanted is not None:
            raise RosxmlError(f"<{self.tag.name}> takes 'if' or 'unless', not both")
        if wanted is not None:
            return bool(typed(wanted, "bool"))
        return unwanted is None or not typed(unwanted, "bool")

    def warn_of_unknown(self) -> None:
        known = _KNOWN[self.tag.name.lower()]
        for name in self.tag.attributes:
            if name not in known:
                message = f"roslaunch ignores the unknown attribute '{name}' of <{self.tag.name}>"
                self.journal.warn("ignored-attribute", message, did_you_mean(name, known) or "remove it")

    def get(self, name: str) -> str | None:
        text = self.tag.attributes.get(name)
        return text and substitute(text, self.scope, self.journal)

    def need(self, name: str) -> str:
        text = self.get(name)
        if text is None:
            raise RosxmlError(f"<{self.tag.name}> needs the attribute '{name}'")
        return text

    def given(self, *names: str) -> Pairs:
        return tuple((name, text) for name in names if (text := self.get(name)) is not None)

    def flag(self, name: str) -> bool:
        return is_true(name, self.get(name))


def is_true(name: str, text: str | None) -> bool:
    """Unlike a condition, a flag cannot be 1 or 0."""
    check_choice(name, text and text.lower(), ("true", "false"))
    return text is not None and text.lower() == "true"


def check_choice(name: str, text: str | None, choices: Collection[str]) -> None:
    if text is not None and text not in choices:
        raise RosxmlError(f"'{name}' cannot be '{text}'", hint=f"write one of: {', '.join(choices)}")


def check_number(name: str, text: str | None, kind: type[int] | type[float], *, positive: bool = False) -> None:
    try:
        if text is not None and kind(text) <= 0 and positive:
            raise RosxmlError(f"'{name}' must be positive, not {text}")
    except ValueError:
        raise RosxmlError(f"'{name}' must be a {'whole ' * (kind is int)}number, not '{text}'") from None
