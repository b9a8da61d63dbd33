"""What every engine stands on: inputs, XML, YAML, Python expressions, diagnostics and limits."""
