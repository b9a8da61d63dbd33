"""What a comparison with a revision does not cover. Unsaid, "nothing has changed" would prove too much."""

import os
from collections.abc import Iterable, Iterator, Sequence

from colcon_rosxml.compare.loading import Loaded
from colcon_rosxml.core.diagnostics import Diagnostic, Place, RosxmlError, listed
from colcon_rosxml.revision.git import repository_around
from colcon_rosxml.revision.subjects import Subject, Subjects


def gaps_between(old: Subjects, new: Subjects, subjects: Sequence[Subject], workspace: str) -> Iterator[Diagnostic]:
    wanted = [subject for subject in subjects if subject.is_wanted]
    results = [result for subject in wanted if isinstance(result := subject.side.result, Loaded)]
    read = {path for result in results for path, content in result.inputs.files.items() if content}
    read = {_source_of(side, path) for path in read for side in (old, new)} | {it.path for it in wanted}
    read |= {side.snapshot.real_path(path) for path in read for side in (old, new)}

    unread = (path for path in old.files.keys() | new.files.keys() if new.snapshot.real_path(path) not in read)
    if changed := [path for path in unread if _data(old, path) != _data(new, path)]:
        message = f"changed, but read by nothing that was compared: {_shown(changed)}"
        yield Diagnostic("note", message, hint="name a launch file to compare it; for a part, name robots that use it")

    in_workspace = [path for path in read if path.startswith(f"{workspace}/") and os.path.isfile(path)]
    as_now = {repository_around(path) or path: path for path in in_workspace if not old.snapshot.is_turned_back(path)}
    turned_back = {repository.folder for repository in old.snapshot.commits}
    if places := [path if place in turned_back else place for place, path in as_now.items()]:
        message = f"read as it is now on both sides: {_shown(places)}"
        yield Diagnostic("note", message, hint="only what git tracks at or under the named paths is turned back")

    for name in sorted({name for result in results for name in result.inputs.packages}):
        folders = [str(Place(package.folder)) for package in new.view.manifests if package.name == name]
        if folders[1:]:
            message = f"$(find {name}) gives {folders[0]}, and not {listed(folders[1:])}"
            yield Diagnostic("warning", message, hint="put a COLCON_IGNORE into the copy that is not in use")


def _source_of(side: Subjects, path: str) -> str:
    """The file itself, or its template if the build makes it."""
    package, name = side.view.packages.split(path)
    if package and not side.snapshot.kind_of(path) and (target := side.view.sources_of(package).outputs.get(name)):
        path = os.path.join(package.source, target.template)
    return side.view.source_of(path)


def _data(side: Subjects, path: str) -> bytes | None:
    """Line ends are left out, since git may change them as it checks a file out."""
    try:
        content = side.snapshot.content(path)
    except RosxmlError:
        return None
    return content.data.replace(b"\r", b"") if content else None


def _shown(paths: Iterable[str]) -> str:
    return listed([str(Place(path)) for path in sorted(paths)])
