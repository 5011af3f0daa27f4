"""Brokers' exports: which layout a file has, its sections, and the option and side that a row names."""
