"""Recognises launch files and reads them into tags."""

import re
from functools import lru_cache

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.encoding import decode
from colcon_rosxml.core.xml_reader import XmlElement, XmlFile, attributes_of, tag_of
from colcon_rosxml.launch.reading.tags import LaunchTag

_PROLOGUE = r"(?:\s|<\?(?:(?!\?>).)*\?>|<!--(?:(?!-->).)*-->|<!DOCTYPE[^\[>]*(?:\[[^\]]*\]\s*)?>)*"
_YAML_ROOT = r"""(?m)^(?:\{\s*)?["']?launch["']?[ \t]*:(?:\s|#.*\n)*[-\[]"""


def is_launch_file(path: str, content: bytes) -> bool:
    """Whether a file is meant as an XML or YAML launch file. It is not parsed, so it may yet be a broken one."""
    try:
        text = decode(content, path)
    except RosxmlError:
        text = content.decode("latin-1")
    if _is_xml(text):
        return bool(re.match(rf"{_PROLOGUE}<launch[\s/>]", text, re.DOTALL))
    return path.endswith((".yaml", ".yml", ".launch")) and bool(re.search(_YAML_ROOT, text))


@lru_cache(maxsize=256)
def read_tags(content: bytes, path: str) -> LaunchTag:
    """The ``launch`` tag of a file. Those of the last files are kept, since many others include them."""
    text = decode(content, path)
    if not _is_xml(text) and not path.endswith(".xml") and (path.endswith((".yaml", ".yml")) or "launch:" in text):
        from colcon_rosxml.launch.reading.yaml_tags import read_yaml_tags

        return read_yaml_tags(text, path)
    file = XmlFile(text, path)
    root = _tag(file, file.root)
    if root.name != "launch":
        raise RosxmlError(f"not a launch file: the root is <{root.name}>, not <launch>", root.place)
    return root


def _is_xml(text: str) -> bool:
    return text.lstrip().startswith("<")


def _tag(file: XmlFile, element: XmlElement) -> LaunchTag:
    children, text = [], [element.text or ""]
    for child in element:
        text.append(child.tail or "")
        if isinstance(child.tag, str):
            children.append(_tag(file, child))
    return LaunchTag(tag_of(element), attributes_of(element), tuple(children), file.place(element), "".join(text))
