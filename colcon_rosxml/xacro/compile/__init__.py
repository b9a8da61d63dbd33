"""From a source file to nodes, with their text split and their expressions compiled."""
