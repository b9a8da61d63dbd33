"""What packages export: the values of their tags, and the flags for a compiler and a linker."""
