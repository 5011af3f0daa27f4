"""Check that time grows in line with size: long runs of awkward text against every pattern and reader."""

import importlib
import pkgutil
import time
from contextlib import suppress
from functools import partial

import occadj
from occadj.brokers.positions import PositionFile
from occadj.feeds.quote_files import read_quote_files
from occadj.patterns import Pattern
from occadj.symbols.options import parse_symbol
from tests.support import memo_text

RUNS = (
    *("(", "( ", "((1) ", "[", "<", "<a ", "{", "\\text{", "$", "#", "-", "- \n", "*", ">", " ", "\n", "\f"),
    *(
        "1",
        "1 ",
        "1,",
        "1.",
        "0.5 ",
        "1) ",
        "1) 1 ",
        "$1 + ",
        "1 x ",
        "= ",
        "A",
        "A ",
        "A/",
        "A: ",
        "1/1/20 ",
    ),
    *("Date: ", "Subject: ", "Multiplier: 1 ", "CUSIP: A: 123456782 ", "Deliverable Per Contract: $1 Cash "),
    *(
        "Option Symbol: A changes to B ",
        "Option Symbol A ",
        "Cash in lieu of ",
        "Old Strike 1 ",
        "Memo #1234 ",
    ),
    *("WCC1 = 1 (WCC) ", "0.5 x $1 = $0.50 ", "price of $1 per A ", "advanced to 1/1/20 ", "1 for 2 split "),
    *("Contract Adjustment ", "Pricing ", "Terms of ", "will delay ", "deliverable became ", "From: a\n"),
    *(
        "A fee of $1 is deducted. ",
        "Holders get 1 share (AB) and ",
        "$1 $2 $3 15% fee ",
        "Note: ",
        "; ",
        ". ",
    ),
    *(
        "The split is postponed to June 1. ",
        "will not occur ",
        "strikes rounded to ",
        "WCC1 = 1 (WCC) before ",
    ),
    *("1 Warrants ", "C$1 (about $1) ", "is delayed ", "(A) and (B) ", "The deliverable is 1 or "),
)
# Each run is put in after each of these words of a memo.
PLACES = (
    ("WCC1", ("Subject: ", "Symbol: ", "became ", "Contract:\n", "CUSIPs: ", "Multiplier: ", "WCC1 = ")),
    ("odd-split", ("stock split.", "changes to ", "CUSIP: 91617X101\n", "New Strike\n")),
)
SMALL, GROWTH = 12_000, 8
# Below this, a ratio of two times is noise.
NOTICEABLE_SECONDS = 0.02


def patterns():
    """Yield every module-level pattern in occadj, with its name."""
    for found in pkgutil.walk_packages(occadj.__path__, "occadj."):
        for name, value in vars(importlib.import_module(found.name)).items():
            for pattern in _patterns_in([value]):
                yield f"{found.name}.{name}", pattern


def _patterns_in(values):
    for value in values:
        if isinstance(value, Pattern):
            yield value
        elif isinstance(value, tuple):
            yield from _patterns_in(value)


def readers(folder):
    """Yield a name and a function that takes a text, for each pattern and each reader."""

    def from_file(read, text):
        (folder / "table.csv").write_text(text)
        read(str(folder / "table.csv"))

    def in_memo(text, place, run):
        occadj.parse_text(text.replace(place, f"{place} {run} ", 1))

    for name, pattern in {pattern: (name, pattern) for name, pattern in patterns()}.values():
        yield name, lambda run, pattern=pattern: pattern.fullmatch(run.upper() + "\0")
    for memo, places in PLACES:
        for place in places:
            yield f"{memo} after {place!r}", partial(in_memo, memo_text(memo), place)
    yield "symbol", parse_symbol
    yield "quotes", lambda run: from_file(lambda path: read_quote_files([path]), f"Symbol,Close\n{run}")
    yield "bare quotes", partial(from_file, lambda path: read_quote_files([path]))
    yield "positions", lambda run: from_file(lambda path: list(PositionFile(path)), f"Symbol,Quantity\n{run}")


def seconds(read, run, size):
    """Return the CPU time that a reader takes over `run`, repeated to `size` characters."""
    text = run * (size // len(run))
    started = time.process_time()
    with suppress(occadj.OccadjError):
        read(text)
    return time.process_time() - started


def growths(folder):
    """Yield how much longer 8 times the size takes, for each reader and run that takes a noticeable time."""
    for name, read in readers(folder):
        for run in RUNS:
            if (large := seconds(read, run, SMALL * GROWTH)) > NOTICEABLE_SECONDS:
                large = min(large, seconds(read, run, SMALL * GROWTH))
                yield large / seconds(read, run, SMALL), large, f"{name}, {run!r}"
