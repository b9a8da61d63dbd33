import networkx
from hypothesis import given
from hypothesis import strategies as st

from colcon_rosxml.robot.tree import LinkTree
from colcon_rosxml.xacro.library import Library
from colcon_rosxml.xacro.reading import parse_document

NAMES = st.sampled_from("abcde")


def tree_of(links, joints):
    text = "".join(f'<link name="{name}"/>' for name in links)
    text += "".join(f'<joint><parent link="{parent}"/><child link="{child}"/></joint>' for parent, child in joints)
    return LinkTree.of(parse_document(f"<robot>{text}</robot>", "r.urdf", Library()).root)


def test_a_broken_tree_tells_what_is_wrong():
    tree = tree_of("abcd", ["ax", "bc", "cb"])
    assert (tree.roots, tree.undefined, tree.is_whole) == (["a", "d"], ["x"], False)
    assert [[joint.child for joint in loop] for loop in tree.loops()] == [["c", "b"]]
    assert tree_of("abca", ["bc", "ab", "ab"]).is_whole


@given(st.dictionaries(NAMES, NAMES))
def test_the_tree_agrees_with_networkx(parents):
    graph = networkx.DiGraph([(parent, child) for child, parent in parents.items()])
    graph.add_node("a")
    tree = tree_of(graph, graph.edges)
    assert tree.is_whole == networkx.is_arborescence(graph)
    assert {joint.child for joint in tree.descent("a")} == networkx.descendants(graph, "a")
    loops = [sorted(joint.child for joint in loop) for loop in tree.loops()]
    assert sorted(loops) == sorted(map(sorted, networkx.simple_cycles(graph)))
