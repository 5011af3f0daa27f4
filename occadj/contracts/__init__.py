"""Pricing, settlement, business days and adjusting a position. Pure functions: no text, no SQLite."""
