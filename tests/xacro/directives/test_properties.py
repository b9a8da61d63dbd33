import pytest


def define(name, text, options=""):
    return f'<xacro:property name="{name}" value="{text}" {options}/>'


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("42", "42"),
        ("0042", "42"),
        (" 1.50 ", "1.5"),
        ("1e3", "1000.0"),
        ("-inf", "-inf"),
        ("true", "True"),
        ("TRUE", "'TRUE'"),
        ("1_000", "'1_000'"),
        ("1 2", "'1 2'"),
        ("1.2.3", "'1.2.3'"),
        ("", "''"),
        ("'", "&quot;'&quot;"),
    ],
)
def test_literals_are_typed(value, text, shown):
    assert value("${python.repr(p)}", define("p", text)) == shown


def test_a_lazy_property_is_typed_twice_so_quotes_do_not_keep_it_text(value):
    before = define("lazy", "'007'") + define("eager", "'007'", 'lazy_eval="false"')
    assert value("${lazy} ${eager}", before) == "7 007"


def test_a_property_is_computed_once_when_first_read(expand):
    body = define("b", "${a}") + define("a", 1) + "<x>${b}</x>" + define("a", 2) + "<y>${b}${a}</y>"
    assert expand(body) == "<x>1</x><y>12</y>"


def test_a_fault_in_a_property_that_is_never_read_is_no_error(value):
    assert value("ok", define("p", "${1 +") + define("q", "${nothing}")) == "ok"


def test_eager_evaluation_lets_a_property_build_on_itself(value, refusal):
    assert value("${n}", define("n", 1) + define("n", "${n + 1}", 'lazy_eval="false"')) == "2"
    assert "in terms of itself" in refusal(define("n", 1) + define("n", "${n + 1}") + "${n}").message


def test_default_and_remove(value, refusal):
    before = define("a", 1) + '<xacro:property name="a" default="2"/><xacro:property name="b" default="3"/>'
    assert value("${a}${b}", before) == "13"
    assert "'a' is not defined" in refusal(before + '<xacro:property name="a" remove="true"/>${a}').message


def test_scopes(expand):
    body = f"""<xacro:macro name="inner">{define("p", 1, 'scope="parent"')}{define("g", 2, 'scope="global"')}
        </xacro:macro><xacro:macro name="outer"><xacro:inner/>{define("local", 3)}<a>${{p}}</a></xacro:macro>
        <xacro:outer/><b>${{g}} ${{'p' in python.vars()}} ${{'local' in python.vars()}}</b>"""
    assert expand(body) == "<a>1</a><b>2 False False</b>"


def test_properties_are_visible_inside_comprehensions_and_lambdas(value):
    assert value("${[k * n for n in [1, 2]]} ${(lambda: k)()}", define("k", "${1 + 2}")) == "[3, 6] 3"


def test_a_block_is_expanded_where_it_is_inserted(expand):
    body = '<xacro:property name="b"><x>${n}</x></xacro:property>'
    body += (
        '<xacro:macro name="m" params="n"><xacro:insert_block name="b"/></xacro:macro><xacro:m n="1"/><xacro:m n="2"/>'
    )
    assert expand(body) == "<x>1</x><x>2</x>"


def test_redefining_a_predefined_name_warns_once_for_a_tag(expand):
    assert (
        expand('<xacro:macro name="m" params="e">${e}</xacro:macro>' + define("pi", 3) + "<x>${pi}</x>") == "<x>3</x>"
    )
    assert expand.warnings == ["redefining global symbol: pi"]


@pytest.mark.parametrize("name", ["a-b", "class", "__x", "1a", ""])
def test_bad_names(refusal, name):
    assert "cannot name a property" in refusal(define(name, 1)).message


def test_an_unknown_attribute_warns_with_a_suggestion(expand):
    expand('<xacro:property name="a" vlaue="1"/>')
    assert [warning.hint for warning in expand.result.warnings] == ["did you mean 'value'?"]
