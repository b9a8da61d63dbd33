"""Has Graphviz turn DOT into SVG."""

import subprocess

from rospack_compat.errors import RospackError


def svg_of_dot(source: str) -> str:
    """Return the picture. Raises RospackError if Graphviz is missing or fails."""
    try:
        dot = subprocess.run(["dot", "-Tsvg"], input=source.encode("utf-8", "replace"), capture_output=True)
    except FileNotFoundError:
        hint = "install it (apt install graphviz), or choose --format mermaid"
        raise RospackError("SVG needs Graphviz, whose dot is not on PATH", hint=hint) from None
    if dot.returncode:
        raise RospackError(f"Graphviz failed: {dot.stderr.decode(errors='replace').strip()}")
    return dot.stdout.decode()
