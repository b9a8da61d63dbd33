import pytest
from templates import SAVED_AS

PUMPS = "pumps: [{flow: 3}, {flow: 5}]\nvalves: {inlet: {flow: 8}}\nlimit: !degrees 90 * 2\nreach: !millimeters 5\n"
LOAD = """<xacro:property name="cfg" value="${xacro.load_yaml('pumps.yaml')}"/>"""


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("radians(180) == math.pi", "True"),
        ("python.sum(python.range(4))", "6"),
        ("python.sorted(dict(b=1, a=2))", "['a', 'b']"),
        ("xacro.tokenize('a, b;c')", "['a', 'b', 'c']"),
        ("xacro.dotify(dict(a=dict(b=1))).a.b", "1"),
        ("xacro.abs_filename('/x')", "/x"),
        ("{'low': 12, 'high': 30}['high']", "30"),
        ("f'{1 / 4:.1%}'", "25.0%"),
        ("'%03d' % 7 + '-'.join(['a', 'b']).ljust(4, '.')", "007a-b."),
    ],
)
def test_expressions(value, expression, expected):
    assert value(f"${{{expression}}}") == expected


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("cfg.pumps[1].flow", "5"),
        ("cfg['valves']['inlet']['flow']", "8"),
        ("[p.flow for p in cfg.pumps]", "[3, 5]"),
        ("[v.flow for v in cfg.valves.values()]", "[8]"),
        ("[v.flow for k, v in cfg.valves.items()]", "[8]"),
        ("cfg.get('valves').inlet.flow", "8"),
        ("cfg.pumps.pop().flow", "5"),
        ("cfg.limit == pi and cfg.reach", "0.005"),
    ],
)
def test_yaml(value, expression, expected):
    assert value(f"${{{expression}}}", LOAD, files={"pumps.yaml": PUMPS}) == expected


def test_looking_up_a_yaml_collection_gives_a_copy(value):
    assert value("${cfg.pumps.pop().flow}${len(cfg.pumps)}", LOAD, files={"pumps.yaml": PUMPS}) == "52"


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_yaml_however_it_is_saved(value, save):
    assert value("${cfg.name}", LOAD, files={"pumps.yaml": save("# größe\nname: Düse\n")}) == "Düse"


def test_old_spellings_warn(expand):
    assert expand("<v>${sorted(range(2))}</v>") == "<v>[0, 1]</v>"
    assert expand.warnings == ["range() is deprecated", "sorted() is deprecated"]


def test_messages(expand, refusal):
    assert expand("<v>${xacro.message('a', 1)}${xacro.warning('b')}${xacro.error('c')}</v>") == "<v></v>"
    found = [(each.severity, each.message, each.place and each.place.line) for each in expand.result.warnings]
    assert found == [("note", "a 1", None), ("warning", "b", 1), ("error", "c", 1)]
    assert refusal("${xacro.fatal('no', 2)}").message == "no 2"


@pytest.mark.parametrize(
    "expression",
    [
        "__import__('os')",
        "''.__class__",
        "[x.__class__ for x in [1]]",
        "(lambda: (lambda: ().__class__)())()",
        "(x for x in [1]).gi_frame",
        "f'{(1).__class__}'",
        "'{0.__class__}'.format(1)",
        "str.format('{0.__class__}', 1)",
        "''.__ｃlass__",  # noqa: RUF001 (Python reads the wide letter as a plain one)
        "python.vars(python.type)['__subclasses__']",
        "python.vars()['__builtins__']",
        "math['__names__']",
        "math.expansion",
        "open('main.xacro')",
        "python.getattr(1, 'real')",
    ],
)
def test_no_way_to_internals(refusal, expression):
    message = refusal(f"${{{expression}}}").message
    assert any(reason in message for reason in ("not allowed", "not defined", "no key"))
