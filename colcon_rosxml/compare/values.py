"""Decides whether two texts mean the same, although their numbers or paths are spelt differently."""

import math
import os
import re
from collections.abc import Iterable

NOISE = 1e-9
"""The part of a number that is only rounding. Old versions of xacro printed 12 digits."""
NOISE_AT_ZERO = 1e-12

_is_number = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII).fullmatch
_is_integer = re.compile(r"[-+]?\d{1,100}", re.ASCII).fullmatch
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

    def same_number(self, old: float, new: float, noise_at_zero: float = NOISE_AT_ZERO) -> bool:
        return math.isclose(old, new, rel_tol=NOISE, abs_tol=max(noise_at_zero, self.tolerance))

    def same_text(self, old: str, new: str, noise_at_zero: float = NOISE_AT_ZERO) -> bool:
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
        if _is_integer(old) and _is_integer(new):  # a serial number has no rounding noise
            return int(old) == int(new)
        return self.same_number(float(old), float(new), noise_at_zero)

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
        f"{float(word) + 0.0:.{digits}g}" if _is_number(word) and not _is_integer(word) else word
        for word in text.split()
    )


def rough(text: str) -> str:
    """A form of a text that nearly all equal texts share, by which they can be looked up."""
    return " ".join(
        f"{round(float(word), 9) + 0.0:.5g}" if _is_number(word) else word.rpartition("/")[2] for word in _words(text)
    )
