"""A cache that cannot grow without end, for work that the rows of a long file repeat."""

from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class BoundedCache(dict[Key, Value]):
    """A dict that empties itself when it is full. Look up with `get`, and store with `keep`."""

    def __init__(self, limit: int = 50_000) -> None:
        super().__init__()
        self._limit = limit

    def keep(self, key: Key, value: Value) -> Value:
        """Store a value, and return it."""
        if len(self) >= self._limit:
            self.clear()
        self[key] = value
        return value
