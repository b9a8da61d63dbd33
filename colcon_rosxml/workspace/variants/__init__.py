"""Finding the arguments with which a template gives a whole robot, for ``rosxml init`` and the checker.

``launch_files`` gathers what launch files offer and pass. ``search`` tries those values and the ones that the template
itself shows. ``proposal`` does this for a package, ``naming`` makes targets of the result,
``share_folders`` tells which of those the build can make, and ``writing`` makes text.
"""
