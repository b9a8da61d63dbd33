"""The install space as it is.

``built`` is what colcon has told us about the workspace. ``contents`` sorts the files of a share folder by who put
them there. ``view`` shows all this to one package, and ``disk`` to one of its targets.
"""
