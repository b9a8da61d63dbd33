"""Compares two robots or two launch plans by meaning, and writes the differences as text or JSON."""
