import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from templates import XML_SAVED_AS, inside, robot

from colcon_rosxml import RosxmlError, xacro


def test_layout():
    text = "<!-- top -->" + robot(
        '<b z="1" a="&amp;&quot;">t</b><c><!-- n --><d/></c><?pi x?>', ' xacro:targetNamespace="u"'
    )
    assert xacro.expand(text=text).xml == (
        '<?xml version="1.0" ?>\n<!-- top -->\n<robot xmlns="u">\n  <b a="&amp;&quot;" z="1">t</b>\n'
        "  <c>\n    <!-- n -->\n    <d/>\n  </c>\n  <?pi x?>\n</robot>\n"
    )


def test_cdata_is_not_evaluated(expand):
    assert (
        expand("<!-- <![CDATA[ --><a>${1}<![CDATA[${x} <é>]]></a>")
        == "<!-- <![CDATA[ --><a>1<![CDATA[${x} <é>]]>  </a>"
    )


def test_comments_directly_above_a_directive_go_with_it(expand):
    body = '<!--kept-->\n\n<!--a-->\n<!--b-->\n<xacro:property name="p" value="1"/><!--also kept--><e/>'
    assert expand(body) == "<!--kept--><!--also kept--><e/>"


def test_the_fence_protects_a_comment_that_a_directive_made_until_it_is_moved(expand):
    made = '<xacro:if value="1"><!--made--></xacro:if>'
    macros = '<xacro:macro name="still"/><xacro:macro name="moving"><a/><xacro:if value="0"/><a/></xacro:macro>'
    assert expand(f"{macros}<e/>{made}<xacro:still/>") == "<e/><!--made-->"
    assert expand(f"{macros}<e/>{made}<xacro:moving/>") == "<e/><a/><a/>"


def test_comments_are_evaluated_on_request_until_the_next_tag(expand):
    assert (
        expand("<!--${1}--><!-- xacro:eval-comments --><!--${2}--><e/><!--${3}-->")
        == "<!--${1}--><!--2--><e/><!--${3}-->"
    )


def test_without_comments_the_result_is_one_yaml_string(expand):
    assert expand("<link><!-- ballast: 2 --><a/></link>", comments=False) == "<link><a/></link>"
    assert isinstance(yaml.safe_load(expand.result.xml), str)


@pytest.mark.parametrize("save", XML_SAVED_AS.values(), ids=XML_SAVED_AS)
def test_however_a_template_is_saved(write, save):
    part, main = robot('\n<link name="Größe"/>\n'), robot('\n<xacro:include filename="pièce jointe.xacro"/>')
    folder = write({"main.xacro": save(main), "pièce jointe.xacro": save(part)})
    assert inside(xacro.expand(folder / "main.xacro").xml) == '<link name="Größe"/>'


@given(st.text(st.characters(exclude_characters="$\t\n\r")))
def test_any_argument_stays_text_or_is_refused(text):
    try:
        xml = xacro.expand(text=robot('<v a="$(arg x)">[$(arg x)]</v>'), args={"x": text}).xml
    except RosxmlError as error:
        assert "XML cannot hold" in error.message
    else:
        [element] = etree.fromstring(xml.encode())
        assert (element.get("a"), element.text) == (text, f"[{text}]")
