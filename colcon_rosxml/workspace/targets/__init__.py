"""What a package asks to have generated: rosxml.yaml, and the targets that need no declaring."""
