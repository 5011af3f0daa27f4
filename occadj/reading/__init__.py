"""Bytes to clean text: files, encodings, PDF, markup. Knows nothing of contract terms."""
