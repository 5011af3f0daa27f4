"""Where the book is kept."""

import os
from pathlib import Path


def book_path(given: str | os.PathLike[str] | None = None) -> Path:
    """The path given, else `$OCCADJ_BOOK`, else one in the user's data folder."""
    if chosen := given or os.environ.get("OCCADJ_BOOK"):
        return Path(chosen).expanduser()
    from platformdirs import user_data_path

    return user_data_path("occadj", appauthor=False) / "book.sqlite"
