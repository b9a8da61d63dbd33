"""What each command prints. A module lists its ``COMMANDS``, and has one line in ``command.table``.

An option that no other command has must also be named in ``command.options``.
"""
