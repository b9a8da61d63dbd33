"""What a package installs, read from CMakeLists.txt or setup.py without running them.

``reading`` is the way in. ``cmake`` and ``setup_py`` each give the record of ``copies``. Whatever they cannot work out
is taken to install something, so "not installed" is a sure answer and "installed" is not.
"""
