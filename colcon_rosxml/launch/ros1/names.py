"""ROS 1 graph names."""

import re

is_legal = re.compile(r"(?!.*//)[~/A-Za-z][\w/]*").fullmatch


def join(namespace: str, name: str) -> str:
    """Put a name into a namespace, unless it is global or private."""
    if name.startswith(("/", "~")) or not namespace:
        return name
    return namespace + name if namespace.endswith("/") or namespace == "~" else f"{namespace}/{name}"


def as_namespace(name: str) -> str:
    """With a slash at both ends."""
    name = name if name.startswith("/") else f"/{name}"
    return name if name.endswith("/") else f"{name}/"


def tidy(name: str) -> str:
    """Without doubled and final slashes."""
    return "/" * name.startswith("/") + "/".join(filter(None, name.split("/")))
