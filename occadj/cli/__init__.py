"""Typer commands and rich views. No arithmetic happens here."""
