"""The install rules of a setup.py, and of the setup.cfg beside it."""

import ast
import configparser
import contextlib
from collections.abc import Iterator

from colcon_rosxml.workspace.install_rules.copies import ANY_DATA, ANYTHING, BUILT, UNKNOWN, Copy, InstallRules, tidy
from colcon_rosxml.workspace.install_rules.python_text import PythonText, argument, called_name, parse_python

SCRIPT = "setup.py"
_DECLARE_FILES = ("[options", "[project", "[tool.poetry", "[tool.setuptools")


def read_setup(text: str, settings: str, project: str) -> InstallRules:
    """Return the rules of a setup.py. ``settings`` is the text of setup.cfg, and ``project`` that of pyproject.toml."""
    if not any(line.startswith(_DECLARE_FILES) for line in f"{settings}\n{project}".split("\n")):
        with contextlib.suppress(SyntaxError, RecursionError, configparser.Error):
            return _Reader(text, settings).rules()
    return InstallRules(SCRIPT, (ANYTHING,))


class _Reader:
    def __init__(self, text: str, settings: str) -> None:
        self._code, self._settings = PythonText(parse_python(text)), configparser.RawConfigParser()
        self._settings.read_string(settings)

    def rules(self) -> InstallRules:
        calls = [call for name, call in self._code.calls if name == "setup"]
        is_plain = len(calls) == 1 and all(it.arg not in (None, "cmdclass", "options") for it in calls[0].keywords)
        if not is_plain:
            return InstallRules(SCRIPT, (ANYTHING,))
        folder = self._script_folder()
        programs = tuple(self._console_scripts(argument(calls[0], "entry_points")))
        scripts = [tidy(it) for it in self._file_patterns(argument(calls[0], "scripts"))]
        copies = (
            *self._data_files(argument(calls[0], "data_files")),
            *(Copy(source, folder, is_program=True) for source in (*scripts, *(f"{BUILT}/{it}" for it in programs))),
        )
        modules = (call for name, call in self._code.calls if name == "generate_parameter_module")
        declared = tuple(tidy(self._code.text(argument(call, "yaml_file", 1))) for call in modules)
        return InstallRules(SCRIPT, copies, programs, framework="ament", parameter_files=declared)

    def _script_folder(self) -> str:
        written = (self._settings.get("install", it, fallback="") for it in ("install_scripts", "install-scripts"))
        if not (folder := next(filter(None, written), None)):
            return "bin"
        return tidy(folder.removeprefix("$base/")) if folder.startswith("$base/") else UNKNOWN

    def _items(self, node: ast.expr | None) -> Iterator[ast.expr]:
        """Yield the items of a list. A part that is not written out comes as one item."""
        if isinstance(node, ast.Name) and self._code.reads[node.id] > 1:
            yield node  # it may be changed where it is read
        elif isinstance(value := self._code.value(node), ast.List | ast.Tuple):
            for item in value.elts:
                yield from self._items(item.value) if isinstance(item, ast.Starred) else [item]
        elif isinstance(value, ast.BinOp) and isinstance(value.op, ast.Add):
            yield from (*self._items(value.left), *self._items(value.right))
        elif value:
            yield value

    def _data_files(self, node: ast.expr | None) -> Iterator[Copy]:
        for item in self._items(node):
            match item:
                case ast.Tuple(elts=[folder, files]) | ast.List(elts=[folder, files]):
                    destination = self._code.text(folder)
                    destination = UNKNOWN if destination.startswith("/") else tidy(destination)
                    yield from (Copy(tidy(it), destination, is_program=True) for it in self._file_patterns(files))
                case _:
                    yield self._unknown_data_files()

    def _unknown_data_files(self) -> Copy:
        texts = (node.value for node in self._code.nodes if isinstance(node, ast.Constant))
        names_lib = any(isinstance(text, str) and text.partition("/")[0] == "lib" for text in texts)
        return ANYTHING if names_lib else ANY_DATA

    def _file_patterns(self, node: ast.expr | None) -> Iterator[str]:
        for item in self._items(node):
            if isinstance(item, ast.Call) and called_name(item) == "glob" and self._is_plain_glob(item):
                pattern = self._code.text(item.args[0])
                yield pattern.replace("**", UNKNOWN if item.keywords else "*")
            else:
                yield self._code.text(item)

    def _is_plain_glob(self, call: ast.Call) -> bool:
        """Return whether this is glob.glob. The method of a path has the same name, but starts in another folder."""
        return len(call.args) == 1 and ast.unparse(call.func) in ("glob", "glob.glob")

    def _console_scripts(self, node: ast.expr | None) -> Iterator[str]:
        groups = self._code.value(node)
        if not isinstance(groups, ast.Dict) or (isinstance(node, ast.Name) and self._code.reads[node.id] > 1):
            yield from [UNKNOWN] if node else []
            return
        for key, entries in zip(groups.keys, groups.values, strict=True):
            if self._code.text(key) in ("console_scripts", "gui_scripts", UNKNOWN):
                for item in self._items(entries):
                    lines = self._code.text(item).splitlines()
                    yield from (line.partition("=")[0].strip() for line in lines if line.strip())
