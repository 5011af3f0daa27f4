"""The SQLite file in which memos and statements are kept."""
