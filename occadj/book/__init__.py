"""The SQLite file in which memos and terms snapshots are kept."""
