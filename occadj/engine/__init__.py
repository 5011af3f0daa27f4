"""The work behind each command, which the CLI and the API both call."""
