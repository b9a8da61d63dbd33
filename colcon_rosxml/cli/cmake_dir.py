"""``rosxml cmake-dir``: where ``find_package(rosxml)`` should look."""

from pathlib import Path

from colcon_rosxml.cli.options import print_result, verb_parser
from colcon_rosxml.core.diagnostics import RosxmlError

_CONFIG = "share/rosxml/cmake/rosxmlConfig.cmake"


def main(arguments: list[str]) -> int:
    parser = verb_parser(
        "cmake-dir", "Print the folder of rosxmlConfig.cmake.", 'cmake -Drosxml_DIR="$(rosxml cmake-dir)" ..'
    )
    parser.parse_args(arguments)
    # In a checkout, and in each of pip's install schemes, share/ is in a folder above the code.
    for folder in Path(__file__).absolute().parents:
        if (folder / _CONFIG).is_file():
            print_result(f"{(folder / _CONFIG).parent}\n")
            return 0
    raise RosxmlError(f"{_CONFIG} is not installed", hint="install colcon-rosxml again, with pip")
