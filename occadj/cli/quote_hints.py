"""Tell the user which quotes to add, and which matched nothing."""

import shlex
from collections.abc import Iterable

from occadj.cli.terminal import say
from occadj.symbols.quotes import Quotes


def quote_flags(tickers: Iterable[str], flag: str = "--quote") -> list[str]:
    return [f"{flag} {shlex.quote(f'{ticker}=PRICE')}" for ticker in tickers]


def say_missing(tickers: Iterable[str]) -> None:
    say(f"quotes are missing. Add {' '.join(quote_flags(tickers))}")


def say_unused(quotes: Quotes, flag: str) -> None:
    if unused := quotes.unused():
        say(f"{flag} {', '.join(unused)} matched no ticker that needs a price, and was not used.")
