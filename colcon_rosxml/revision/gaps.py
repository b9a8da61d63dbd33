"""What a comparison with a revision does not cover. Unsaid, "nothing has changed" would prove too much."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence

from colcon_rosxml.compare.loading import Loaded
from colcon_rosxml.core.diagnostics import Diagnostic, Place, RosxmlError, listed
from colcon_rosxml.revision.git import Repository, is_repository
from colcon_rosxml.revision.snapshot import Snapshot
from colcon_rosxml.revision.subjects import Subject, Subjects
from colcon_rosxml.xacro.document import Element

_MOST_NAMES = 20


def gaps_between(
    old: Subjects, new: Subjects, subjects: Sequence[Subject], workspace: str, paths: Sequence[str]
) -> Iterator[Diagnostic]:
    """Messages about the files that no comparison has read, or has read as they are now on both sides."""
    wanted = [subject for subject in subjects if subject.is_wanted]
    results = [result for subject in wanted if isinstance(result := subject.side.result, Loaded)]
    read = {path for result in results for path, content in result.inputs.files.items() if content}
    read = {_source_of(side, path) for path in read for side in (old, new)}
    read |= {path for it in wanted for path in (it.path, it.declaration)}
    read |= {side.snapshot.real_path(path) for path in read for side in (old, new)}

    texts = {text for result in results for text in _texts_in(result)}
    mentioned = {name for it in re.findall(r"""/([^/"'<>]+)""", "<".join(texts)) for name in (it, *it.split())}
    changed = []
    for path, is_description in (old.files | new.files).items():
        if new.snapshot.real_path(path) in read:
            continue
        if path in paths:
            is_same = old.snapshot.is_turned_back(path) and not _has_changed(path, old, new)
            message = "this file is neither compared nor read by anything that is"
            hint = "name the robots or launch files that use it"
            yield Diagnostic("note" if is_same else "error", message, Place(path), hint=hint)
        elif (is_description or os.path.basename(path) in mentioned) and _has_changed(path, old, new):
            changed.append(path)
    if changed:
        message = f"changed, but read by nothing that was compared: {_shown(changed)}"
        hint = "name a launch or XML file to compare it; for a part, name robots that use it"
        yield Diagnostic("note", message, hint=hint)

    in_workspace = [path for path in read if path.startswith(f"{workspace}/") and os.path.isfile(path)]
    in_workspace += (path for path, is_description in new.files.items() if is_description)
    if as_now := {_package_or_file(old, path) for path in in_workspace if not old.snapshot.is_turned_back(path)}:
        message = f"read as it is now on both sides: {_shown(as_now)}"
        yield Diagnostic("note", message, hint="only what git tracks at or under the named paths is turned back")

    for name in sorted({name for result in results for name in result.inputs.packages}):
        folders = [str(Place(package.folder)) for package in new.view.manifests if package.name == name]
        if folders[1:]:
            message = f"$(find {name}) gives {folders[0]}, and not {listed(folders[1:])}"
            yield Diagnostic("warning", message, hint="put a COLCON_IGNORE into the copy that is not in use")


def submodule_gaps(past: Snapshot, paths: Sequence[str]) -> Iterator[Diagnostic]:
    """A message for each submodule that does not hold the commit that is recorded for it now, or is gone."""
    recorded = {folder: commit for it in past.commits for folder, commit in it.submodules().items()}
    wanted = tuple(os.path.join(os.path.realpath(path), "") for path in paths)
    for folder in sorted(past.submodules | recorded):
        then, now = past.submodules.get(folder), recorded.get(folder)
        held = Repository(folder).commit_of("HEAD") if is_repository(folder) else None
        is_wanted = f"{folder}/".startswith(wanted)
        if now is None and held is None:
            message, hint = "this submodule is gone, so what it held at the revision is not compared", None
        elif now not in (None, then) and held in (None, then):
            message = "this submodule has changed, but is not checked out at its new commit, so it is not compared"
            hint = "run git submodule update --init --recursive"
        else:
            if held is None and is_wanted:
                yield Diagnostic("note", "this submodule is not checked out; its commit has not changed", Place(folder))
            continue
        yield Diagnostic("error" if is_wanted else "note", message, Place(folder), hint=hint)


def unseen_folders(present: Snapshot, paths: Sequence[str]) -> Iterator[Diagnostic]:
    """A message for each folder under the paths that cannot be listed, and each link that leads nowhere."""
    for folder in sorted({folder for path in paths for folder, _ in present.walk(path)}):
        if folder in present.unlisted:
            yield Diagnostic("error", f"cannot read this folder: {present.unlisted[folder]}", Place(folder))
        for name in present.names_in(folder):
            if not present.kind_of(path := os.path.join(folder, name)) and name[0] != ".":
                yield Diagnostic("note", "there is nothing to read here, so it is not compared", Place(path))


def _source_of(side: Subjects, path: str) -> str:
    """The file itself, or its template if the build makes it."""
    package, name = side.view.packages.split(path)
    if package and not side.snapshot.kind_of(path) and (target := side.view.sources_of(package).outputs.get(name)):
        path = os.path.join(package.source, target.template)
    return side.view.source_of(path)


def _texts_in(result: Loaded) -> Iterable[str]:
    """The texts of a robot or a plan that may name files. Meshes and maps are compared only by those names."""
    if not isinstance(result.content, Element):
        return [repr(result.content.entries)]
    return (text for it in result.content.walk() for text in (it.markup, *it.children[:1]) if type(text) is str)


def _has_changed(path: str, old: Subjects, new: Subjects) -> bool:
    """Whether a file differs, or cannot be read. Line ends do not count: git may change them in a checkout."""
    try:
        before, after = (side.snapshot.content(path) for side in (old, new))
    except RosxmlError:
        return True
    return not (before and after) or before.data.replace(b"\r", b"") != after.data.replace(b"\r", b"")


def _package_or_file(old: Subjects, path: str) -> str:
    """The folder of a file's package, if none of that is turned back; else the file."""
    package = old.view.owner_of(path)
    return package.source if package and not old.snapshot.is_turned_back(package.source) else path


def _shown(paths: Iterable[str]) -> str:
    return listed([str(Place(path)) for path in sorted(paths)], _MOST_NAMES)
