"""Prints what the real roslaunch loads from each file on the command line, as JSON. Runs on the system's Python."""

import contextlib
import json
import sys

import rosgraph.names
import roslaunch.config
import roslaunch.xmlloader
import rosparam  # noqa: F401  teaches YAML deg() and rad(), as it does in a real launch

NODE = """package type name namespace machine_name args respawn respawn_delay remap_args env_args output cwd
    launch_prefix required test_name time_limit retry"""
MACHINE = "address ssh_port user password env_loader assignable timeout"


def fields(item, names):
    return {name: getattr(item, name, None) for name in names.split()}


def view(path):
    made = []
    rosgraph.names.anonymous_name = lambda name: made.append(name) or f"ANON{len(made)}X"
    config = roslaunch.config.ROSLaunchConfig()
    try:
        with contextlib.redirect_stdout(sys.stderr):
            roslaunch.xmlloader.XmlLoader().load(path, config, argv=[], verbose=False)
    except Exception as error:
        return {"error": str(error)}
    return {
        "nodes": [fields(node, NODE) for node in config.nodes + config.tests],
        "parameters": {key: repr(getattr(p.value, "data", p.value)) for key, p in config.params.items()},
        "machines": {name: fields(machine, MACHINE) for name, machine in config.machines.items()},
        "cleared": config.clear_params,
        "steps": [step.args for step in config.executables],
    }


if __name__ == "__main__":
    print(json.dumps([view(path) for path in sys.argv[1:]]))
