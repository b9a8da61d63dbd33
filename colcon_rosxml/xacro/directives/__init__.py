"""The tags that begin with ``xacro:``. Each is a node, and has a line in ``table``."""
