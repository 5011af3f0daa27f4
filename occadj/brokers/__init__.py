"""Brokers' exports: each layout, and the positions and activity in a file."""
