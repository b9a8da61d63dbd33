"""Expands a list of cases in one process: ``in_process.py ENGINE CASES.json [DETAILS.json]``.

It prints the seconds that this took, imports aside. With DETAILS it writes each case's time and result there.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path

import yaml  # noqa: F401 (both Python engines import it on first use, which is not what is being timed)

Engine = Callable[[str, dict[str, str]], str]


def engine(name: str) -> Engine:
    if name == "xacro":
        import xacro.substitution_args

        return lambda path, args: xacro.process_file(path, mappings=args).toprettyxml(indent="  ")
    if name == "zacro":
        import zacro

        return lambda path, args: zacro.xacro_to_string(path, args, format_output=True, validate_urdf=False)
    import colcon_rosxml.core.yaml_reader  # noqa: F401
    import rospack_compat.index.find  # noqa: F401
    from colcon_rosxml import xacro

    expand = xacro.Expander().expand if name == "shared" else xacro.expand
    return lambda path, args: expand(path, args).xml


def main(name: str, listing: str, details: str | None = None) -> None:
    expand, cases, results = engine(name), json.loads(Path(listing).read_text()), []
    started = time.perf_counter()
    for path, args, prefix in cases:
        os.environ["AMENT_PREFIX_PATH"] = prefix
        before = time.perf_counter()
        try:
            xml = expand(path, args)
        except BaseException:  # a panic in Rust is no Exception
            if not details:
                raise
            xml = None
        if details:
            results.append((time.perf_counter() - before, xml))
    print(time.perf_counter() - started)
    if details:
        Path(details).write_text(json.dumps(results))


if __name__ == "__main__":
    main(*sys.argv[1:])
