"""One family of errors. Each message names the file, the value and the way out."""


class OccadjError(Exception):
    """An input could not be used."""

    exit_status = 1


class UsageError(OccadjError):
    """An argument is malformed, or does not fit the others."""

    exit_status = 2


class ArgumentError(UsageError, TypeError):
    """An argument of the Python API is of the wrong type."""


class InputError(OccadjError):
    """A file is unreadable, ambiguous, or not what it should be."""


class LimitError(InputError):
    """An input is past one of the limits in `occadj.limits`."""


class UnknownSymbolError(OccadjError):
    """No terms are known for a root on the day asked."""


class BookError(OccadjError):
    """The book cannot be opened, read or written."""


class OccadjWarning(UserWarning):
    """A warning of the Python API that belongs to no record. `code` is its code in the catalogue."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


def excerpt(text: str, length: int = 60) -> str:
    """Quote a user's value in a message, shortened if it would drown the message."""
    return f'"{text}"' if len(text) <= length else f'"{text[:length]}…"'
