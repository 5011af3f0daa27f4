"""What a desk does to meet each warning, by subject. Every module here is loaded."""
