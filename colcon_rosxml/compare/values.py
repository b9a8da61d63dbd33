"""Decides whether two texts mean the same, although their numbers or paths are spelt differently."""

import math
import os
import re
from collections.abc import Iterable

from colcon_rosxml.launch.rcl import fits_a_double

NOISE = 1e-9
"""The part of a number that is only rounding. Old versions of xacro printed 12 digits."""
POSE_NOISE = 1e-12
"""What rounding leaves of a zero in a position or an angle, as in cos(pi / 2). Elsewhere so small a value is meant."""
_MOST_NOISE = 1e-3
"""The last digits of a long number, such as a serial number or a time stamp, are not noise."""

_is_number = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII).fullmatch
_is_integer = re.compile(r"[-+]?\d+", re.ASCII).fullmatch
_is_code = re.compile(r"0\d+|\d+[eE]\d+", re.ASCII).fullmatch
"""A word that reads as a number, but may be octal or hexadecimal: 007 is not 7, and 0E12 is not 0E34."""
_words = re.compile(r"[,\[\]]|[^\s,\[\]]+").findall
_PATH = re.compile(r"(package://|file://(?=/)|(?=/))(.*)", re.DOTALL)


class Equality:
    """The rules for values.

    Numbers that differ by at most ``tolerance`` are equal. So are paths that differ only in where one of
    ``packages`` lies. These are pairs of a name and a folder, and a name may come twice. With ``other_machines``,
    the package may also lie in a folder that is not among them. With ``any_path_form``, ``package://``, ``file://``
    and a plain path are equal too, if they name the same file of a package.
    """

    def __init__(
        self,
        *,
        tolerance: float = 0,
        packages: Iterable[tuple[str, str | None]] = (),
        other_machines: bool = False,
        any_path_form: bool = False,
    ) -> None:
        self.tolerance = tolerance
        self._other_machines, self._any_path_form = other_machines, any_path_form
        self._folders = sorted({(folder.rstrip("/"), name) for name, folder in packages if folder}, reverse=True)

    def same_number(self, old: float, new: float, noise_at_zero: float = 0) -> bool:
        noise = min(NOISE * max(abs(old), abs(new)), _MOST_NOISE)
        return old == new or abs(old - new) <= max(noise, noise_at_zero, self.tolerance)

    def same_text(self, old: str, new: str, noise_at_zero: float = 0) -> bool:
        """Whether two texts have the same words and numbers. The amount of white space does not count."""
        if old == new:
            return True
        olds, news = _words(old), _words(new)
        if len(olds) == len(news):
            for first, second in zip(olds, news, strict=True):
                if first != second and not self._same_word(first, second, noise_at_zero):
                    break
            else:
                return True
        return self.same_path(old.strip(), new.strip())  # a path may hold spaces

    def _same_word(self, old: str, new: str, noise_at_zero: float) -> bool:
        if not (_is_number(old) and _is_number(new)):
            return self.same_path(old, new)
        if not (fits_a_double(old) and fits_a_double(new)):
            return False
        are_integers = _is_integer(old) and _is_integer(new)
        if (_is_code(old) and _is_code(new)) or (are_integers and (_is_code(old) or _is_code(new))):
            return old.lower() == new.lower()
        first, second = float(old), float(new)
        if math.ulp(first) > _MOST_NOISE:  # a double has lost digits that count
            from decimal import Decimal

            return abs(Decimal(old) - Decimal(new)) <= (0 if are_integers else max(_MOST_NOISE, self.tolerance))
        return first == second if are_integers else self.same_number(first, second, noise_at_zero)

    def same_path(self, old: str, new: str) -> bool:
        """Whether two texts are equal but for where the packages in their paths lie."""
        if old == new or ("/" in old and self._without_folders(old) == self._without_folders(new)):
            return True
        first, second = _PATH.fullmatch(old), _PATH.fullmatch(new)
        if not first or not second or (first[1] != second[1] and not self._any_path_form):
            return False
        ours, theirs = self._in_package(first), self._in_package(second)
        if ours and theirs:
            return ours == theirs
        known, foreign = (ours, second[2]) if ours else (theirs, first[2])
        return self._other_machines and known is not None and self._could_be(foreign, *known)

    def _without_folders(self, text: str) -> str:
        """The text with a mark in place of each package's folder, also within a word such as ``--config=PATH``."""
        for folder, name in self._folders:
            if folder in text:
                text = re.sub(rf"(?<![\w.-]){re.escape(folder)}(?![\w.-])", f"\0{name}\0".replace("\\", "\\\\"), text)
        return text

    def _in_package(self, path: re.Match[str]) -> tuple[str, str] | None:
        """The package that a path leads into, and the rest of the path with its first slash."""
        normal = os.path.normpath(path[2])
        if path[1] == "package://":
            name = normal.partition("/")[0]
            return name, normal.removeprefix(name)
        for folder, name in self._folders:
            if normal == folder or normal.startswith(f"{folder}/"):
                return name, normal.removeprefix(folder)
        return None

    def _could_be(self, path: str, package: str, rest: str) -> bool:
        """Whether a path of another machine leads to this file. A source folder may have another name."""
        names = {package, *(os.path.basename(folder) for folder, name in self._folders if name == package)}
        return os.path.normpath(path).endswith(tuple(f"/{name}{rest}" for name in names))


def numbers_in(text: str, count: int) -> list[float] | None:
    """The numbers of a text that holds exactly ``count`` finite numbers and nothing else."""
    try:
        numbers = list(map(float, text.split()))
    except ValueError:
        return None
    return numbers if len(numbers) == count and math.isfinite(sum(numbers)) else None


def rounded(text: str, digits: int) -> str:
    """A text with each of its decimal numbers cut to so many significant digits."""
    return " ".join(
        f"{float(word) + 0.0:.{digits}g}" if "." in word and _is_number(word) and fits_a_double(word) else word
        for word in text.split()
    )


def rough(text: str) -> str:
    """A form of a text that nearly all equal texts share, by which they can be looked up."""
    return " ".join(
        f"{round(float(word), 9) + 0.0:.5g}" if _is_number(word) else word.rpartition("/")[2] for word in _words(text)
    )
