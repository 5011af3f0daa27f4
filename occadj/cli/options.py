"""The flags that several commands share, and their values."""

import datetime
from collections.abc import Iterable, Sequence
from contextlib import suppress
from contextvars import ContextVar
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from occadj import findings
from occadj.book.location import book_path
from occadj.cli.output import Format, Output
from occadj.engine import Engine
from occadj.engine.arguments import EnteredTerms, entered_terms
from occadj.errors import UsageError, excerpt
from occadj.patterns import Pattern
from occadj.snapshots import Snapshot
from occadj.symbols.options import Right
from occadj.symbols.quotes import Quotes, quotes_from_pairs, to_price

if TYPE_CHECKING:
    from occadj.contracts.model_values import ModelInputs


class DateOrderChoice(StrEnum):
    """The values of --date-order."""

    MDY = "mdy"
    DMY = "dmy"


_DATE_ORDERS: dict[DateOrderChoice | None, Literal["mdy", "dmy"]] = {
    DateOrderChoice.MDY: "mdy",
    DateOrderChoice.DMY: "dmy",
}


_ORDER_OF_TYPED_DATES: ContextVar[Literal["mdy", "dmy"]] = ContextVar("order_of_typed_dates", default="mdy")
# A comma that is followed by another ticker and its price, and not by the thousands of a price.
_BETWEEN_QUOTES = Pattern(r", \ * (?= [^,=]* [A-Za-z] [^,=]* = )")


def note_date_order(arguments: Sequence[str]) -> None:
    """Read --date-order ahead of the date flags, which may come before it."""
    day_first = "--date-order=dmy" in arguments or ("--date-order", "dmy") in pairwise(arguments)
    _ORDER_OF_TYPED_DATES.set("dmy" if day_first else "mdy")


def _to_date(text: str) -> datetime.date:
    with suppress(ValueError):
        return datetime.date.fromisoformat(text)
    if text.strip().lower() == "today":
        return datetime.date.today()
    from occadj.files.cells import readings_of_day

    if day := readings_of_day(text.strip()).get(_ORDER_OF_TYPED_DATES.get()):
        return day
    raise typer.BadParameter(f"{text[:40]!r} is not a date. Write it as YYYY-MM-DD, M/D/YYYY or today.")


def date_flag(name: str, help_text: str) -> object:
    """Declare a flag that takes a date."""
    return typer.Option(name, parser=_to_date, metavar="DATE", help=help_text)


FormatFlag = Annotated[
    Format | None, typer.Option("--format", help="Default: table on a terminal, else json. Or --json, --csv.")
]
BookFlag = Annotated[
    str | None,
    typer.Option("--book", metavar="PATH", help="The book. Default: $OCCADJ_BOOK, else in your data folder."),
]
MemoFlag = Annotated[
    list[str] | None,
    typer.Option(
        "--memo", metavar="PATH", help="Terms from a memo, folder, saved JSON, OCC's report or -. Repeatable."
    ),
]
AsOfFlag = Annotated[
    datetime.date | None,
    date_flag("--as-of", "The as-of date. Default: that of the quotes, else today."),
]
JobsFlag = Annotated[
    int | None,
    typer.Option(
        "--jobs", min=1, max=256, metavar="N", help="Worker processes. Default: all cores for a large batch."
    ),
]
QuoteFlag = Annotated[
    list[str] | None,
    typer.Option(
        "--quote",
        metavar="TICKER=PRICE",
        help="The price of an underlying share; overrides --quotes. Repeatable.",
    ),
]
QuotesFlag = Annotated[
    list[str] | None,
    typer.Option(
        "--quotes",
        metavar="[TICKER=]FILE",
        help="Prices from CSV, .xlsx, JSON or -. TICKER= names a history that does not. Repeatable.",
    ),
]
SinceFlag = Annotated[
    datetime.date | None,
    date_flag("--since", "The symbols are as they were on this day: adjust them up to the as-of date."),
]
CallFlag = Annotated[bool, typer.Option("--call", help="With a root and --strike: it is a call.")]
PutFlag = Annotated[bool, typer.Option("--put", help="With a root and --strike: it is a put.")]
StrikeFlag = Annotated[
    str | None, typer.Option("--strike", metavar="K", help="The strike, with --call or --put.")
]
CilPriceFlag = Annotated[
    list[str] | None,
    typer.Option(
        "--cil-price",
        metavar="TICKER=PRICE",
        help="Estimate cash in lieu that is not determined yet. Repeatable.",
    ),
]
DeliverableFlag = Annotated[
    str | None,
    typer.Option(
        "--deliverable",
        metavar="TEXT",
        help="What a contract delivers, in single quotes: '12 USO + $8.18', or a memo's items or formula.",
    ),
]
ReverseSplitFlag = Annotated[
    str | None,
    typer.Option(
        "--reverse-split", metavar="1:N", help="Without a deliverable: 100 shares divided by this ratio."
    ),
]
PremiumFlag = Annotated[
    str | None,
    typer.Option("--premium", metavar="P", help="The option price that you paid or received, as quoted."),
]
VolFlag = Annotated[
    str | None,
    typer.Option("--vol", metavar="35%", help="The yearly volatility for a model price and Greeks."),
]
RateFlag = Annotated[
    str | None,
    typer.Option(
        "--rate", metavar="4%", help="The model's interest rate, continuously compounded. Default: 0."
    ),
]
DividendYieldFlag = Annotated[
    str | None, typer.Option("--dividend-yield", metavar="2%", help="The model's dividend yield. Default: 0.")
]
GreeksFlag = Annotated[
    bool,
    typer.Option("--greeks", help="Add implied volatility, Greeks and the hedge. Needs the extra greeks."),
]
MultiplierFlag = Annotated[
    str | None,
    typer.Option("--multiplier", metavar="N", help="The multiplier of --deliverable. Default: 100."),
]
OutputFlag = Annotated[
    str | None,
    typer.Option(
        "--output",
        metavar="FILE",
        help="Write a .xlsx workbook, a .csv or a .jsonl file instead of printing.",
    ),
]
DateOrderFlag = Annotated[
    DateOrderChoice | None,
    typer.Option(
        "--date-order", help="How to read 12/09/2020. Typed dates are month first unless you say dmy."
    ),
]


