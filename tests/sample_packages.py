"""The text of small manifests."""

from xml.sax.saxutils import quoteattr


def rosbuild(*needs, body="", **cpp):
    """A manifest.xml, with one tag a line. Keywords become attributes of <export><cpp>."""
    tags = "".join(f'<depend package="{name}"/>\n' for name in needs)
    return f"<package>\n{tags}{body}{_export(cpp)}</package>\n"


def catkin(name, *needs, body="", **cpp):
    """A package.xml of format 3."""
    tags = "".join(f"<depend>{need}</depend>\n" for need in needs)
    return f'<package format="3">\n<name>{name}</name>\n{tags}{body}{_export(cpp)}</package>\n'


def installed(prefix, name, *needs):
    """The files of a package in an ament prefix."""
    return {
        f"{prefix}/share/ament_index/resource_index/packages/{name}": "",
        f"{prefix}/share/{name}/package.xml": catkin(name, *needs),
    }


def _export(attributes):
    text = "".join(f" {key}={quoteattr(value)}" for key, value in attributes.items())
    return f"<export><cpp{text}/></export>\n" if text else ""
