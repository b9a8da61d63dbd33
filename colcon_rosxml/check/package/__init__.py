"""Rules about manifests, dependencies and install rules."""
