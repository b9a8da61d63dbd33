"""``python -m colcon_rosxml`` is the ``rosxml`` command."""

from colcon_rosxml.cli import main

main()
