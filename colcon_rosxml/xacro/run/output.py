"""Where a running node puts what it makes."""

from __future__ import annotations

from collections.abc import Sequence

from colcon_rosxml.xacro.document import Comment, Content
from colcon_rosxml.xacro.run.messages import Messages
from colcon_rosxml.xacro.source import Tag


class Output:
    """The content of one tag. That of a macro, include or condition shares the list of the element around it."""

    __slots__ = ("added", "nodes", "start", "tag")

    def __init__(self, tag: Tag, nodes: list[Content]) -> None:
        self.tag = tag
        self.nodes = nodes
        self.start = len(nodes)
        self.added: dict[str, str] | None = None
        """Attributes that directives gave to the tag."""

    def add_attribute(self, name: str, value: str) -> None:
        self.added = {**(self.added or {}), name: value}

    def lift_namespaces(self, inner: Output, messages: Messages) -> None:
        """Take over the prefixes of a macro or an included root, whose own tag is about to vanish."""
        for name, uri in {**inner.tag.namespaces, **(inner.added or {})}.items():
            if name.startswith("xmlns:"):
                known = (self.added or {}).get(name) or self.tag.attributes.get(name)
                if known is None:
                    self.add_attribute(name, uri)
                elif known != uri:
                    messages.warn(f"{name} is declared as both '{known}' and '{uri}'; the first is kept")


class CommentRemoval:
    """A comment directly above a directive describes that directive, and goes with it.

    xacro decides this on what it has already put out. To protect the comments that a directive has produced it
    leaves a fence behind that directive; having only one fence, it takes it from where it stood before.
    """

    __slots__ = ("_fence", "_fenced", "turn")

    def __init__(self) -> None:
        self._fenced: list[Content] | None = None
        self._fence = 0
        self.turn = 0
        """Counts the times that the fence was taken."""

    def remove_above(self, tag: Tag, out: Output, position: int) -> int | None:
        """Remove the comments that end at ``position``. Returns the turn for :meth:`fence`, if ``tag`` gets one."""
        nodes = out.nodes
        stop = self._fence if self._fenced is nodes and out.start < self._fence <= position else None
        while position > out.start:
            previous = nodes[position - 1]
            if position != stop and type(previous) is str and previous.count("\n") < 2 and previous.isspace():
                position -= 1
            if type(nodes[position - 1]) is not Comment or position in (stop, out.start):
                if not tag.element.tail and tag.element.getnext() is None:
                    return None
                self._fenced = None
                self.turn += 1
                return self.turn
            position -= 1
            del nodes[position]
            if self._fenced is nodes and self._fence > position:
                self._fence -= 1
        return None

    def fence(self, turn: int | None, out: Output) -> None:
        if turn == self.turn:
            self._fenced, self._fence = out.nodes, len(out.nodes)

    def with_fence(self, nodes: Sequence[Content]) -> Sequence[Content]:
        """A block's content for inserting. xacro copies the fence along with it, as a blank line."""
        return [*nodes[: self._fence], "\n\n", *nodes[self._fence :]] if nodes is self._fenced else nodes

    def remove_and_fence(self, tag: Tag, out: Output, position: int) -> None:
        self.fence(self.remove_above(tag, out, position), out)
