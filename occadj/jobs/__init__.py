"""The joins of sources, history and arithmetic that `api.py` and `cli/` share."""
