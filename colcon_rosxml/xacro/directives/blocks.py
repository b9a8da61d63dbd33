"""``<xacro:insert_block>``."""

from colcon_rosxml.core.diagnostics import UndefinedNameError, did_you_mean
from colcon_rosxml.xacro.document import Content, Element, attribute_markup
from colcon_rosxml.xacro.nodes import Container, Node
from colcon_rosxml.xacro.output import Output
from colcon_rosxml.xacro.scope import Scope
from colcon_rosxml.xacro.source import Tag


class InsertBlock(Node):
    """Inserts a property's block, which is still a template, or a macro's, which was expanded at the call."""

    __slots__ = ("name",)

    def __init__(self, tag: Tag) -> None:
        self.tag = tag
        self.name = tag.required("name")

    def run(self, scope: Scope, out: Output) -> None:
        # As in xacro, any **block in sight hides a nearer *block of the same name.
        if (owner := scope.owner(f"**{self.name}")) is not None:
            block = owner.get(f"**{self.name}")
            if isinstance(block, Container):
                action = f"in block '{self.name}', inserted at"
                scope.expansion.descend(action, block.body.run, scope, Output(block.tag, out.nodes))
            elif isinstance(block, Element):
                out.nodes += _element_again(block, scope).children
        elif (owner := scope.owner(f"*{self.name}")) is not None:
            out.nodes.append(_element_again(owner[f"*{self.name}"], scope))
        else:
            blocks = [name.lstrip("*") for name in scope.visible_names() if name.startswith("*")]
            raise UndefinedNameError("block", self.name, hint=did_you_mean(self.name, blocks))


def _element_again(element: Element, scope: Scope) -> Element:
    """xacro evaluates a macro's block a second time as it inserts it, so ``$${x}`` there is the macro's ``x``."""
    expansion, markup = scope.expansion, element.markup
    expansion.steps += 2
    expansion.spend_memory(len(markup))
    if "$" in markup:
        texts = expansion.library.texts
        markup = attribute_markup({name: str(texts[value](scope)) for name, value in element.attributes.items()})
    children = [_again(child, scope) for child in expansion.comments.with_fence(element.children)]
    if markup is element.markup and children == list(element.children):
        return element
    return Element(element.name, markup, children, element.tag, element.trail)


def _again(content: Content, scope: Scope) -> Content:
    if isinstance(content, Element):
        return _element_again(content, scope)
    scope.expansion.spend_memory(len(content if isinstance(content, str) else content[0]))
    return (
        str(scope.expansion.library.texts[content](scope)) if isinstance(content, str) and "$" in content else content
    )
