"""The records and text marks that the file readers, their workers and their caller share."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import NamedTuple

from occadj.model import Record
from occadj.patterns import Pattern

SCAN_MARK = "[Read from a scan]"
DISCLAIMER = Pattern(r"(?i) \bDisclaimer\b | This\s+Information\s+Memo\s+provides")


class ReadStep(Record, frozen=True):
    """Work that cannot be interrupted: the text of a PDF, or one `page` of a scan's `pages`."""

    name: str
    page: int = 0
    pages: int = 0


class ScannedPage(NamedTuple):
    """One page of the file `name`: its text from each OCR pass, and what is wrong with it, if anything."""

    name: str
    first: str
    second: str
    fault: str | None = None


# Entered around each step, to limit its time and to show progress.
PdfGuard = Callable[[ReadStep], AbstractContextManager[object]]
