"""Check a reading against the memo's own arithmetic, and give the memo its status."""
