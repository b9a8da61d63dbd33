"""From a document to the text of its file."""

from collections.abc import Mapping

from colcon_rosxml.xacro.document import Content, Document, Verbatim
from colcon_rosxml.xacro.write.banner import banner
from colcon_rosxml.xacro.write.layout import Layout

__all__ = ["DECLARATION", "Layout", "write_document"]

DECLARATION = '<?xml version="1.0" ?>'


def write_document(
    document: Document,
    layout: Layout,
    *,
    source: str | None = None,
    package_uris: Mapping[str, str | None] | None = None,
) -> str:
    """``source`` names the template in a banner. Paths into the folders of ``package_uris`` become URIs."""
    head: list[Content] = [Verbatim(DECLARATION)]
    arguments = document.arguments
    if package_uris:
        from colcon_rosxml.xacro.write.uris import as_uri, with_package_uris

        arguments = {name: as_uri(value, package_uris) for name, value in arguments.items()}
    if source is not None:
        head.append(Verbatim(banner(source, arguments)))
    text = layout.text([*head, *document.before, document.root, *document.after], 0, document.root)
    return with_package_uris(text, package_uris) if package_uris else text
