"""``launch.logging``. What the code logs counts as printed."""

import logging
import sys
from typing import Any

from colcon_rosxml.launch.ros2.python.api.base.context import LaunchContext

__all__ = ["get_logger", "launch_config"]


class _Logger(logging.Logger):
    def warn(self, msg: object, *args: object, **kwargs: Any) -> None:
        self.warning(msg, *args, **kwargs)


class _LaunchConfig:
    level = logging.INFO

    def __getattr__(self, name: str) -> Any:
        if name != "log_dir":
            raise AttributeError(f"launch_config has no '{name}' in rosxml")
        return LaunchContext.session.engine.call("log_dir")


launch_config = _LaunchConfig()


def get_logger(name: str | None = None) -> logging.Logger:
    logger, handler = _Logger(name or "launch", launch_config.level), logging.StreamHandler(sys.stderr)
    handler.setFormatter(logging.Formatter("[%(levelname)s] [%(name)s]: %(message)s"))
    logger.addHandler(handler)
    return logger
