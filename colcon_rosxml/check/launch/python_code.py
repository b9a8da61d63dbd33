"""What stops Python itself in a launch file. The file is read, and not run."""

import ast
import builtins
import re
import sys
from collections.abc import Iterator

from colcon_rosxml.check import hooks
from colcon_rosxml.check.examine.failures import BROKEN_FILE
from colcon_rosxml.check.subjects import CheckedFile
from colcon_rosxml.core.diagnostics import Diagnostic, Place, did_you_mean
from colcon_rosxml.workspace.facts.python import LaunchCode, code_of

_ENTRY = "generate_launch_description"


@hooks.file
def check_file(file: CheckedFile) -> Iterator[Diagnostic]:
    if file.kind != "python-launch":
        return
    try:
        code = code_of(file.text)
    except SyntaxError as error:
        # From Python 3.12 on, an f-string may hold more than this Python can read.
        if sys.version_info >= (3, 12) or not re.search(r"""f-string|\bf["']""", f"{error.msg} {error.text}"):
            yield BROKEN_FILE.at(Place(file.path, error.lineno or 1), f"not valid Python: {error.msg}")
        return
    if code.bindings["*"] or any(code.reads[name] for name in ("exec", "globals", "locals")):
        return
    yield from _undefined_names(code, file.path)
    if not code.bindings[_ENTRY] and code.reads["LaunchDescription"] and not code.bindings["generate_test_description"]:
        hint = did_you_mean(_ENTRY, code.bindings) and f"rename the function to {_ENTRY}"
        if hint or not code.reads["LaunchService"]:
            message = f"there is no function {_ENTRY}(), so launch cannot load the file"
            yield BROKEN_FILE.at(Place(file.path, 1), message, hint, severity="warning")


def _undefined_names(code: LaunchCode, path: str) -> Iterator[Diagnostic]:
    """Yield a finding for each name that nothing binds. It is a warning, since the line may never run."""
    names = {it for it in code.reads if not (code.bindings[it] or hasattr(builtins, it) or it.startswith("__"))}
    functions = (it for it in code.nodes if isinstance(it, ast.FunctionDef) and it.name != _ENTRY) if names else ()
    unused = {node for it in functions if not code.reads[it.name] for node in ast.walk(it)}
    uses = sorted((it.lineno, it.id) for it in set(code.nodes) - unused if isinstance(it, ast.Name) and it.id in names)
    for line, name in uses:
        if name in names:
            names.remove(name)
            hint = did_you_mean(name, +code.bindings) or "import it, or give it a value"
            message = f"the name '{name}' is not defined, so launch stops when it gets here"
            yield BROKEN_FILE.at(Place(path, line), message, hint, severity="warning")
