"""Read OCC contract adjustment memos, then price and settle the adjusted options."""

__version__ = "0.1.0"