def one_stdin(*paths: str | None) -> None:
    """Refuse standard input in more than one place."""
    if sum(path == "-" or path.endswith("=-") for path in paths if path) > 1:
        raise UsageError("Standard input (-) can be read only once. Put the others in files.")


def quotes_from_flags(values: Iterable[str] | None, flag: str) -> Quotes:
    """Read the values of --quote or --cil-price, each `TICKER=PRICE` or several with commas between."""
    pairs = []
    for value in _single_quotes(values):
        ticker, _, price = value.rpartition("=")
        if not ticker.strip():
            raise UsageError(
                f"{flag} {excerpt(value)}: write it as TICKER=PRICE, in quotes if it has spaces: "
                "'WCC PR A=PRICE'."
            )
        pairs.append((ticker, price))
    return quotes_from_pairs(pairs, flag)


def warn_of_lost_digits(values: Iterable[str] | None, output: Output) -> None:
    """Warn of each quote such as `.50`, which is what a shell leaves of `$6.50`."""
    for value in _single_quotes(values):
        if (price := value.rpartition("=")[2]).startswith("."):
            output.warning(findings.QUOTE_LOST_A_DIGIT(price=price))


def _single_quotes(values: Iterable[str] | None) -> list[str]:
    return [each for value in values or () for each in _BETWEEN_QUOTES.sub("\0", value).split("\0")]


def amount_from_flag(value: str | None, flag: str) -> Decimal | None:
    """Read a price, a strike or a multiplier."""
    return None if value is None else to_price(value, flag)


def model_from_flags(
    vol: str | None, rate: str | None, dividend_yield: str | None, greeks: bool
) -> "ModelInputs | None":
    """Read --vol, --rate, --dividend-yield and --greeks. Without any of them, the model is not loaded."""
    if not greeks and (vol, rate, dividend_yield) == (None, None, None):
        return None
    from occadj.contracts.model_values import model_inputs

    return model_inputs(vol, rate, dividend_yield, greeks)


def right_from_flags(call: bool, put: bool) -> Right | None:
    """Read --call and --put."""
    if call and put:
        raise UsageError("Give --call or --put, not both.")
    if call:
        return "call"
    return "put" if put else None


def entered_from_flags(
    symbol: str | None,
    deliverable: str | None,
    multiplier: str | None,
    *,
    reverse_split: str | None,
    effective: datetime.date | None = None,
) -> Snapshot | None:
    """Read --deliverable, --multiplier and --reverse-split."""
    entry = EnteredTerms(
        deliverable=deliverable,
        multiplier=amount_from_flag(multiplier, "--multiplier"),
        reverse_split=reverse_split,
        effective=effective,
    )
    return entered_terms(symbol, entry)


def output_for_rows(chosen: str | None, path: str | None, book: str | None, *inputs: str | None) -> Output:
    """The output of a command with --output, whose file must overwrite none of the command's inputs."""
    one_stdin(*inputs)
    if not path:
        return Output(chosen, in_bulk=True)
    from occadj.cli.output_file import OutputFile

    file = OutputFile(path, [*filter(None, inputs), str(book_path(book))])
    if file.format == "xlsx":
        from occadj.cli.workbook import Workbook

        return Output(chosen, Workbook(file), in_bulk=True)
    if chosen not in (None, file.format):
        raise UsageError(f"--output {path} is {file.format}. Leave out --format {chosen}.")
    return Output(file.format, in_bulk=True, file=file)


def engine(
    output: Output,
    *,
    memo: list[str] | None = None,
    book: str | None = None,
    as_of: datetime.date | None = None,
    date_order: DateOrderChoice | None = None,
    entered: Snapshot | None = None,
    jobs: int | None = None,
) -> Engine:
    """An engine for the flags that the commands share."""
    return Engine(
        output,
        memos=memo or None,
        entered=entered,
        book=book,
        as_of=as_of,
        date_order=_DATE_ORDERS.get(date_order),
        workers=jobs,
    )
