"""``<xacro:insert_block>``."""

from colcon_rosxml.core.diagnostics import UndefinedNameError, did_you_mean
from colcon_rosxml.xacro.document import Content, Element, attribute_markup
from colcon_rosxml.xacro.nodes import Node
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
            if isinstance(block, Tag):
                action = f"in block '{self.name}', inserted at"
                scope.expansion.descend(action, block.body.run, scope, Output(block, out.nodes))
            elif isinstance(block, Element):
                out.nodes += _children_again(block, scope)
        elif (owner := scope.owner(f"*{self.name}")) is not None:
            out.nodes.append(_evaluated_again(owner[f"*{self.name}"], scope))
        else:
            blocks = [name.lstrip("*") for name in scope.visible_names() if name.startswith("*")]
            raise UndefinedNameError(f"the block '{self.name}' is not defined", hint=did_you_mean(self.name, blocks))


def _evaluated_again(content: Content, scope: Scope) -> Content:
    """xacro evaluates a macro's block a second time as it inserts it, so ``$${x}`` there is the macro's ``x``."""
    expansion = scope.expansion
    texts = expansion.library.texts
    if isinstance(content, str):
        expansion.spend_memory(len(content))
        return str(texts[content](scope)) if "$" in content else content
    if not isinstance(content, Element):
        expansion.spend_memory(len(content[0]))
        return content
    markup = content.markup
    expansion.steps += 2
    expansion.spend_memory(len(markup))
    if "$" in markup:
        markup = attribute_markup({name: str(texts[value](scope)) for name, value in content.attributes.items()})
    children = _children_again(content, scope)
    if markup is content.markup and children == list(content.children):
        return content
    return Element(content.name, markup, children, content.tag, content.trail)


def _children_again(block: Element, scope: Scope) -> list[Content]:
    return [_evaluated_again(child, scope) for child in scope.expansion.comments.with_fence(block.children)]
