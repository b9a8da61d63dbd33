"""A ROS 1 plan as one launch file."""

import re
from collections import Counter
from collections.abc import Iterator

from colcon_rosxml.core.markup import forbidden_character
from colcon_rosxml.launch.launch_time import LaunchTime
from colcon_rosxml.launch.plan import Directive, Plan, Process, ServerParameter
from colcon_rosxml.launch.writers.elements import FlatTag, as_yaml, element, pair_elements, write_launch

_TYPES = {bool: "bool", int: "int", float: "double", str: "str"}
_FITS_A_BLOCK = r"\S[^\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff]*\S\n?"


def write(plan: Plan) -> str:
    anonymous = _AnonymousNames(plan.launch_time)
    return write_launch(plan.path, anonymous.scoped(list(_elements(plan))), anonymous.attribute)


def _elements(plan: Plan) -> Iterator[FlatTag]:
    waiting: list[ServerParameter] = []

    def flush(stop: int) -> list[FlatTag]:
        flushed, waiting[:stop] = waiting[:stop], []
        return [_parameter(item, item.name, plan.launch_time)._replace(place=item.origin.place) for item in flushed]

    for entry in plan.entries:
        if isinstance(entry, ServerParameter):
            waiting.append(entry)
        elif isinstance(entry, Directive):
            yield from flush(len(waiting))
            yield element(entry.tag, entry.attributes)._replace(place=entry.origin.place)
        elif isinstance(entry, Process):
            # The parameters just before a node that lie under its name read best inside it.
            prefix, start = f"{entry.full_name}/", len(waiting)
            while start and re.match(r"\w", waiting[start - 1].name.removeprefix(prefix)):
                start -= 1
            yield from flush(start)
            own = [_parameter(item, item.name.removeprefix(prefix), plan.launch_time) for item in waiting]
            waiting.clear()
            yield _process(entry, own)
    yield from flush(len(waiting))


def _process(process: Process, parameters: list[FlatTag]) -> FlatTag:
    namespace = None if process.namespace == "/" else process.namespace
    identity = ("name", process.name), ("ns", namespace), ("pkg", process.package), ("type", process.executable)
    remaps = pair_elements("remap", "from", "to", process.remaps)
    children = [*parameters, *remaps, *pair_elements("env", "name", "value", process.env)]
    return element(process.tag, (*identity, *process.options), children)._replace(place=process.origin.place)


def _parameter(parameter: ServerParameter, name: str, launch_time: LaunchTime) -> FlatTag:
    value = parameter.value
    if parameter.source != "value":
        kind = None if parameter.type == "auto" else parameter.type
        return element("param", [("name", name), (parameter.source, value), ("type", kind)])
    if isinstance(value, dict | None):  # <rosparam> would set each key on its own, and take null for no keys
        return element("param", [("name", name), ("value", _inert_yaml(value)), ("type", "yaml")])
    text = str(value).lower() if isinstance(value, bool) else str(value)
    # <param> strips its name and its value, and gives "~" another meaning.
    if type(value) in _TYPES and name == name.strip().lstrip("~") and text == text.strip() and _is_one_line(text):
        return FlatTag("param", {"name": name, "value": text, "type": _TYPES[type(value)]}, [])
    if launch_time.tokens_in(text):
        return FlatTag("rosparam", {"param": name, "subst_value": "true"}, [], _inert_yaml(value))
    if (
        isinstance(value, str)
        and "\n" in value
        and re.fullmatch(_FITS_A_BLOCK, value)
        and not forbidden_character(value)
    ):
        header = "|" if value.endswith("\n") else "|-"
        return FlatTag("rosparam", {"param": name}, [], header + re.sub(r"\n(?=.)", "\n      ", f"\n{value}"))
    return FlatTag("rosparam", {"param": name}, [], as_yaml(value))


def _is_one_line(text: str) -> bool:
    return text.isprintable() and "$(" not in text


def _inert_yaml(value: object) -> str:
    """YAML in which roslaunch finds no substitution."""
    return as_yaml(value).replace("$(", "\\x24(")


class _AnonymousNames:
    """Writes ``$(anon id)`` so that names that were equal stay equal, and no others become so.

    roslaunch remembers an id until the end of the group or file, so one id can stand for several names.
    """

    def __init__(self, launch_time: LaunchTime) -> None:
        self._launch_time = launch_time
        self._ids = {token: held.arguments[0] for token, held in launch_time.held.items()}

    def scoped(self, elements: list[FlatTag]) -> list[FlatTag]:
        """Put a group around each run of elements that needs an id for itself."""
        if not self._ids:
            return elements
        uses = [self._tokens_of(item) for item in elements]
        last = {token: index for index, tokens in enumerate(uses) for token in tokens}
        counts = Counter(token for tokens in uses for token in tokens)
        sharing = Counter(self._ids[token] for token in last)
        scoped: list[FlatTag] = []
        start = 0
        while start < len(elements):
            end = stop = start
            while end <= stop:
                stop = max([stop, *(last[token] for token in uses[end])])
                end += 1
            tokens = list(dict.fromkeys(token for used in uses[start:end] for token in used))
            is_shared = any(sharing[self._ids[token]] > 1 for token in tokens)
            self._keep_apart(tokens)
            run = list(self._introduced(elements[start:end], {token for token in tokens if counts[token] > 1}))
            scoped += [element("group", children=run)] if is_shared else run
            start = end
        return scoped

    def attribute(self, text: str) -> str:
        """roslaunch has no escapes, so a text that holds ``$(`` must come from an expression."""
        tokens = self._launch_time.tokens_in(text)
        if "$(" not in text and all(re.fullmatch(r"[^ $()]+", self._ids[token]) for token in tokens):
            return self._plain(text)
        expression = self._launch_time.spell(text, lambda token: f"anon({self._ids[token]!r})", repr, glue=" + ")
        return "$(eval " + expression.replace("__", "_\\x5f") + ")"

    def _plain(self, text: str) -> str:
        return self._launch_time.spell(text, lambda token: f"$(anon {self._ids[token]})")

    def _tokens_of(self, item: FlatTag) -> list[str]:
        own = self._launch_time.tokens_in(" ".join([item.text, *item.attributes.values()]))
        return own + [token for child in item.children for token in self._tokens_of(child)]

    def _keep_apart(self, tokens: list[str]) -> None:
        taken: set[str] = set()
        for number, token in enumerate(tokens, start=1):
            while self._ids[token] in taken:
                self._ids[token] += f"_{number}"
            taken.add(self._ids[token])

    def _introduced(self, elements: list[FlatTag], repeated: set[str]) -> Iterator[FlatTag]:
        """A name that is first made inside a node ends with it, so an empty group makes it beforehand."""
        for item in elements:
            lasting = item.attributes.get("name", "") if item.tag in ("node", "test", "param") else ""
            repeated.difference_update(self._launch_time.tokens_in(lasting))
            for token in self._tokens_of(item):
                if token in repeated:
                    repeated.remove(token)
                    yield element("group", [("ns", token)])
            yield self._with_plain_text(item)

    def _with_plain_text(self, item: FlatTag) -> FlatTag:
        return item._replace(text=self._plain(item.text), children=list(map(self._with_plain_text, item.children)))
