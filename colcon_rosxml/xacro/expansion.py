"""Running a template."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from colcon_rosxml.core.diagnostics import RosxmlError, UndefinedNameError, out_of_memory
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.xacro.compile.compiler import Compiler
from colcon_rosxml.xacro.directives.root import expand_root
from colcon_rosxml.xacro.document import Document, Element, around_root
from colcon_rosxml.xacro.library import Library
from colcon_rosxml.xacro.predefined.symbols import predefined_names
from colcon_rosxml.xacro.run.arguments import MissingArgumentError
from colcon_rosxml.xacro.run.messages import OnWarning
from colcon_rosxml.xacro.run.position import too_deep
from colcon_rosxml.xacro.run.scope import Properties, Scope
from colcon_rosxml.xacro.run.settings import Settings
from colcon_rosxml.xacro.run.state import Expansion

if TYPE_CHECKING:
    from colcon_rosxml.xacro.run.observer import Observer
    from colcon_rosxml.xacro.run.recovery import Recovery

__all__ = ["MissingArgumentError", "OldTemplateError", "Settings", "expand", "run_template"]

_TRY_LEGACY = (
    "the file expands by the rules of xacro before ROS Jade, where a definition may follow its use and a tag "
    "needs no prefix: pass --legacy, or set 'legacy: true' in rosxml.yaml"
)


class OldTemplateError(RosxmlError):
    """The template fails, but would expand with ``--legacy``."""


def expand(
    path: str,
    inputs: Inputs,
    library: Library,
    settings: Settings,
    *,
    content: bytes | str | None = None,
    observer: Observer | None = None,
    on_warning: OnWarning | None = None,
) -> Document:
    """Expand the template at ``path``, or ``content`` as if it stood there. An error says if ``--legacy`` helps."""
    try:
        return run_template(path, inputs, library, settings, content=content, observer=observer, on_warning=on_warning)
    except UndefinedNameError as error:
        if settings.legacy:
            raise
        try:
            run_template(path, inputs, library, settings._replace(legacy=True, unprefixed=True), content=content)
        except RosxmlError:
            raise error from None
        outdated = OldTemplateError(
            error.message, error.place, hint=_TRY_LEGACY, notes=error.notes, related=error.related
        )
        outdated.chain = error.chain
        raise outdated from None


def run_template(
    path: str,
    inputs: Inputs,
    library: Library,
    settings: Settings,
    *,
    content: bytes | str | None = None,
    observer: Observer | None = None,
    on_warning: OnWarning | None = None,
    recovery: Recovery | None = None,
    make_root: Callable[[Scope, Compiler], Element] = expand_root,
) -> Document:
    """Run a template once. With ``recovery``, errors are noted there, and leave a ``Gap`` in the document."""
    expansion = Expansion(path, content, inputs, settings, library.source, on_warning, observer, recovery)
    compiler = library.compiler(settings)
    properties = Properties(expansion, compiler.texts, predefined_names(expansion, library.yaml))
    try:
        root = make_root(properties.top, compiler)
    except RosxmlError as error:
        raise expansion.position.blamed(error) from None
    except RecursionError:
        raise expansion.position.blamed(too_deep()) from None
    except MemoryError:
        expansion.content.clear()
        raise out_of_memory(expansion.source.xml.path) from None
    properties.dismantle()
    before, after = around_root(expansion.source)
    messages = expansion.messages
    return Document(before, root, after, tuple(messages.all), tuple(messages.of_template), expansion.arguments.used)
