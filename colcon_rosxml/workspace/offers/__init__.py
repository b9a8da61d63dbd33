"""What a package offers to others: programs, components, plugin classes and parameters.

``reading`` is the way in. A package of the workspace is known from its ``sources``, never from its install, which may
be old or not there yet. Any other is known from the ``ament_index`` of a sourced install. ``stock`` has the classes of
some much used packages, for a machine that lacks them.
"""
