"""Ends a build with one line about all that we generate and check."""

import sys
from typing import Any

from colcon_core.event_handler import EventHandlerExtensionPoint
from colcon_core.event_reactor import EventReactorShutdown
from colcon_core.plugin_system import satisfies_version

from colcon_rosxml.plugin import BUILD_ATTRIBUTE


class SummaryEventHandler(EventHandlerExtensionPoint):  # type: ignore[misc]
    """Output a line about generated files, robots that need arguments, and warnings."""

    PRIORITY = 40  # after colcon's own summary

    def __init__(self) -> None:
        super().__init__()
        satisfies_version(EventHandlerExtensionPoint.EXTENSION_POINT_VERSION, "^1.0")

    def __call__(self, event: tuple[Any, Any]) -> None:
        if isinstance(event[0], EventReactorShutdown) and (build := getattr(self.context.args, BUILD_ATTRIBUTE, None)):
            from colcon_rosxml.step.status import closing_line

            if line := closing_line(build):
                print(line.encode(sys.stdout.encoding, "backslashreplace").decode(sys.stdout.encoding), flush=True)
