"""``rosxml graph``: reads the options, and chooses what to draw."""

from colcon_rosxml.cli import graph_packages
from colcon_rosxml.cli.options import verb_parser


def main(arguments: list[str]) -> int:
    parser = verb_parser(
        "graph",
        "Draw the dependencies between all packages, or those of one. Cycles are red.",
        "rosxml graph my_robot --format svg > my_robot.svg",
    )
    parser.add_argument("package", nargs="?", metavar="PACKAGE", help="only this package and what it depends on")
    parser.add_argument("--format", choices=("dot", "mermaid", "json", "svg"), default="dot", help="default: dot")
    graph_packages.add_options(parser.add_argument_group("options for packages"))
    options = parser.parse_args(arguments)
    graph_packages.check_options(parser, options)
    return graph_packages.draw(options)
