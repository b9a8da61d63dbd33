"""``launch.events.process``."""

from collections.abc import Callable
from typing import Any

from colcon_rosxml.launch.ros2.python.api.events.general import Event

__all__ = [
    "ProcessExited",
    "ProcessIO",
    "ProcessStarted",
    "ProcessStderr",
    "ProcessStdin",
    "ProcessStdout",
    "ProcessTargetedEvent",
    "RunningProcessEvent",
    "ShutdownProcess",
    "SignalProcess",
    "matches_executable",
    "matches_name",
    "matches_pid",
]


class RunningProcessEvent(Event):
    def __init_subclass__(cls) -> None:
        if "name" not in vars(cls):
            cls.name = f"launch.events.process.{cls.__name__}"

    def __init__(self, *, action: Any, name: str, **details: Any) -> None:
        self.action = self.execute_process_action = action
        self.process_name = name
        vars(self).update(details)


class ProcessStarted(RunningProcessEvent):
    pass


class ProcessExited(RunningProcessEvent):
    returncode = 0


class ProcessIO(RunningProcessEvent):
    pass


class ProcessStdin(ProcessIO):
    pass


class ProcessStdout(ProcessIO):
    pass


class ProcessStderr(ProcessIO):
    pass


class ProcessTargetedEvent(Event):
    def __init__(self, *, process_matcher: Any) -> None:
        self.process_matcher = process_matcher


class ShutdownProcess(ProcessTargetedEvent):
    name = "launch.events.process.ShutdownProcess"


class SignalProcess(ProcessTargetedEvent):
    name = "launch.events.process.SignalProcess"

    def __init__(self, *, signal_number: Any, process_matcher: Any) -> None:
        super().__init__(process_matcher=process_matcher)
        self.signal, self.signal_name = signal_number, getattr(signal_number, "name", signal_number)


def matches_pid(pid: int) -> Callable[[Any], bool]:
    return lambda action: bool(action.process_details and action.process_details["pid"] == pid)


def matches_name(name: str) -> Callable[[Any], bool]:
    return lambda action: bool(action.process_details and action.process_details["name"] == name)


def matches_executable(executable: str) -> Callable[[Any], bool]:
    return lambda action: bool(action.process_details and action.process_details["cmd"][0].endswith(executable))
