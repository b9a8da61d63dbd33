"""The step that follows each package's install. It knows nothing of colcon.

``run`` is the way in. It lists a package's ``tasks``, asks ``freshness`` which entries of the ``record`` still hold,
has ``generation`` make the others, and writes what ``outputs`` allows. ``terminal`` says what the user must hear.
``status`` and ``watching`` use the same parts without a build.
"""
