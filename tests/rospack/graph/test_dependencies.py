from colcon_core.package_descriptor import PackageDescriptor
from colcon_ros.package_identification.ros import RosPackageIdentification
from sample_packages import catkin

from rospack_compat import Index
from rospack_compat.graph.dependencies import COLCON_KINDS, direct_dependencies
from rospack_compat.graph.network import dependency_graph
from rospack_compat.manifest import KINDS_OF_TAG

REQUIRED = (
    '<version>1.0.0</version><description>d</description><maintainer email="m@example.com">m</maintainer>'
    "<license>MIT</license>"
)
EVERY_TAG = "".join(f"<{tag}>by_{tag}</{tag}>" for tag in KINDS_OF_TAG if tag != "run_depend")
BODIES = {
    "every": EVERY_TAG,
    "robot": '<group_depend>parts</group_depend><group_depend condition="$ARM == yes">arms</group_depend>'
    '<depend condition="$DISABLE_GROUPS_WORKAROUND != 1">listed</depend><doc_depend>listed</doc_depend>',
    "wheel": "<member_of_group>parts</member_of_group>",
    "lidar": '<member_of_group condition="$LIDAR == yes">parts</member_of_group>',
    "camera": '<member_of_group condition="$LIDAR != yes">parts</member_of_group>',
    "arm": "<member_of_group>arms</member_of_group>",
    "listed": "",
}


def packages(write):
    root = write({f"{name}/package.xml": catkin(name, body=REQUIRED + body) for name, body in BODIES.items()})
    return Index([root]).packages().values()


def test_each_kind_is_what_colcon_counts(write, monkeypatch):
    monkeypatch.setenv("LIDAR", "yes")
    found = packages(write)
    descriptors = [PackageDescriptor(package.folder) for package in found]
    colcon = RosPackageIdentification()
    for descriptor in descriptors:
        colcon.identify(descriptor)
    colcon.augment_packages(descriptors)
    ours = direct_dependencies(found, {"LIDAR": "yes"})
    assert ours["robot"].names() == ["lidar", "wheel"]
    for descriptor in descriptors:
        for kind in COLCON_KINDS:
            assert set(ours[descriptor.name].names([kind])) == descriptor.dependencies[kind]


def test_a_group_gives_edges_at_the_line_of_its_tag(write):
    edge = {"kinds": ("build", "run"), "line": 3}
    graph = dependency_graph(packages(write), {"ARM": "yes"})
    assert dict(graph["robot"]) == {"camera": edge, "wheel": edge, "arm": edge}


def test_a_broken_manifest_has_its_error_and_no_dependencies(write):
    root = write({"p/package.xml": catkin("p", "q", body='<group_depend condition="$A ==">g</group_depend>')})
    found = direct_dependencies(Index([root]).packages().values(), {})["p"]
    assert (found.names(), found.error.line) == ([], 4)


def test_rospack_follows_no_group(write, rospack):
    packages(write)
    assert rospack("depends robot").out == "listed\n"
