"""``rosxml check --fix``.

``plan`` is the way in: it chooses among the edits that the findings hold. ``ordering`` asks colcon which of them would
close a cycle, in a process that runs ``colcon_answer``. ``manifest_text`` puts the others into the text of a manifest.
"""
