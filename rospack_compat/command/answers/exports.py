"""The commands that print attributes of the tags under ``<export>``."""

from collections.abc import Iterator

from rospack_compat.command.query import Command, Query, names_of, readable
from rospack_compat.exports.tags import ExportReader
from rospack_compat.graph.traversal import depth_first


def _export(query: Query) -> Iterator[str]:
    reader = ExportReader(query.search.environ, query.conditions)
    exporters = depth_first([query.package()], query.direct)[0]
    for package in readable(exporters["deps-only" in query.options :]):
        yield from map(str, reader.values(package, query.options["lang"], query.options["attrib"]))


def _plugins(query: Query) -> Iterator[str]:
    reader, base = ExportReader(query.search.environ, query.conditions), query.package()
    exporters = [*query.dependents(base, transitive=False), base]
    if top := query.options.get("top"):
        allowed = {top, *names_of(query.below(query.search.require(top)))}
        exporters = [package for package in exporters if package.name in allowed]
    for package in readable(exporters):
        for value in reader.plugins(package, base.name, query.options["attrib"]):
            yield f"{package.name} {value}"


COMMANDS = (
    Command(
        "export",
        _export,
        "an attribute of <export><LANG>, from the package and its dependencies",
        "[--deps-only] --lang=LANG --attrib=ATTRIB [package]",
        joined=True,
    ),
    Command(
        "plugins",
        _plugins,
        "what the package's direct dependents export under its name",
        "--attrib=ATTRIB [--top=TOP] [package]",
        tolerates=("lang", "deps-only"),
    ),
)
