"""Works out what a launch file would start.

``resolve`` is the way in. ``reading`` turns a file into tags. ``ros1``, ``ros2`` or ``draft`` runs them, with the help
of ``running``. The result is a ``plan``, and ``writers`` turn that into text.
"""
