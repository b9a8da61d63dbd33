import pytest

LOOP = """<xacro:property name="step" value="${1}"/>
<xacro:macro name="rung" params="left"><xacro:if value="${left > 0}">
  <a><b/></a><xacro:rung left="${left - step}"/><xacro:property name="done" value="${outer + left}" scope="global"/>
</xacro:if></xacro:macro>
<xacro:macro name="start" params="outer"><xacro:rung left="$(arg n)"/></xacro:macro>
<xacro:start outer="1"/><last>${done}</last>"""


def macro(params, body, name="m"):
    return f'<xacro:macro name="{name}" params="{params}">{body}</xacro:macro>'


def test_defaults_and_forwarding(expand):
    body = '<xacro:property name="b" value="2"/>' + macro("a:=${b * 5} b:=^ c:=^|3 d:='x y'", "<v>${a}${b}${c}${d}</v>")
    assert expand(body + '<xacro:m/><xacro:m a="0" c="0"/>') == "<v>1023x y</v><v>020x y</v>"


def test_a_macro_sees_the_properties_of_its_caller(expand):
    assert expand(macro("", "<v>${x}</v>") + macro("x", "<xacro:m/>", "outer") + '<xacro:outer x="4"/>') == "<v>4</v>"


def test_a_macro_defined_in_a_macro_is_local(refusal):
    assert "'inner' is not defined" in refusal(macro("", macro("", "", "inner")) + "<xacro:m/><xacro:inner/>").message


def test_blocks_are_taken_in_order(expand):
    body = macro("*one **many", '<xacro:insert_block name="many"/><xacro:insert_block name="one"/>')
    assert expand(body + "<xacro:m><a><b/></a><c><d/><e/></c></xacro:m>") == "<d/><e/><a><b/></a>"


def test_a_block_is_evaluated_again_where_it_is_inserted(expand):
    body = macro("x *b", '<xacro:insert_block name="b"/>') + '<xacro:m x="1"><a v="$${x}">$${x}</a></xacro:m>'
    assert expand(body) == '<a v="1">1</a>'


def test_so_are_the_attributes_of_the_element_that_a_double_star_block_drops(refusal):
    body = macro("**b", '<xacro:insert_block name="b"/>') + '<xacro:m><a v="$${gone}"/></xacro:m>'
    assert "'gone' is not defined" in refusal(body).message


def test_a_condition_that_holds_is_evaluated_twice(expand):
    body = '<xacro:property name="l" value="${[1, 2, 3]}"/><xacro:if value="${l.pop()}"><v>${l}</v></xacro:if>'
    assert expand(body) == "<v>[1]</v>"


def test_the_params_attribute_is_evaluated_even_where_the_default_is_not_needed(refusal):
    assert "'gone' is not defined" in refusal(macro("a:=${gone}", "") + '<xacro:m a="1"/>').message


def test_a_computed_call_element_and_attribute(expand):
    body = macro(
        "n", '<xacro:element xacro:name="e${n}" a="1"><xacro:attribute name="k${n}" value="v"/></xacro:element>'
    )
    assert expand(body + """<xacro:call macro="${'m'}" n="2"/>""") == '<e2 a="1" k2="v"/>'


def test_an_attribute_inside_a_condition_is_lost(expand):
    assert expand('<e><xacro:if value="1"><xacro:attribute name="k" value="v"/></xacro:if></e>') == "<e/>"


def test_namespace_declarations_are_lifted_to_the_element_around_the_call(expand):
    body = '<xacro:macro name="m" xmlns:p="u"><p:x p:y="1"/></xacro:macro><e><xacro:m/></e>'
    assert expand(body) == '<e xmlns:p="u"><p:x p:y="1"/></e>'


def test_a_loop_written_as_recursion_reaches_5000_levels(expand):
    assert expand(LOOP, args={"n": 5000}) == "<a><b/></a>" * 5000 + "<last>5001</last>"


@pytest.mark.parametrize(
    ("call", "message", "hint"),
    [
        ('<xacro:m widht="1"><a/></xacro:m>', "has no parameter 'widht'", "did you mean 'width'?"),
        ("<xacro:m><a/></xacro:m>", "needs a value for 'width'", None),
        ('<xacro:m width="1"/>', "for its block '*b'", None),
        ('<xacro:m width="1"><a/><z/></xacro:m>', "no block parameter left for <z>", None),
        ("<xacro:mm/>", "the macro 'mm' is not defined", None),
        ("<xacro:proprety/>", "the macro 'proprety' is not defined", "did you mean 'property'?"),
        ("<xacro:ns.m/>", "the namespace 'ns' is not defined", None),
        ('<xacro:insert_block name="b"/>', "the block 'b' is not defined", None),
        ('<xacro:if value="maybe"/>', "neither true nor false", "a condition is true, false, a number"),
        ('<xacro:element xacro:name="1 x"/>', "not a name that XML allows", None),
        ("<xacro:if/>", "needs the attribute 'value'", None),
    ],
)
def test_misuse(refusal, call, message, hint):
    error = refusal(macro("width *b", "") + "\n" + call)
    assert (message in error.message, error.place.line) == (True, 2)
    assert hint is None or error.hint.startswith(hint)


def test_a_malformed_tag_that_is_never_reached_is_no_error(expand):
    assert expand(macro("", "<xacro:if/>") + '<xacro:if value="0"><xacro:include/></xacro:if><a/>') == "<a/>"
