"""Which argument a template needs, and which values that argument can take.

Authors force a choice with a default that leads nowhere: an empty file name, or a model such as "ur5x". That looks
like a broken template. To tell the two apart, the template is expanded again with a marker as the argument's value,
and the new error shows where the value goes.
"""

import glob
import os
import re
from collections.abc import Callable, Iterator, Mapping

from colcon_rosxml.core.diagnostics import MissingFileError, RosxmlError, UnknownPackageError
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.core.inputs import Inputs

Attempt = Callable[[Mapping[str, str]], RosxmlError | None]
"""Expands the template with some more arguments, and gives the error if there is one."""
Completes = Callable[[Mapping[str, str]], bool]
"""Tells whether the template gives a whole robot with some more arguments."""

_MOST_SWITCHES = 16
_MARKER = "rosxmlmarker"
_MOST_VALUES_TRIED = 3
_LONGEST_ALIAS_CHAIN = 3
_LITERAL = r"""(?:'([^'$<>]*)'|&quot;([^&$<>]*)&quot;)"""


class ArgumentProbe:
    """``attempt`` must read through ``inputs``, so that the build knows what the answer depends on."""

    def __init__(self, attempt: Attempt, inputs: Inputs) -> None:
        self._attempt, self._inputs = attempt, inputs

    def cause_of(self, error: RosxmlError, defaults: Mapping[str, str]) -> str | None:
        """The argument whose default caused an error, if it is empty or a placeholder."""
        for name, default in reversed(list(defaults.items())):
            is_suspect = default in error.message and (not default or _is_about_a_path(error))
            if is_suspect and self._goes_into(error, name, default):
                return name
        return next((name for name, default in defaults.items() if self._picks_no_branch(error, name, default)), None)

    def values_for(self, name: str, package_names: tuple[str, ...] = ()) -> list[str]:
        """The values that select a file, a folder or a package, and those that the template compares with."""
        error, selecting = self._attempt({name: _MARKER}), []
        if isinstance(error, MissingFileError) and _MARKER in error.path and not self._is_whole_path(name):
            selecting = self._selected(os.path.normpath(error.path))
        elif isinstance(error, UnknownPackageError) and _MARKER in error.package:
            selecting = _fillings(error.package, package_names)
        elif error and f"'{_MARKER}' is neither true nor false" in error.message:
            selecting = ["false", "true"]
        return list(dict.fromkeys([*selecting, *self.compared_with(name)]))

    def open_choices(self, defaults: Mapping[str, str], is_whole: Completes) -> list[tuple[str, str]]:
        """For a template that expands to no whole robot: each argument and value that would give one.

        One switch that does is no choice, since the default may as well be the branch that has a mistake.
        """
        for name, default in defaults.items():
            values = [] if default.lower() in ("true", "false") else self.compared_with(name)
            if default not in values and (chosen := [(name, it) for it in values if is_whole({name: it})]):
                return chosen
        switches = [name for name, default in defaults.items() if default.lower() == "false"]
        chosen = [(name, "true") for name in switches[:_MOST_SWITCHES] if switches[1:] and is_whole({name: "true"})]
        return chosen if chosen[1:] else []

    def compared_with(self, name: str) -> list[str]:
        """The texts that an argument is compared with, also under the names of properties and parameters."""
        texts = list(self._templates_read())
        if not any(sign in text for text in texts for sign in ("==", "!=", " in ")):
            return []
        tags, words = [tag for text in texts for tag in text.split("<") if "$" in tag], {name}
        spellings = {rf"'?\$\(\s*arg\s+{re.escape(name)}\s*\)'?", rf"xacro\.arg\('{re.escape(name)}'\)"}
        for _ in range(_LONGEST_ALIAS_CHAIN):
            text = "<".join(tag for tag in tags if any(word in tag for word in words))
            value = rf"""["'](?:{"|".join(spellings)}|\$\{{\s*(?:{"|".join(spellings)})\s*\}})["']"""
            aliases = re.findall(rf"""name=["'](\w+)["']\s+(?:value|default)={value}|\b(\w+)={value}""", text)
            names = {one or other for one, other in aliases if other not in ("value", "name")}
            found_spellings = {rf"(?<![\w.']){alias}\b" for alias in names}
            if found_spellings <= spellings:
                break
            words, spellings = words | names, spellings | found_spellings
        text = "<".join(tag for tag in tags if any(word in tag for word in words))
        operand, values = "(?:" + "|".join(sorted(spellings)) + ")", []
        comparison = rf"{operand}\s*(?:[=!]=\s*{_LITERAL}|(?:not\s+)?in\s*[\[(][^\])]*)|{_LITERAL}\s*[=!]=\s*{operand}"
        for found in re.finditer(comparison, text):
            values += ["".join(it) for it in re.findall(_LITERAL, re.sub(operand, "", found[0]))]
        return [value for value in dict.fromkeys(values) if value]

    def _is_whole_path(self, name: str) -> bool:
        """Such an argument may name any file, so it selects none."""
        error = self._attempt({name: f"/{_MARKER}"})
        return isinstance(error, MissingFileError) and error.path.startswith(f"/{_MARKER}")

    def _selected(self, path: str) -> list[str]:
        """The values that lead to a file or to a folder."""
        pattern = _up_to_marker(path)
        matches = self._inputs.glob(glob.escape(pattern).replace(_MARKER, "*"))
        is_folder = pattern != path
        return _fillings(pattern, tuple(it for it in matches if (self._inputs.kind_of(it) == "folder") == is_folder))

    def _goes_into(self, error: RosxmlError, name: str, default: str) -> bool:
        marked = self._attempt({name: _MARKER})
        if marked is None or marked.place != error.place:
            return not default and self._is_a_refusal(error)
        if _MARKER not in marked.message:
            return False
        return not default or self._is_placeholder(default, marked)

    def _is_placeholder(self, default: str, marked: RosxmlError) -> bool:
        if isinstance(marked, UnknownPackageError):
            return True
        if not isinstance(marked, MissingFileError):
            return False
        if "/" in default:  # such as /path/to/robot.yaml, or a file that only the robot's own computer has
            folders = tuple(filter(None, self._inputs.packages.values()))
            return os.path.isabs(default) and not default.startswith(folders)
        selected = _up_to_marker(os.path.normpath(marked.path))
        if re.search(r"\.[A-Za-z]\w*\Z", default) or self._inputs.kind_of(selected.replace(_MARKER, default)):
            return False  # the default is a real name, and something else is missing
        return bool(self._inputs.glob(glob.escape(selected).replace(_MARKER, "*")))

    def _picks_no_branch(self, error: RosxmlError, name: str, default: str) -> bool:
        """Whether the default is none of the values that the template knows, and one of those gets past the error."""
        if default.lower() in ("true", "false") or _is_about_a_path(error):
            return False
        values = self.compared_with(name)
        return default not in values and any(self._attempt({name: it}) is None for it in values[:_MOST_VALUES_TRIED])

    def _is_a_refusal(self, error: RosxmlError) -> bool:
        """Whether the template itself stops, with xacro.fatal()."""
        content = error.place and self._inputs.files.get(error.place.file)
        if not (content and error.place and error.place.line):
            return False
        return "fatal(" in decode(content.data, error.place.file).split("\n")[error.place.line - 1]

    def _templates_read(self) -> Iterator[str]:
        for path, content in list(self._inputs.files.items()):
            if content and not path.endswith((".yaml", ".yml")):
                yield re.sub(r"(?s)<!--.*?-->", "", content.data.decode("utf-8", "replace").replace("\0", ""))


def _is_about_a_path(error: RosxmlError) -> bool:
    return isinstance(error, MissingFileError | UnknownPackageError)


def _up_to_marker(path: str) -> str:
    """A path up to the end of the first part that holds the marker."""
    before, _, after = path.partition(_MARKER)
    return before + _MARKER + after.partition("/")[0]


def _fillings(pattern: str, names: tuple[str, ...]) -> list[str]:
    """What stands in the marker's place in each name that fits."""
    expression = re.escape(pattern).replace(_MARKER, "([^/]+)", 1).replace(_MARKER, r"\1")
    return [found[1] for name in names if (found := re.fullmatch(expression, name))]
