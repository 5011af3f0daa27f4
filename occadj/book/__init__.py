"""The SQLite store, where memos come from, and which terms are in force."""
