"""The parts of one expansion."""

from __future__ import annotations

from typing import TYPE_CHECKING

from colcon_rosxml.core.diagnostics import RosxmlError
from colcon_rosxml.core.inputs import Inputs
from colcon_rosxml.xacro.document import Content, Element
from colcon_rosxml.xacro.run.arguments import ArgumentValues
from colcon_rosxml.xacro.run.budget import Budget
from colcon_rosxml.xacro.run.files import Files, Parse
from colcon_rosxml.xacro.run.messages import Messages, OnWarning
from colcon_rosxml.xacro.run.output import CommentRemoval
from colcon_rosxml.xacro.run.position import Position
from colcon_rosxml.xacro.run.settings import Settings

if TYPE_CHECKING:
    from colcon_rosxml.xacro.run.observer import Observer
    from colcon_rosxml.xacro.run.recovery import Recovery


class Expansion:
    """One run of a template. Nodes change nothing but this and their scopes, so threads can share them."""

    def __init__(
        self,
        path: str,
        content: bytes | str | None,
        inputs: Inputs,
        settings: Settings,
        parse: Parse,
        on_warning: OnWarning | None = None,
        observer: Observer | None = None,
        recovery: Recovery | None = None,
    ) -> None:
        self.inputs, self.settings, self.observer, self.recovery = inputs, settings, observer, recovery
        self.budget = Budget()
        self.files = Files(path if settings.starts_beside_file else "", inputs, settings.root_dir, parse, self.budget)
        self.source = self.files.load(path, content)
        self.is_launch = self.source.root.name == "launch"
        self.arguments = ArgumentValues(settings.args, settings.objects)
        self.position = Position(self.source.root, self.budget)
        self.messages = Messages(self.position, self.budget, on_warning)
        self.comments = CommentRemoval()
        self.content: list[Content] = []
        """What the root element holds so far."""
        self.hoisted: set[object] = set()
        """The definitions that the legacy order has made before anything ran."""
        if observer:
            observer.begin(self.position, self.arguments, self.files)

    def finished(self, element: Element) -> Content:
        """What to keep of an element that is the latest of very many."""
        layout = self.settings.layout
        return layout.finished(element) if layout and not self.is_launch else element

    def carries_on_past(self, error: RosxmlError) -> bool:
        """Whether an error has been noted, and need not be raised."""
        return self.recovery is not None and self.recovery.keep(self.position.blamed(error))
