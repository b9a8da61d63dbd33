"""The step that follows each package's install. It knows nothing of colcon.

``run`` is the way in, and gives an ``update`` to the ``workers``. That lists a package's ``tasks``, asks ``freshness``
which entries of the ``record`` still hold, has ``generation`` make the others, and writes what ``outputs`` allows.
``terminal`` tells the user of its ``findings``. ``status`` and ``watching`` use the same parts without a build.
"""
