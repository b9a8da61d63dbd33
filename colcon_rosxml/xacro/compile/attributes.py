"""The attributes of an element of the result, compiled to the markup that they will be written as."""

from colcon_rosxml.core import limits
from colcon_rosxml.core.markup import escape
from colcon_rosxml.xacro.compile.text import LARGE, Texts
from colcon_rosxml.xacro.document import attribute_markup
from colcon_rosxml.xacro.run.scope import Scope, Text

Pairs = tuple[tuple[str, str], ...]


class CompiledAttributes:
    """They are evaluated in the order written and put out in the alphabet's, as in xacro."""

    __slots__ = ("are_as_written", "cost", "holes", "pattern", "written")

    def __init__(self, written: Pairs, texts: Texts) -> None:
        self.written = dict(written)
        self.are_as_written = "{" not in "".join(self.written)
        """Not if lxml has put a URI in place of a prefix."""
        self.holes: list[Text] = []
        pieces = {}
        for name, value in written:
            if ":" in name and (name.startswith("xacro:") or name == "xmlns:xacro"):
                continue
            if "$" in value:
                pieces[name] = f' {name}="{{{len(self.holes)}}}"'
                self.holes.append(texts[value])
            else:
                pieces[name] = f' {name}="{escape(value).replace("{", "{{").replace("}", "}}")}"'
        pattern = "".join(map(pieces.__getitem__, sorted(pieces)) if len(pieces) > 1 else pieces.values())
        self.pattern = pattern.format() if self.are_as_written and not self.holes else pattern
        """The markup itself if there are no holes, and else its format string."""
        self.cost = 1 + len(self.holes) + len(pattern) // limits.BYTES_PER_STEP

    @property
    def unevaluated(self) -> str:
        """The markup with each value as it is written."""
        return attribute_markup(self.written)

    def markup(self, scope: Scope) -> str:
        if not self.holes:
            return self.pattern
        values = []
        for hole in self.holes:  # for so few, faster than a comprehension
            values.append(escape(str(hole(scope))))
        markup = self.pattern.format(*values)
        if len(markup) > LARGE:
            scope.expansion.budget.spend_memory(len(markup))
        return markup


class AttributeLists(dict[Pairs, CompiledAttributes]):
    """Compiled attributes by what is written. Robots repeat the same few many times."""

    def __init__(self, texts: Texts) -> None:
        self.texts = texts

    def __missing__(self, written: Pairs) -> CompiledAttributes:
        attributes = self[written] = CompiledAttributes(written, self.texts)
        return attributes
