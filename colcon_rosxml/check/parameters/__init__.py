"""Rules about parameter files and other YAML files."""
