"""`make fuzz`: mutated input against every reader, and memos that do not fit together.

A reader may refuse with an `OccadjError`. Any other exception is a fault, and so is a memo that is
`ok` but does not come back the same from its own JSON.
To add a reader, write a function that uses it, and give that its inputs in `TARGETS`.
"""

import argparse
import csv
import gzip
import re
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import occadj
from benchmarks.scaling import RUNS
from occadj import jsonlines
from occadj.brokers.activity import ActivityFile, BadActivity
from occadj.brokers.positions import PositionFile
from occadj.cli.bulk_csv import ChainCsv
from occadj.cli.views.layout import render
from occadj.cli.views.memo import checks_view, memo_view
from occadj.copies import MemoCopy
from occadj.engine import Engine, Listener
from occadj.engine.chain import ChainRequest
from occadj.feeds.quote_files import read_quote_files
from occadj.ingest.saved import read_saved
from occadj.symbols.options import Option, parse_option, parse_symbol
from occadj.symbols.quotes import Quotes
from tests.feeds.test_deliverable_text import UNCLEAR, WRITTEN
from tests.feeds.test_quote_sources import SOURCES
from tests.support import FIXTURES, NAMES, fixture, memo_text
from tests.support.shapes import SHAPES
from tests.support.workbooks import workbook
from tests.symbols.test_phrases import SPELLINGS

FOLDER = tempfile.TemporaryDirectory()
NO_BOOK = Path(FOLDER.name) / "no-book"
ODD_VALUES = (
    "0",
    "0.00",
    "-1",
    "1e99",
    "NaN",
    "null",
    "[]",
    "{}",
    '"',
    ",",
    ";",
    "9" * 13,
    "2/30/20",
    "TBD",
    "?",
)
MEMO_TEXTS = [memo_text(name) for name in NAMES]
MERGERS = [fixture("stock-merger"), fixture("mixed-merger")]
SOURCES_FOLDER = FIXTURES / "sources"
EXPORT_TEXTS = [
    path.read_text() for path in sorted((FIXTURES / "tables").rglob("*.*")) if path.suffix != ".md"
]
CHAIN_TEXTS = [
    path.read_text() for path in sorted((FIXTURES / "chains").rglob("*.*")) if path.suffix != ".md"
]
REVERSE_SPLIT = fixture("reverse-split")
QUOTE_TEXTS = [content for content, *_ in SOURCES.values() if isinstance(content, str)] + [
    (FIXTURES / "tables" / "yfinance.csv").read_text(),
    '[{"symbol": "WCC", "date": "2020-12-09", "close": 32.18}, {"2020-12-08": {"AIV": 41}}]',
    "WCC=32.18\nWCC PR A=26.40\n",
    "Date;WCC;AIV\n09.12.2020;32,18;1.041,28\n12/25/2020;1;2\n",
]
FORMULA_PARTS = (
    "WCC",
    "WCC PR A",
    "0.23",
    ".5",
    "0",
    "(",
    ")",
    " ",
    " + ",
    " - ",
    " x ",
    " = ",
    "$",
    "/",
    "WCC1",
)


class Quiet(Listener):
    """Goes on after a bad row, and drops warnings."""

    def bad_row(self, error):
        pass

    def warning(self, finding):
        pass


@st.composite
def mutated(draw, texts):
    """Draw one of `texts` with a few stretches cut out, or replaced by odd values or by parts of another."""
    chance = draw(st.randoms(use_true_random=True))
    text = chance.choice(texts)
    for _ in range(chance.randint(1, 5)):
        start, other = chance.randint(0, len(text)), chance.choice(texts)
        borrowed = other[(first := chance.randint(0, len(other))) : first + chance.randint(1, 200)]
        insert = chance.choice(
            ["", borrowed, chance.choice(RUNS), chance.choice(ODD_VALUES), draw(st.text(max_size=2))]
        )
        text = text[:start] + insert + text[start + chance.choice([0, 1, 2, 5, 20, 100]) :]
    return text


@st.composite
def entangled(draw):
    """Draw a fixture, moved to one of a few tickers and days, so that memos of all kinds meet on one root."""
    text = draw(st.sampled_from(MEMO_TEXTS))
    for ticker in set(re.findall(r"\b\d?([A-Z]{3,4})\d\b", text)):
        text = re.sub(rf"(?<![A-Z]){ticker}(?![A-Z])", draw(st.sampled_from(["QA", "QB"])), text)
    text = re.sub(r"(?<=, )20\d\d\b", "2024", re.sub(r"(?<=/)2[0-5]\b(?!/)", "24", text))
    return re.sub(r"#\d{5}", f"#{draw(st.integers(90001, 90040))}", text, count=1)


def use(memos):
    """Price, settle, adjust and show whatever was read."""
    for memo in memos:
        render(memo_view(memo)), render(checks_view(memo))
        for root in memo.roots[:3]:
            symbol = f"{root}291221C10"
            with suppress(occadj.OccadjError):
                missing = occadj.price(symbol, memos=memos, book=NO_BOOK).missing
                quotes = dict.fromkeys(missing, "12.34")
                occadj.price(symbol, quotes, memos=memos, book=NO_BOOK)
                occadj.settle(symbol, cil_prices=quotes, memos=memos, book=NO_BOOK)
            with suppress(occadj.OccadjError):
                occadj.adjust(symbol, memos=memos, book=NO_BOOK)
            with suppress(occadj.OccadjError):
                occadj.show(root, memos=memos, book=NO_BOOK)
    occadj.terms(memos=memos, book=NO_BOOK, history=True)


