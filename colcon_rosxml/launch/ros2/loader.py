"""Runs a whole ROS 2 launch tree."""

from collections.abc import Iterable, Mapping

from colcon_rosxml.core.diagnostics import Place, RosxmlError
from colcon_rosxml.launch.reading.tags import LaunchTag
from colcon_rosxml.launch.ros2.actions import GRAMMAR, HANDLERS, extensions, includes
from colcon_rosxml.launch.ros2.context import Context
from colcon_rosxml.launch.ros2.front_end import FoundArgument
from colcon_rosxml.launch.ros2.required import required_among, scan
from colcon_rosxml.launch.ros2.syntax.program import compile_program
from colcon_rosxml.launch.running.journal import Journal


def load(root: LaunchTag, args: Mapping[str, str], journal: Journal) -> None:
    run_tree(new_context(journal), root, args)


def load_python(args: Mapping[str, str], journal: Journal) -> None:
    context = new_context(journal)
    journal.args = args
    try:
        file = context.python.load(journal.path)
        _set_arguments(context, args, file.declarations(), Place(journal.path, 1))
        file.run()
    except RosxmlError as error:
        error.locate(Place(journal.path, 1))
        journal.fail(error)
    context.finish()


def new_context(journal: Journal) -> Context:
    grammar = GRAMMAR._replace(is_extension=lambda name: extensions.module_for(name, journal.inputs) is not None)
    return Context(journal, HANDLERS | {"extension": extensions.run}, lambda tags: compile_program(tags, grammar))


def run_tree(context: Context, root: LaunchTag, args: Mapping[str, str]) -> None:
    context.journal.args = args
    program = context.compile(root)
    context.report_mistakes(program)
    _set_arguments(context, args, scan(context, program.actions, set()), root.place)
    context.run(program.actions)
    context.finish()


def _set_arguments(context: Context, args: Mapping[str, str], declared: Iterable[FoundArgument], place: Place) -> None:
    for name, value in args.items():
        context.set_variable(name, value, Place(context.file))
    with context.journal.at(place):
        includes.check_required(context, required_among(declared), args, on_command_line=True)
