"""Names behind a dot."""

from typing import Any

from colcon_rosxml.core.diagnostics import UndefinedNameError, did_you_mean
from colcon_rosxml.xacro.run.scope import Scope


class Namespace:
    """What an expression sees of ``math``, ``python``, ``xacro`` or an include's ``ns``."""

    # The double underscores keep expressions away from the engine.
    __slots__ = ("__names__",)

    def __init__(self, names: dict[str, Any]) -> None:
        self.__names__ = names

    def __contains__(self, name: str) -> bool:
        names = self.__names__
        return names.owner(name) is not None if isinstance(names, Scope) else name in names

    def __getitem__(self, name: str) -> Any:
        try:
            if not name.startswith("__"):
                return self.__names__[name]
        except KeyError:
            pass
        raise UndefinedNameError("name", name, hint=did_you_mean(name, self.__names__))

    def __getattr__(self, name: str) -> Any:
        names = self.__names__
        if name in ("get", "items", "keys", "values") and name not in self:
            # xacro's namespaces are dictionaries of their own names.
            own = names.own_names() if isinstance(names, Scope) else names
            return getattr({key: names[key] for key in own if key[0] not in "_*"}, name)
        return self[name]

    def __repr__(self) -> str:
        return "<namespace>"
