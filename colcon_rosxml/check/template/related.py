"""The templates that can run together with one, for the rules that look at branches that are off."""

from collections.abc import Iterator

from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.workspace.facts.reading import read_facts
from colcon_rosxml.workspace.facts.records import FileFacts


def own_facts(file: CheckedFile) -> FileFacts:
    """Return the facts of a template, for a rule that only ``rosxml check`` runs. Any other file has none."""
    try:
        return file.facts if file.kind == "template" and not file.in_build else FileFacts()
    except RosxmlError:
        return FileFacts()  # the expansion has said so


def related_facts(file: CheckedFile) -> Iterator[FileFacts]:
    """Yield the facts of each template that can run together with a file. Those that are unknown are not whole."""
    paths = file.workspace.templates_around(file.path)
    if paths is None:
        yield FileFacts(is_whole=False)
    for path in paths or ():
        try:
            yield read_facts("template", file.inputs.read(path))
        except RosxmlError:
            yield FileFacts(is_whole=False)
