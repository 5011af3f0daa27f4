"""One module for each command or close pair. Each imports what it needs only when it runs."""
