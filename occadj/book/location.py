"""Where the book is kept."""

import os
import sys
from pathlib import Path


def book_path(given: str | os.PathLike[str] | None = None) -> Path:
    """The book's path: the one given, else `$OCCADJ_BOOK`, else one in the user's data folder."""
    if chosen := given or os.environ.get("OCCADJ_BOOK"):
        return Path(chosen).expanduser()
    if sys.platform == "linux":
        # As platformdirs would answer, without the tenth of a cold start that importing it takes.
        chosen = os.environ.get("XDG_DATA_HOME", "").strip()
        data = chosen if chosen.startswith("/") else os.path.expanduser("~/.local/share")  # noqa: PTH111
        return Path(data, "occadj", "book.sqlite")
    from platformdirs import user_data_path

    return user_data_path("occadj", appauthor=False) / "book.sqlite"
