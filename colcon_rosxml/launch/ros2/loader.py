"""Runs a whole ROS 2 launch tree."""

from collections.abc import Mapping

from colcon_rosxml.core.diagnostics import Place
from colcon_rosxml.launch.reading.tags import Tag
from colcon_rosxml.launch.ros2.actions import GRAMMAR, HANDLERS, includes
from colcon_rosxml.launch.ros2.context import Context
from colcon_rosxml.launch.ros2.syntax.program import compile_program
from colcon_rosxml.launch.running.journal import Journal


def load(root: Tag, args: Mapping[str, str], journal: Journal) -> None:
    run_tree(new_context(journal), root, args)


def new_context(journal: Journal) -> Context:
    return Context(journal, HANDLERS, lambda tags: compile_program(tags, GRAMMAR))


def run_tree(context: Context, root: Tag, args: Mapping[str, str]) -> None:
    program = context.compile(root)
    context.report_mistakes(program)
    for name, value in args.items():
        context.set_variable(name, value, Place(context.file))
    with context.journal.at(root.place):
        includes.check_required(context, context.file, program, args, on_command_line=True)
    context.run(program.actions)
    context.run_timers()
