"""Chooses the Python launch files that stay includes in a flat file, because XML cannot say what they do."""

import os
from collections.abc import Iterator
from itertools import takewhile

from colcon_rosxml.core.diagnostics import Diagnostic, RosxmlError
from colcon_rosxml.launch.plan import Entered, Entry, Include, Obstacle, OpaqueInclude, Origin, ParameterFile, Plan


def remarks(plan: Plan) -> list[Diagnostic]:
    """Returns a warning for each Python file that was not run, and a note for each that was run and is kept."""
    found: dict[str, Diagnostic] = {}
    for entry in plan.entries:
        if isinstance(entry, OpaqueInclude) and entry.file.endswith(".py"):
            name, origin = plan.launch_time.shown(os.path.basename(entry.file)), entry.origin
            message = f"{name} stays an include, and later tags do not see what it sets, such as use_sim_time"
            is_known = not plan.launch_time.tokens_in(entry.file)
            hint = "run it too: use --python, or 'python: true' in rosxml.yaml" if is_known else None
            warning = Diagnostic("warning", message, origin.place, origin.chain, hint=hint, name="python-not-followed")
            found.setdefault(entry.file, warning)
    for include, (origin, what) in _kept(plan).items():
        message = f"{os.path.basename(include.file)} stays an include, because XML cannot say {what}"
        found.setdefault(include.file, Diagnostic("note", message, origin.place, origin.chain, name="python-kept"))
    return list(found.values())


def self_contained(plan: Plan) -> Plan:
    """Returns the plan to write: it has one include for each kept file, and names no generated parameter file."""
    if plan.python.ending is None:
        return plan
    kept = _kept(plan)
    # The timers and event handlers of a kept file run last, and see what is set then.
    python = plan.python._replace(ending=plan.python.ending if kept else None)
    flat = plan._replace(entries=tuple(_outside(plan, kept)), python=python)
    if not plan.python.temporary_paths:
        return flat
    from colcon_rosxml.launch.writers.generated_files import with_files_inlined

    return with_files_inlined(flat, {process.full_name or "" for process in plan.processes()})


def _kept(plan: Plan) -> dict[Include, Obstacle]:
    python_files = {
        entry.origin.includes[-1] for entry in plan.entries if isinstance(entry, Entered) and entry.unfollowed
    }
    kept: dict[Include, Obstacle] = {}
    obstacles = list(plan.python.obstacles)
    while obstacles := obstacles or list(_lost_files(plan, kept)):
        obstacle = obstacles.pop(0)
        includes = [include for include in obstacle.origin.includes if include in python_files]
        if not includes:
            message = f"this file cannot be flattened, because XML cannot say {obstacle.what}"
            hint = "use --format tree or --format json, or move this to a file that is included"
            error = RosxmlError(message, obstacle.origin.place, hint=hint)
            error.chain += obstacle.origin.chain
            raise error
        kept.setdefault(includes[-1], obstacle)
    return {include: why for include, why in kept.items() if len(kept.keys() & why.origin.includes) == 1}


def _outside(plan: Plan, kept: dict[Include, Obstacle]) -> list[Entry]:
    entries: list[Entry] = []
    for entry in plan.entries:
        around = [include for include in entry.origin.includes if include in kept] if kept else []
        if not around:
            entries.append(entry)
        elif isinstance(entry, Entered) and entry.unfollowed and around == [entry.origin.includes[-1]]:
            entries.append(entry.unfollowed)
    return entries


def _lost_files(plan: Plan, kept: dict[Include, Obstacle]) -> Iterator[Obstacle]:
    """Yields the temporary files that the flat file would name, though nothing in it would make them."""
    if not plan.python.temporary_paths:
        return
    entries = [entry for entry in _outside(plan, kept) if not isinstance(entry, Entered)]
    written = [*entries, plan.python.ending if kept else None]
    text = "\n".join(_texts_in(written))
    for token, held in reversed(plan.launch_time.held.items()):
        text += "\n".join(held.arguments) if token in text else ""
    for path, origin in plan.python.temporary_paths:
        if path in text:
            # A kept file writes a file of another name, so the file around it must be kept too.
            around = tuple(takewhile(lambda include: include not in kept, origin.includes))
            yield Obstacle(origin._replace(includes=around), "a file that the code writes")


def _texts_in(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, ParameterFile) and value.content is not None:
        yield value.content
    elif isinstance(value, tuple | list) and not isinstance(value, Origin):
        for item in value:
            yield from _texts_in(item)
