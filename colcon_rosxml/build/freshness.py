"""Noting what an expansion was told, and asking it all again. Neither needs an XML parser."""

import os
import time
from collections.abc import Iterator, Mapping, Sequence

from colcon_rosxml import __version__
from colcon_rosxml.build.record import ABSENT, UNREADABLE, Answers, Entry, State
from colcon_rosxml.build.stored import digest_of
from colcon_rosxml.build.view import View
from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import Content, Disk, Inputs
from colcon_rosxml.targets.listing import Target

COARSEST_TICK = 2 * 10**9
"""A file that changed less than a tick before we looked could change again, and keep its times."""


class Freshness:
    """Make it before the expansion whose answers it is to note."""

    def __init__(self, target: Target, view: View, templates: Sequence[str]) -> None:
        self._view, self._surroundings, self._templates = view, view.surroundings, templates
        self._output = os.path.join(view.surroundings.package.share, target.output)
        self._settled_before = time.time_ns() - COARSEST_TICK
        self.settings: Mapping[str, str] = {
            "the version of colcon-rosxml changed": __version__,
            "the install folder changed": view.surroundings.package.share,
            "its arguments changed": repr(sorted(target.args)),
            "its settings changed": repr((target.options, target.declared_at is None)),
            "its template is read from elsewhere": repr(view.from_sources),
        }

    def answers(self, inputs: Inputs, with_templates: bool) -> Answers:
        files = {path: self._state_of(content) for path, content in inputs.files.items()}
        files |= dict.fromkeys(inputs.unreadable, State(UNREADABLE))
        return Answers(
            files={path: self._with_original(path, state) for path, state in files.items()},
            paths=inputs.paths,
            globs=inputs.globs,
            variables={name: self._variable(name) for name in inputs.variables},
            packages=inputs.packages,
            working_directory=inputs.working_directory,
            templates=self._templates_digest() if with_templates else None,
        )

    def check(self, entry: Entry) -> Entry | str:
        """Why an entry no longer holds. If it does, the entry with its stamps renewed."""
        if reason := next(self._changes_of_plain_answers(entry), None):
            return reason
        variables, files = {}, {}
        for name, then in entry.answers.variables.items():
            variables[name] = self._variable(name, then)
            if variables[name].digest != then.digest:
                return f"the variable {name} changed"
        for path, then in entry.answers.files.items():
            now = self._state_at(self._view.resolve(path), then)
            if now.digest != then.digest:
                return f"{self._surroundings.label(path)} {_change(then.digest, now.digest)}"
            files[path] = now if now is then else self._with_original(path, now, then.original)
        written = entry.written and self._state_at(self._output, entry.written)
        if written and entry.written and written.digest != entry.written.digest:
            return "the output was deleted" if written.digest == ABSENT else "the output was altered"
        return entry._replace(answers=entry.answers._replace(files=files, variables=variables), written=written)

    def uninstalled_change(self, entry: Entry) -> str | None:
        """An edit in the sources that no install has brought to the share folder yet."""
        for then in entry.answers.files.values():
            if then.original and (now := self._state_at(then.original, then)).digest != then.digest:
                return f"{os.path.relpath(then.original)} {_change(then.digest, now.digest)}, and is not installed yet"
        return None

    def _changes_of_plain_answers(self, entry: Entry) -> Iterator[str]:
        answers, view, label = entry.answers, self._view, self._surroundings.label
        yield from (reason for reason, value in self.settings.items() if entry.settings.get(reason) != value)
        for name, then in answers.packages.items():
            if (now := self._surroundings.locate(name)) != then:
                yield f"package '{name}' is now at {now}" if now else f"package '{name}' is no longer found"
        for pattern, matches in answers.globs.items():
            if differing := set(matches).symmetric_difference(view.glob(pattern)):
                path = min(differing)
                yield f"{label(path)} {'was removed' if path in matches else 'was added'}"
        for path, then in answers.paths.items():
            if (now := view.kind_of(path)) != then:
                yield f"{label(path)} {_change(then or ABSENT, now or ABSENT)}"
        if answers.working_directory not in (None, view.cwd()):
            yield "the working directory changed"
        if answers.templates and answers.templates != self._templates_digest():
            yield "the package has other templates"

    def _variable(self, name: str, then: State | None = None) -> State:
        environ = self._surroundings.environ
        stamp = environ.stamp(name)
        return then if then and stamp and stamp == then.stamp else State(_digest_of_text(environ.get(name)), stamp)

    def _state_at(self, path: str | None, then: State) -> State:
        """By its status if that can tell, else by its content."""
        try:
            if path and then.stamp and then.stamp == _stamp(os.stat(path)):
                return then
        except OSError:
            pass
        try:
            return self._state_of(Disk().content(path) if path else None)
        except RosxmlError:
            return State(UNREADABLE)

    def _state_of(self, content: Content | None) -> State:
        if content is None:
            return State(ABSENT)
        is_settled = max(content.status.st_mtime_ns, content.status.st_ctime_ns) < self._settled_before
        return State(digest_of(content.data), _stamp(content.status) if is_settled else None)

    def _with_original(self, path: str, state: State, known: str | None = None) -> State:
        if state.digest in (ABSENT, UNREADABLE):
            return state
        original = known if known and os.path.exists(known) else self._surroundings.original_of(path)
        return state._replace(original=original)

    def _templates_digest(self) -> str:
        return _digest_of_text("\0".join(self._templates))


def _stamp(status: os.stat_result) -> str:
    """The change time is in it because no program can set that back."""
    return f"{status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def _digest_of_text(text: str | None) -> str:
    return ABSENT if text is None else digest_of(text.encode("utf-8", "surrogatepass"))


def _change(then: str, now: str) -> str:
    return "was added" if then == ABSENT else "was removed" if now == ABSENT else "changed"
