"""Workbooks for people: what each command puts on its sheets, and how a sheet is written."""
