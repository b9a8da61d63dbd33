"""Fits a plan to the XML of its release, so that the flat file loads there."""

import math
import re

from colcon_rosxml.core.diagnostics import Diagnostic
from colcon_rosxml.core.releases import Release
from colcon_rosxml.launch.launch_time import Held
from colcon_rosxml.launch.plan import Directive, Entry, Plan, Process
from colcon_rosxml.launch.ros2.syntax.spellings import NOT_IN_RELEASE, SPELLINGS, can_write, names_math

_PLAIN_TAGS = {"lifecycle_node": "node", "composable_lifecycle_node": "composable_node"}


def fitted(entry: Entry, release: Release) -> Entry:
    """Return an entry without the tags and attributes that the release lacks."""
    if isinstance(entry, Process):
        return _fitted_process(entry, release)
    if isinstance(entry, Directive) and not entry.surroundings:
        attributes = tuple(pair for pair in entry.attributes if can_write(f"the attribute {pair[0]}", release))
        # The only such tags that are passed on are those that log at another level.
        return entry._replace(tag=entry.tag if can_write(f"<{entry.tag}>", release) else "log", attributes=attributes)
    return entry


def fitted_arguments(held: Held, release: Release) -> tuple[str, ...]:
    """Return the arguments of a substitution. Humble gives an expression no modules, so it imports them itself."""
    if held.name != "eval" or can_write("$(eval) with two arguments", release):
        return held.arguments
    source, *given = held.arguments
    modules = given[0].replace(",", " ").split() if given else ["math"] * names_math(source)
    imports = {name.partition(".")[0]: f'__import__("{name}")' for name in modules}
    # A lambda does not see the names of math, which launch gives as local ones.
    given_names = imports | {word: word for word in re.findall(r"\b[a-z]\w*", source) if hasattr(math, word)}
    return (f"(lambda {', '.join(given_names)}: ({source}))({', '.join(given_names.values())})" if imports else source,)


def losses(plan: Plan) -> list[Diagnostic]:
    """Return a warning for each option of a process that the flat file leaves out."""
    release, found = plan.release, {}
    hint = None if release.name else "name your release with --ros-distro, or with ros_distro in rosxml.yaml"
    for process in plan.processes():
        for name, spelling in _lost_options(process, release).items():
            oldest, since = (release.name or "humble").title(), SPELLINGS[spelling].since.title()
            message = f"the flat file leaves out {name}, so that it loads in ROS 2 {oldest}; XML has it since {since}"
            place, chain = process.origin.place, process.origin.chain
            found[place, name] = Diagnostic("warning", message, place, chain, hint=hint, name=NOT_IN_RELEASE)
    return list(found.values())


def _fitted_process(process: Process, release: Release) -> Process:
    lost = _lost_options(process, release)
    return process._replace(
        tag=process.tag if can_write(f"<{process.tag}>", release) else _PLAIN_TAGS[process.tag],
        options=tuple(pair for pair in process.options if pair[0] not in lost),
        components=tuple(_fitted_process(component, release) for component in process.components),
    )


def _lost_options(process: Process, release: Release) -> dict[str, str]:
    """Return the options that cannot be written, each with the spelling that it needs."""
    needs = {
        name: f"<{process.tag}>" if name == "autostart" else f"the attribute {name}" for name, _ in process.options
    }
    return {name: spelling for name, spelling in needs.items() if not can_write(spelling, release)}
