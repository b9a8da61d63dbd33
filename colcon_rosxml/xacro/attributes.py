"""The attributes of an element of the result, compiled to the markup that they will be written as."""

from colcon_rosxml.core.markup import escape
from colcon_rosxml.xacro.scope import Scope, Text
from colcon_rosxml.xacro.text import LARGE, Texts

Written = tuple[tuple[str, str], ...]


class Attributes:
    """They are evaluated in the order written and put out in the alphabet's, as in xacro."""

    __slots__ = ("holes", "pattern")

    def __init__(self, written: Written, texts: Texts) -> None:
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
        pattern = "".join(map(pieces.__getitem__, sorted(pieces)))
        self.pattern = pattern if self.holes else pattern.format()
        """The markup itself if there are no holes, and else its format string."""

    def markup(self, scope: Scope) -> str:
        if not self.holes:
            return self.pattern
        markup = self.pattern.format(*[escape(str(hole(scope))) for hole in self.holes])
        if len(markup) > LARGE:
            scope.expansion.spend_memory(len(markup))
        return markup


class AttributeLists(dict[Written, Attributes]):
    """Compiled attributes by what is written. Robots repeat the same few many times."""

    def __init__(self, texts: Texts) -> None:
        self.texts = texts

    def __missing__(self, written: Written) -> Attributes:
        attributes = self[written] = Attributes(written, self.texts)
        return attributes
