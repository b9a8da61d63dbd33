"""What each command prints. A module lists its ``COMMANDS``, and has one line in ``command.table``."""
