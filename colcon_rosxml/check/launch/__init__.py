"""Rules about launch files."""
