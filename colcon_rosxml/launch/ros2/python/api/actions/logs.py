"""The actions that print a message at launch time."""

from typing import Any

from colcon_rosxml.launch.ros2.python.api.base.entities import TagAction

__all__ = ["Log", "LogDebug", "LogError", "LogInfo", "LogWarning"]


class LogInfo(TagAction):
    _tag, _self_contained = "log", True

    def __init__(self, *, msg: Any, **options: Any) -> None:
        super().__init__({"message": msg}, **options)
        self.msg = self._attributes["message"]


class LogDebug(LogInfo):
    _tag = "log_debug"


class LogWarning(LogInfo):
    _tag = "log_warning"


class LogError(LogInfo):
    _tag = "log_error"


class Log(TagAction):
    _tag, _self_contained = "log", True

    def __init__(self, *, msg: Any, level: Any, **options: Any) -> None:
        super().__init__({"message": msg, "level": level}, **options)
        self.msg = self._attributes["message"]
