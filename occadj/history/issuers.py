"""Tell companies apart by name, since a ticker may pass from one to another."""

from occadj.history.contents import tickers_of
from occadj.model import Memo, Security, Terms
from occadj.symbols.tickers import squeezed

_NO_NAME = ("ADJUSTED", "THE", "NEW")


def key_word(name: str | None) -> str | None:
    """A name's first word outlasts its "Inc." and "Corp."."""
    words = "".join(each if each.isalnum() else " " for each in (name or "").upper()).split()
    return next((word for word in words if word not in _NO_NAME), None)


def names_of(ticker: str, terms: Terms) -> set[str]:
    securities = (part for part in terms.deliverable or () if isinstance(part, Security))
    words = (key_word(part.name) for part in securities if squeezed(part.ticker or "") == ticker)
    return {word for word in words if word}


def adjusted_issuer(memo: Memo, terms: Terms) -> str | None:
    """The delivered ticker whose company is the subject of a memo: its own event made the root."""
    subject = key_word(memo.subject)
    tickers = sorted(tickers_of(terms.deliverable), key=len)  # The share, before its warrants.
    return next((ticker for ticker in tickers if subject in names_of(ticker, terms)), None)
