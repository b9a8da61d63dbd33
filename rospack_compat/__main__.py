"""``python -m rospack_compat`` is the ``rospack`` command."""

from rospack_compat.command import main

main()