def memo(text):
    """Parse a text, use its memos, and read each back from its JSON."""
    memos = occadj.parse_text(text, explain=True)
    use(memos)
    for each in memos:
        (saved,) = read_saved([jsonlines.encode(each)], "utf-8", "saved")
        assert not isinstance(saved, Exception), saved
        assert each.status != "ok" or (saved.memo.status, saved.memo.terms) == ("ok", each.terms)


def formula(parts):
    """Parse a memo whose pricing formula is made of `parts`."""
    memo(memo_text("WCC1", ("0.23 (WCC) + 0.63 (WCC PR A)", "".join(parts))))


def saved_json(text):
    """Read saved JSON, and use its memos."""
    readings = read_saved([text.encode()], "utf-8", "saved")
    use([reading.memo for reading in readings if isinstance(reading, MemoCopy)])


def symbol(text):
    """Parse a symbol, and check that its OSI form parses to the same option."""
    _, option = parse_symbol(text)
    assert option is None or parse_option(option.osi) == option
    assert occadj.parse_symbol(text).osi == (option and option.osi)


def as_file(content):
    """Write content to the scratch file, and return its path."""
    path = Path(FOLDER.name) / "input"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return str(path)


def positions(content):
    """Read a file of positions."""
    for row in PositionFile(as_file(content)):
        assert isinstance(row, Exception) or parse_option(row.option.osi) == row.option, row


def activity(text):
    """Read a file of exercises and assignments."""
    for row in ActivityFile(as_file(text)):
        assert isinstance(row, BadActivity) or row.contracts > 0, row


def quotes(text):
    """Read a file of quotes, with and without a ticker for it."""
    for spec in (path := as_file(text), f"AIV={path}"):
        with suppress(occadj.OccadjError):
            file = read_quote_files([spec])
            file.on(file.day_for(None)).match(["AIV", "WCC", "WCC PR A"])


def packed(parts):
    """Read positions from a .gz file or a workbook, whole or with one byte changed."""
    text, as_workbook, place = parts
    rows = (re.sub(r"[^ -~]", "", line).split(",") for line in text.splitlines())
    data = workbook(rows) if as_workbook else gzip.compress(text.encode())
    positions(data[:place] + b"?" + data[place + 1 :] if place < len(data) else data)


def chain(content):
    """Value a chain. Each symbol is that of its parts, and each CSV line has a cell for each column."""
    request = ChainRequest(quotes=Quotes({}), quote_files=())
    with Engine(Quiet(), memos=[REVERSE_SPLIT], book=NO_BOOK) as engine:
        chains = engine.chain([f"MRLW={as_file(content)}"], request)
        lines = ChainCsv(chains.columns, with_model=False)
        for each in chains:
            row = each.row
            assert row.symbol == Option(row.root, row.expiration, row.right, row.strike).osi, row
            (cells,) = csv.reader(lines.spelt(each))
            assert len(cells) == len(lines.columns), cells
            assert not any(cell.lstrip().startswith(("=", "@")) for cell in cells), cells


def packed_chain(parts):
    """Value a chain from a .gz file, whole or with one byte changed."""
    text, place = parts
    data = gzip.compress(text.encode())
    chain(data[:place] + b"?" + data[place + 1 :] if place < len(data) else data)


def deliverable(text):
    """Check that a typed deliverable, once written out, is read back alike."""
    echo = occadj.settle("USO1", deliverable=text).deliverable
    with suppress(occadj.OccadjError):
        assert occadj.settle("USO1", deliverable=echo).deliverable == echo, text


def second_source(text):
    """Reconcile, store and price OCC's report, Alpaca's contracts or the memo index."""
    path, book = as_file(text), occadj.Book(Path(FOLDER.name) / "book")
    with suppress(occadj.OccadjError):
        occadj.reconcile(path, memos=MERGERS, book=NO_BOOK)
    book.path.unlink(missing_ok=True)
    book.add([*MERGERS, path])
    for row in occadj.terms(book=book, history=True):
        occadj.price(row.root, book=book, as_of=row.first_day)


def histories(texts):
    """Use memos that do not fit together."""
    use([memo for text in texts for memo in occadj.parse_text(text)])


TARGETS = {
    deliverable: mutated([*WRITTEN, *UNCLEAR]),
    second_source: mutated([path.read_text() for path in sorted(SOURCES_FOLDER.glob("[a-z]*"))]),
    histories: st.lists(entangled(), min_size=2, max_size=6),
    memo: mutated(MEMO_TEXTS + [shape(text) for shape in SHAPES.values() for text in MEMO_TEXTS[::6]]),
    formula: st.lists(st.sampled_from(FORMULA_PARTS), max_size=14),
    saved_json: mutated((FIXTURES / "stored" / "parse-v1.jsonl").read_text().splitlines()),
    symbol: mutated(SPELLINGS),
    positions: mutated(EXPORT_TEXTS),
    activity: mutated([text for text in EXPORT_TEXTS if re.search("(?i)assign|asgn", text)]),
    quotes: mutated(QUOTE_TEXTS),
    chain: mutated(CHAIN_TEXTS),
    packed_chain: st.tuples(mutated(CHAIN_TEXTS), st.integers(0, 600)),
    packed: st.tuples(mutated(EXPORT_TEXTS), st.booleans(), st.integers(0, 10_000)),
}


def fuzz(target, examples):
    """Run one target on a number of drawn inputs."""

    @settings(max_examples=examples, deadline=None, database=None, suppress_health_check=list(HealthCheck))
    @given(TARGETS[target])
    def run(value):
        with suppress(occadj.OccadjError):
            target(value)

    run()
    print(f"{target.__name__}: {examples:,} inputs, no fault", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--examples", type=int, default=10_000)
    parser.add_argument("--only", choices=[target.__name__ for target in TARGETS])
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", occadj.OccadjWarning)
    for each in TARGETS:
        if arguments.only in (None, each.__name__):
            fuzz(each, arguments.examples)
