"""Checks that need the terms alone, so that they also run on JSON that a user has corrected."""
