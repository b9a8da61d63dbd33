"""What each file says without being run. That covers the branches that are off, and files with syntax errors.

``reading`` is the way in. It gives the ``records`` of a file from one of three readers: ``templates`` and
``launch_tags``, which get their ``tags`` from expat or libyaml and share ``markup``, and ``python``. ``controllers``
reads parameter files, and ``plugins`` those of pluginlib.

A ``summary`` is the part of the facts that other files need. It has no positions, so moving a line changes none, and
the build caches it. ``graph`` and ``names`` join the summaries of many files. These three import no parser.
"""
