"""``<xacro:insert_block>``."""

from colcon_rosxml.core.diagnostics import UndefinedNameError, did_you_mean
from colcon_rosxml.xacro.compile.compiler import Compiler
from colcon_rosxml.xacro.compile.nodes import Node
from colcon_rosxml.xacro.compile.text import Texts
from colcon_rosxml.xacro.directives.base import Container
from colcon_rosxml.xacro.document import Content, Element, Gap, Written, attribute_markup
from colcon_rosxml.xacro.run.output import Output
from colcon_rosxml.xacro.run.scope import Scope
from colcon_rosxml.xacro.source import Tag


class InsertBlock(Node):
    """Inserts a property's block, which is still a template, or a macro's, which was expanded at the call."""

    __slots__ = ("name", "texts")

    def __init__(self, tag: Tag, compiler: Compiler) -> None:
        self.tag = tag
        self.name = tag.required("name")
        self.texts = compiler.texts

    def run(self, scope: Scope, out: Output) -> None:
        # As in xacro, any **block in sight hides a nearer *block of the same name.
        if (owner := scope.owner(f"**{self.name}")) is not None:
            block = owner.get(f"**{self.name}")
            if isinstance(block, Container):
                action = f"in block '{self.name}', inserted at"
                scope.expansion.position.descend(action, block.body.run, scope, Output(block.tag, out.nodes))
            elif isinstance(block, Element):
                out.nodes += _element_again(block, scope, self.texts).children
        elif (owner := scope.owner(f"*{self.name}")) is not None:
            out.nodes.append(_element_again(owner[f"*{self.name}"], scope, self.texts))
        else:
            blocks = [name.lstrip("*") for name in scope.visible_names() if name.startswith("*")]
            raise UndefinedNameError("block", self.name, hint=did_you_mean(self.name, blocks))


def _element_again(element: Element, scope: Scope, texts: Texts) -> Element:
    """xacro evaluates a macro's block a second time as it inserts it, so ``$${x}`` there is the macro's ``x``."""
    expansion, markup = scope.expansion, element.markup
    expansion.budget.steps += 2
    expansion.budget.spend_memory(len(markup))
    if "$" in markup:
        markup = attribute_markup({name: str(texts[value](scope)) for name, value in element.attributes.items()})
    children = [_again(child, scope, texts) for child in expansion.comments.with_fence(element.children)]
    if markup is element.markup and children == list(element.children):
        return element
    return Element(element.name, markup, children, element.tag, element.caller)


def _again(content: Content, scope: Scope, texts: Texts) -> Content:
    if isinstance(content, Element):
        return _element_again(content, scope, texts)
    if isinstance(content, Gap | Written):
        return content
    scope.expansion.budget.spend_memory(len(content if isinstance(content, str) else content[0]))
    return str(texts[content](scope)) if isinstance(content, str) and "$" in content else content
