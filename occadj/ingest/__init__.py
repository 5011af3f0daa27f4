"""Paths to memos: one file or a batch, worker processes, scans, saved JSON and the samples."""
