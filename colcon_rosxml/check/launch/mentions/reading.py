"""The way in. Several rules ask about one file in turn, so the last answers are kept."""

from functools import lru_cache

from colcon_rosxml.check.launch.mentions.markup import mentions_in_markup
from colcon_rosxml.check.launch.mentions.python import code_of, mentions_in_python
from colcon_rosxml.check.launch.mentions.records import Mentions, PathMention
from colcon_rosxml.check.subjects import CheckedFile


def mentions_in(file: CheckedFile) -> Mentions:
    if file.kind not in ("launch", "python-launch", "template", "urdf"):
        return Mentions()
    return _mentions(file.text, file.kind, file.package.name if file.package else "", file.name)


@lru_cache(maxsize=2)
def _mentions(text: str, kind: str, package: str, name: str) -> Mentions:
    if kind != "python-launch":
        return mentions_in_markup(text, package, name, is_launch=kind == "launch" or "<launch" in text)
    try:
        return mentions_in_python(code_of(text), package, name)
    except SyntaxError:
        return Mentions()


def is_reported(path: PathMention, file: CheckedFile) -> bool:
    """Whether resolving the file has already found that a path is missing."""
    missing = (it for it in file.findings if it.name in ("missing-file", "missing-parameter-file"))
    return any(f"/{path.name}" in finding.message for finding in missing)
