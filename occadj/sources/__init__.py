"""Paths to memos: one file at a time, or a batch over worker processes."""
