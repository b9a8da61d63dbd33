"""From a document to text."""
