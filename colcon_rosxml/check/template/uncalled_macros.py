"""A robot that is empty because it never calls the macro that holds its links."""

from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.rule import Rule
from colcon_rosxml.check.template.log import Expanded
from colcon_rosxml.core.diagnostics import Diagnostic, listed

MACRO_NEVER_CALLED = Rule(
    "macro-never-called",
    "error",
    """A robot has no link, because the macro that defines its links is never called.

    To include a file only defines its macros. urdfdom refuses a robot without links, so robot_state_publisher stops.
    """,
    in_build=True,
)


@hooks.expansion
def check_expansion(expanded: Expanded) -> Iterator[Diagnostic]:
    root, log = expanded.document.root, expanded.log
    if not expanded.is_complete or root.name != "robot" or root.elements("link") or root.elements("joint"):
        return
    uncalled = [name for name, tag in log.macros.items() if tag not in log.called_macros]
    with_links = [name for name in uncalled if next(log.macros[name].element.iter("{*}link"), None) is not None]
    inner = {it.tag.rpartition("}")[2] for name in uncalled for it in log.macros[name].element.iterdescendants("*")}
    if with_links:
        outermost = [name for name in reversed(with_links) if name not in inner] or with_links
        name = root.attributes.get("name", "")
        message = f"the robot '{name}' has no link, because nothing calls {listed([f'{it!r}' for it in outermost], 3)}"
        yield MACRO_NEVER_CALLED.at(root.place, message, f"add a call, such as <xacro:{outermost[0]}/>")
