"""The work behind each command. `Engine` streams records; the API collects them, and the CLI prints them."""

from occadj.engine.core import Engine
from occadj.engine.listener import Listener

__all__ = ["Engine", "Listener"]
