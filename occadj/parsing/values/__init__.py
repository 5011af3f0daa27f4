"""Stage 2: one typed reader for each kind of value."""
