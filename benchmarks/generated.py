"""Inputs that the benchmark makes for itself."""

import random
from collections.abc import Iterable, Mapping
from pathlib import Path

_LINK_MACRO = """
  <xacro:property name="density" value="2700"/>
  <xacro:macro name="segment" params="name parent length radius:=0.02 *origin">
    <xacro:property name="mass" value="${density * pi * radius**2 * length}"/>
    <link name="${name}">
      <visual>
        <origin xyz="0 0 ${length / 2}"/><geometry><cylinder radius="${radius}" length="${length}"/></geometry>
      </visual>
      <inertial>
        <mass value="${mass}"/>
        <inertia ixx="${mass * length**2 / 12}" iyy="${mass * length**2 / 12}" izz="${mass * radius**2 / 2}"
                 ixy="0" ixz="0" iyz="0"/>
      </inertial>
    </link>
    <joint name="${name}_joint" type="revolute">
      <parent link="${parent}"/><child link="${name}"/>
      <xacro:insert_block name="origin"/>
      <xacro:if value="${length > 0.15}"><dynamics damping="0.1"/></xacro:if>
      <limit lower="${-pi}" upper="${pi}" effort="10" velocity="1"/>
    </joint>
  </xacro:macro>
"""


def robot(links: int) -> str:
    """A chain of links, each from one macro call."""
    calls = (
        f'  <xacro:segment name="link_{number + 1}" parent="link_{number}" length="{0.1 + number % 7 / 50:.2f}">'
        f'<origin xyz="0 0 {number % 5 / 10}"/></xacro:segment>\n'
        for number in range(links - 1)
    )
    root = '<robot name="chain" xmlns:xacro="http://www.ros.org/wiki/xacro">'
    return f'{root}{_LINK_MACRO}  <link name="link_0"/>\n{"".join(calls)}</robot>\n'


def manifest(name: str, needs: Iterable[str] = (), build_type: str | None = None) -> str:
    depends = "".join(f"<depend>{needed}</depend>" for needed in needs)
    export = f"<export><build_type>{build_type}</build_type></export>" if build_type else ""
    return (
        f'<package format="2"><name>{name}</name><version>1.0.0</version><description>Generated</description>'
        f'<maintainer email="maintainer@example.com">Maintainer</maintainer><license>Apache-2.0</license>'
        f"{depends}{export}</package>\n"
    )


def layered_workspace(folder: Path, count: int) -> None:
    """Packages in repositories of eight, in fifteen layers, each needing a few hubs and a few of lower layers."""
    choose, width = random.Random(1), max(count // 15, 5)
    for number in range(count):
        lower = number - number % width
        needs = {*choose.sample(range(5), 3), *(choose.randrange(lower) for _ in range(4))} if lower else set()
        needs |= {choose.randrange(lower - width, lower)} if lower else set()
        repository = folder / f"group_{number // 80}" / f"repository_{number // 8}"
        text = manifest(f"p{number}", [f"p{needed}" for needed in sorted(needs)])
        write(repository, {f"p{number}/package.xml": text, f"p{number}/src/keep": "", "doc/keep": ""})


def ament_prefix(prefix: Path, packages: Mapping[str, Path]) -> Path:
    """An install space whose share folders are links."""
    write(prefix, {f"share/ament_index/resource_index/packages/{name}": "" for name in packages})
    for name, folder in packages.items():
        (prefix / "share" / name).symlink_to(folder)
    return prefix


def write(folder: Path, files: Mapping[str, str]) -> Path:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder
