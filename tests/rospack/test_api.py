import pytest
from sample_packages import catkin

import rospack_compat
from rospack_compat import Index, PackageNotFoundError


@pytest.fixture
def index(write):
    tags = '<test_depend>sim</test_depend><exec_depend condition="$ROS_VERSION == 1">rospy</exec_depend>'
    root = write({f"{name}/package.xml": catkin(name) for name in ("driver", "sim")})
    write({"robot/package.xml": catkin("robot", "driver", "eigen", body=tags)})
    return Index([root], environ={"ROS_VERSION": "2"})


def test_every_public_name_resolves():
    assert [getattr(rospack_compat, name).__name__ for name in rospack_compat.__all__] == rospack_compat.__all__


def test_find(index, tmp_path):
    package = index.find("robot")
    assert (package.name, package.folder, package.manifest.format) == ("robot", f"{tmp_path}/robot", 3)
    with pytest.raises(PackageNotFoundError, match="did you mean 'robot'"):
        index.find("robto")


def test_one_index_follows_the_file_system(index, write):
    assert list(index.packages()) == ["driver", "robot", "sim"]
    write({"sim/COLCON_IGNORE": "", "arm/package.xml": catkin("arm")})
    assert list(index.packages()) == ["arm", "driver", "robot"]


def test_dependencies_by_kind(index):
    assert [dependency.name for dependency in index.dependencies("robot", ["run"])] == ["driver", "eigen"]
    assert [dependency.name for dependency in index.dependencies("robot", ["test"])] == ["sim"]
    with pytest.raises(ValueError, match="kinds must be"):
        index.dependencies("robot", "run")


def test_graph(index):
    assert list(index.graph().edges(data="kinds")) == [
        ("robot", "driver", ("build", "run")),
        ("robot", "sim", ("test",)),
    ]
    assert list(index.graph(["run"]).edges) == [("robot", "driver")]
