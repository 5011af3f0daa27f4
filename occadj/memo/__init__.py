"""Parse clean text into a Memo. Patterns here read upper-case text with single spaces."""
