"""Clean text to a Memo. Patterns here read upper-case text in which every gap is one space."""
