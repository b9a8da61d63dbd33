"""Random robots: no order and no spelling is a difference, and every change of a value is one."""

from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from colcon_rosxml.compare.files import compare_robots
from colcon_rosxml.compare.values import Equality, numbers_in

SPELLINGS = ["{!r}", "{:.12e}", " {:+.14f} ", "${{{!r} * 3 / 3}}"]
RANDOMS = st.randoms(use_true_random=True)


def random_robot(random):
    def numbers(count):
        return " ".join(str(random.randint(-30, 30) / 7) for _ in range(count))

    def shape(tag):
        return f'<{tag}><origin xyz="{numbers(3)}"/><geometry><box size="{numbers(3)}"/></geometry></{tag}>'

    text = ""
    for n in range(random.randint(1, 6)):
        shapes = "".join(shape(random.choice(["visual", "collision"])) for _ in range(random.randint(0, 3)))
        text += f'<link name="l{n}">{shapes}<inertial><mass value="{numbers(1)}"/></inertial></link>'
        text += f'<gazebo reference="l{n}"><mu a="{numbers(1)}"/></gazebo>' * random.randint(0, 2)
        if n:
            ends = f'<parent link="l{random.randrange(n)}"/><child link="l{n}"/>'
            place = f'<origin xyz="{numbers(3)}" rpy="{numbers(3)}"/><limit upper="{numbers(1)}"/>'
            text += f'<joint name="j{n}" type="revolute">{ends}{place}</joint>'
    return etree.fromstring(f"<robot>{text}</robot>")


def content(element, random):
    """The children of an element in some order, with their numbers in some spelling."""

    def spelt(value):
        numbers = numbers_in(value, len(value.split()))
        return " ".join(random.choice(SPELLINGS).format(it) for it in numbers) if numbers else value

    text = ""
    for child in random.sample(list(element), len(element)):
        attributes = "".join(f' {k}="{spelt(v)}"' for k, v in random.sample(child.items(), len(child.attrib)))
        text += random.choice(["", "\n  ", "<!-- a -->"])
        text += f"<{child.tag}{attributes}>{content(child, random)}</{child.tag}>"
    return text


@settings(max_examples=60)
@given(RANDOMS)
def test_order_and_spelling_never_count(robot, random):
    tree = random_robot(random)
    comparison = compare_robots(robot(content(tree, random)), robot(content(tree, random)), Equality())
    assert comparison.differences == comparison.moves == ()
    assert Equality().same_number(*comparison.masses, noise_at_zero=1e-9)


@settings(max_examples=120)
@given(RANDOMS)
def test_one_changed_number_is_one_change(robot, random):
    tree = random_robot(random)
    old = robot(content(tree, random))
    element, name = random.choice([(it, name) for it in tree.iter() for name in it.attrib if "." in it.get(name)])
    numbers = list(map(float, element.get(name).split()))
    numbers[random.randrange(len(numbers))] += random.choice([1e-6, -1e-3, 1])
    element.set(name, " ".join(map(str, numbers)))
    comparison = compare_robots(old, robot(content(tree, random)), Equality())
    [difference] = comparison.differences
    [change] = difference.changes
    assert change.what.endswith(f"{element.tag} {name}")
    assert bool(comparison.moves) == (difference.kind == "joint" and element.tag == "origin")


@settings(max_examples=60)
@given(RANDOMS)
def test_a_lost_element_always_counts(robot, random):
    tree = random_robot(random)
    old = robot(content(tree, random))
    element = random.choice(list(tree.iterdescendants()))
    element.getparent().remove(element)
    new = robot(content(tree, random))
    assert len(compare_robots(old, new, Equality()).differences) == 1
    assert len(compare_robots(new, old, Equality()).differences) == 1
