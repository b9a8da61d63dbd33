import pytest

EXTENSION = """
from launch import Action
from launch.frontend import expose_action
from launch_ros.actions import Node

@expose_action('beacon')
class Beacon(Action):
    def __init__(self, *, colour, **options):
        super().__init__(**options)
        self.colour = colour

    @classmethod
    def parse(cls, entity, parser):
        _, options = super().parse(entity, parser)
        return cls, {**options, 'colour': parser.parse_substitution(entity.get_attr('colour'))}

    def execute(self, context):
        return [Node(package='lights', executable='beacon', name=self.colour)]
"""
BEACON = '<let name="c" value="red"/><beacon colour="$(var c)"/><beacon colour="no" if="0"/>'


@pytest.fixture
def lights(tree):
    tree.env["PYTHONPATH"] = str(tree.folder / "site")
    tree.write("site/lights.py", EXTENSION)
    tree.write("site/lights.egg-info/entry_points.txt", "[launch.frontend.launch_extension]\nlights = lights\n")


def test_a_tag_of_another_package_is_followed_if_python_may_run(tree, lights):
    assert [process["name"] for process in tree.processes(BEACON, python=True)] == ["red"]
    assert tree.error('<beacon colour="a" color="b"/>', python=True).hint == "did you mean 'colour'?"


def test_a_tag_in_a_comment_is_not_added(tree, lights):
    tree.write("site/lights.py", EXTENSION.replace("@expose", "# @expose"))
    assert "unknown tag <beacon>" in tree.error(BEACON).message


def test_it_is_passed_on_if_python_may_not_run(tree, lights):
    assert '<beacon colour="red"/>' in tree.flat(BEACON)
    assert "unknown tag <bacon>" in tree.error("<bacon/>").message


@pytest.mark.parametrize("python", [False, True])
def test_gazebos_tags_are_passed_on_with_their_surroundings_where_gazebo_is_missing(tree, python):
    flat = tree.flat('<push-ros-namespace namespace="ns"/><gz_server world_sdf_file="a.sdf"/>', python=python)
    assert '<push-ros-namespace namespace="/ns"/>\n    <gz_server world_sdf_file="a.sdf"/>' in flat
