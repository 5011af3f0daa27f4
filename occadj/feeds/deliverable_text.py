"""Read a deliverable as people and brokers write it: `12 USO + $8.18`, or `98/100 (US$ 77.45)`.

>>> from occadj.deliverables import describe_deliverable
>>> describe_deliverable(read_deliverable("$6024.37 cash in lieu of shares, 212 shares of AZN", "AZN1")[0])
'$6,024.37 + 212 AZN'
"""

import datetime
from collections.abc import Iterator
from decimal import Decimal

from occadj import hints, limits
from occadj.errors import UsageError, excerpt
from occadj.model import Cash, Component, Deliverable, PendingFraction, Security
from occadj.money import HUNDRED, ZERO, cents, product, quotient, rounded, trimmed, within_limits
from occadj.patterns import Match, Pattern
from occadj.snapshots import Snapshot, SnapshotFrom, as_in_a_memo, shares_of
from occadj.symbols.roots import looks_adjusted, root_ticker

_NUMBER = r"(?: [1-9]\d{0,2}(?:,\d{3}){1,3}(?!\d) | 0(?!\d) | [1-9]\d{0,11} ) (?:\.\d{1,18})?"
_COUNT = rf"(?P<count>{_NUMBER})"
_DOLLARS = r"(?: US\ ?\$ | USD\ ?\$? | \$ )"
_IN_LIEU = r"(?: CASH[ -]IN[ -]LIEU | CIL )"
_SHARES = r"(?: (?:NEW\ |COMMON\ |ORDINARY\ )? (?: SHARES? | SHS? | STOCK | ADRS? | ADSS? ) \b )"
_OF_SHARES = rf"(?:FRACTIONAL\ )? (?:{_SHARES}\ OF\ )?"
_MONEY = r"(?: (?:IN\ )? (?: CASH(?![ -]IN[ -]LIEU) | USD | DOLLARS ) \b )"
_CASH_WORDS = rf"(?: {_IN_LIEU} (?:\ OF\ (?:FRACTIONAL\ )?{_SHARES})? \b | {_MONEY} )"
_CASH_LABEL = rf"(?: {_CASH_WORDS} (?:\ OF|:)? \ ? )"

_OTHER_CURRENCIES = r"AUD | BRL | CAD | CHF | CNY | DKK | EUR | GBP | HKD | JPY | MXN | NOK | SEK | ZAR"
_NOT_TICKERS = r"AND | PLUS | OF | IN | PER | CIL | USD | CENTS? | SHARES? | SHS | STOCK | COMMON | RIGHTS"
_SUFFIX = (
    r"(?: \ PR\ ?[A-Z]?\b | \ (?:W[ST]|RTS?|UN|[A-Z])\b (?:\ [A-Z]\b)? | [./^-][A-Z]{1,3}\b (?:\.[A-Z]\b)? )"
)
_TICKER = rf"""
    (?! (?: {_NOT_TICKERS} | {_OTHER_CURRENCIES} ) \b | CASH[ -]IN )
    (?P<ticker> (?: [A-Z]{{1,6}} | [A-Z]{{1,5}}p[A-Z]? ) \b {_SUFFIX}? )
"""
_KIND = rf"(?: \ (?: (?P<warrants>WARRANTS?) | (?P<rights>RIGHTS?) | UNITS? | {_SHARES} ) \b )?"
_COMPANY = r"[A-Z(][A-Z .,&'()-]{2,60}?"
_FOR_A_FRACTION = rf"""
    {_IN_LIEU} \ (?:OF|FOR) \ 0?\.\d{{1,18}} \ (?:FRACTIONAL\ )?
    (?:{_SHARES} | [A-Z]{{1,6}}\b (?:\ {_SHARES})?)
"""

_CASH = (
    Pattern(
        rf"{_DOLLARS} \ ? (?P<amount>{_NUMBER}) \ (?: {_FOR_A_FRACTION} | (?:CASH\ )?\({_FOR_A_FRACTION}\) )"
    ),
    Pattern(rf"{_CASH_LABEL}? {_DOLLARS} \ ? (?P<amount>{_NUMBER}|\.\d\d?) (?:\ ?{_CASH_WORDS})?"),
    Pattern(rf"(?P<amount>{_NUMBER}) \ ? (?: \$(?!\ ?\d) | {_MONEY} | {_IN_LIEU}(?=$|\ ?[+,;&]) )"),
    Pattern(rf"CASH :? \ (?P<amount>{_NUMBER}) (?!\ ?[A-Z\d.])"),
)
_WORKING = Pattern(rf"\ ?\( \$ (?P<each>{_NUMBER}) \ ?[X×]\ ? {_COUNT} \)")
_UNKNOWN_CASH = Pattern(rf"{_CASH_WORDS} (?:\ OF\ UNKNOWN\ AMOUNT|\ TBD)?")
_FRACTION = Pattern(
    rf"{_IN_LIEU} \ (?:OF\ |FOR\ )? (?P<count>0?\.\d{{1,18}}) \ {_OF_SHARES} {_TICKER} {_KIND}"
)
_SECURITIES = (
    Pattern(rf"{_COUNT} \ {_COMPANY} \((?!NEW\)) {_TICKER} \) (?:\ CLASS\ [A-Z]\b)? {_KIND}"),
    Pattern(rf"{_COUNT} \ ? (?: [X×]\ (?=[A-Z]) | {_SHARES}\ (?:OF\ )? )? {_TICKER} {_KIND}"),
    Pattern(rf"{_COUNT} \ {_SHARES}"),
    Pattern(rf"{_TICKER} :? \ {_COUNT} (?=\ ?(?:[+,;&)]|$))"),
)
_SEPARATOR = Pattern(r"\ ? (?: [,;]\ ?(?:AND\ )? | [+&]\ ? | (?:AND|PLUS)\ )? (?:\d\)\ )?")

# Schwab puts the deliverable after REPS, at the end of a description.
_FILLER = Pattern(r"""
    ^ (?: .*REPS\b[ :]* | ADJ\b[ :]* | DELIVERABLES?:\ ? )? (?: \.{2,}\ ? | …\ ? | 1\)\ )?
    | \ (?:PER|A)\ CONTRACT\b | \.$
""")
# A plus marks a warrant only where its share was named before; else a `$8` may be gone from behind it.
_WARRANT_BY_PLUS = Pattern(
    r"\b (?P<head> (?P<share>[A-Z]{1,6}) \b .{1,200}? \d\ (?P=share) ) \+ (?=$|\ ?[+,;])"
)
# thinkorswim: shares / multiplier, then further components.
_SHARES_OVER_MULTIPLIER = Pattern(rf"""
    {_COUNT} (?:/(?P<multiplier>{_NUMBER}))? (?:\ ?\((?:WEEKLYS|QUARTERLYS)\))?
    (?: \ ?\((?P<more>[^()]{{1,400}})\)
      | (?(multiplier) \ (?:\+\ )? (?P<cash>{_DOLLARS}\ ?{_NUMBER}) | (?!) ) )?
""")
_BARE_RATIO = Pattern(rf"(?P<shares>{_NUMBER}) / (?P<multiplier>{_NUMBER})")
_SPLIT_RATIO = Pattern(
    rf"(?P<one>{_NUMBER}) (?: (?: \ ?[:/-]\ ? | [ -]?(?:FOR|TO)[ -]? ) (?P<other>{_NUMBER}) )?"
)
# An equation, a ticker in brackets, or the working of a cash amount.
_MEMO_NOTATION = Pattern(r"= | × | \( [A-Z][A-Z .]{0,10} \) | \( \$ [^()]{1,80} [xX×+] ")
# What a shell leaves of an amount: `$8.18` becomes `.18`, and `$0.87` becomes `bash.87`.
_SHELL_REMAINS = Pattern(r"(?: -?[/A-Z]{0,12}SH )? [\d,.]{0,30} (?:\ CASH.*)? (?:\ ?[+,;&].*)?")


_FRACTION_PLACES = 6
_LONGEST_TEXT = 500
_MOST_SHARES_FOR_ONE = 5


class _Unclear(Exception):
    """Raised with the reason why a text is no deliverable."""


def snapshot_from_text(
    root: str,
    text: str,
    multiplier: Decimal | None,
    day: datetime.date | None,
    terms_from: SnapshotFrom = "stated",
) -> Snapshot:
    """Make a terms snapshot from a deliverable in words, dated `day` or else today."""
    try:
        deliverable, own = read_deliverable(text, root)
    except UsageError:
        pasted = _pasted_from_a_memo(text, root, multiplier) if terms_from == "stated" else None
        if pasted is None:
            raise
        deliverable, own = pasted, None
    if terms_from == "stated" and multiplier is None:
        _refuse_split_ratio(text)
    if multiplier is not None and (not multiplier or own not in (None, multiplier)):
        fault = f"the deliverable gives {own}" if multiplier else "it must be above 0"
        raise UsageError(f"The multiplier cannot be {multiplier}: {fault}. Correct it, or leave it out.")
    since = day or datetime.date.today()
    return Snapshot(
        root=root,
        terms_from=terms_from,
        day=since,
        last_seen=since,
        deliverable=deliverable,
        multiplier=own or multiplier,
        dated=day is not None,
        source=text,
    )


def snapshot_from_reverse_split(root: str, ratio: str, day: datetime.date | None) -> Snapshot:
    """Make the terms that a reverse split usually leaves: 100 shares over its ratio, multiplier 100."""
    found = _SPLIT_RATIO.fullmatch(ratio.strip().upper())
    fewer, more = sorted((_number(found["one"]), _number(found["other"] or "1"))) if found else (ZERO, ZERO)
    shares = trimmed(rounded(quotient(product(fewer, 100), more), _FRACTION_PLACES)) if more else ZERO
    if not 0 < shares < HUNDRED:
        raise UsageError(
            f"{hints.REVERSE_SPLIT} {excerpt(ratio)} is no ratio of a reverse split. Write it as 1:N, "
            "1-for-N or N."
        )
    since = day or datetime.date.today()
    return Snapshot(
        root=root,
        terms_from="stated",
        day=since,
        last_seen=since,
        deliverable=tuple(shares_of(root_ticker(root), shares)),
        multiplier=HUNDRED,
        dated=day is not None,
        source=f"reverse split {ratio}",
        assumed=True,
    )


def _pasted_from_a_memo(text: str, root: str, multiplier: Decimal | None) -> Deliverable | None:
    """Read a text that has a memo's notation with the memo parser. None if it is no formula and no list."""
    if len(text) > _LONGEST_TEXT or not _MEMO_NOTATION.search(text):
        return None
    from occadj.feeds.memo_wording import read_memo_formula, read_memo_items

    deliverable = read_memo_formula(text, root, multiplier or HUNDRED)
    if deliverable is None:
        return None if "=" in text else read_memo_items(text, root)
    if (
        multiplier is None
        and looks_adjusted(root)
        and deliverable == tuple(shares_of(root_ticker(root), HUNDRED))
    ):
        raise UsageError(
            f"The formula {excerpt(text)} is that of a split, which changes the multiplier. Add the memo's "
            f"{hints.MULTIPLIER}."
        )
    return deliverable


def _refuse_split_ratio(text: str) -> None:
    """Refuse `1/10`, by which people mean a split. thinkorswim's `19/100` and `150/150` are no ratios."""
    found = _BARE_RATIO.fullmatch(text.strip())
    if found is None:
        return
    shares, multiplier = _number(found["shares"]), _number(found["multiplier"])
    if multiplier not in (shares, HUNDRED) and (multiplier < HUNDRED or shares == 1):
        ratio = f"{shares}:{multiplier}"
        reverse = (
            f"For a reverse split, give {hints.REVERSE_SPLIT:{ratio}} instead. "
            if shares < multiplier
            else ""
        )
        raise UsageError(
            f"The deliverable {excerpt(text)} looks like the ratio of a split, and not what one "
            "contract delivers. "
            f"{reverse}If it does mean shares over a multiplier, confirm that with {hints.MULTIPLIER}."
        )


def read_deliverable(text: str, root: str) -> tuple[Deliverable, Decimal | None]:
    """Read a text's components, and its multiplier if any. Shares without a ticker are the root's."""
    words = " ".join(_upper(word) for word in text.split())
    try:
        if len(words) > _LONGEST_TEXT:
            raise _Unclear(f"it is longer than {_LONGEST_TEXT} characters")
        words = _WARRANT_BY_PLUS.sub(r"\g<head> WS", _FILLER.sub("", words))
        parts, multiplier = _read(words, root_ticker(root))
        _refuse_ambiguous(parts, names_a_fraction=bool(_FRACTION.search(words)))
    except _Unclear as why:
        raise UsageError(
            f"The deliverable {excerpt(text)} is not clear: {why}. "
            "Write it as 'SHARES TICKER + $CASH', in single quotes."
        ) from None
    return tuple(parts), multiplier


def _upper(word: str) -> str:
    """A word in capitals, except for the small p that marks a preferred, as in `WCCpA`."""
    return word if word.replace("p", "", 1).isupper() and word[:1] != "p" else word.upper()


def _read(words: str, own_ticker: str) -> tuple[list[Component], Decimal | None]:
    found = _SHARES_OVER_MULTIPLIER.fullmatch(words)
    if not found or not (found["multiplier"] or found["more"]):
        return list(_components(words, own_ticker)), None
    count = _number(found["count"])
    if not found["multiplier"] and count != 100:
        raise _Unclear(f"{count} may be the shares or the multiplier; give both, as SHARES/MULTIPLIER")
    rest = found["more"] or found["cash"]
    more = _components(rest, own_ticker) if rest else ()
    multiplier = _number(found["multiplier"]) if found["multiplier"] else None
    if multiplier == 0:
        raise _Unclear("a multiplier cannot be 0")
    return [*shares_of(own_ticker, count), *more], multiplier


def _components(words: str, own_ticker: str) -> Iterator[Component]:
    at = 0
    while True:
        parts, end = _component_at(words, at, own_ticker)
        yield from parts
        if end == len(words):
            return
        between = _SEPARATOR.match(words, end)
        at = between.end() if between else end
        if at == end:
            raise _Unclear(f"{excerpt(words[end:])} was not understood")


def _component_at(words: str, at: int, own_ticker: str) -> tuple[list[Component], int]:
    if found := _FRACTION.match(words, at):
        fraction = PendingFraction(ticker=_ticker(found, own_ticker), quantity=_number(found["count"]))
        return [fraction], found.end()
    for pattern in _CASH:
        found = pattern.match(words, at)
        if found and found[0] != f"{found['amount']} {own_ticker}":
            amount = _number(found["amount"])
            return [Cash(amount=amount)], _after_working(words, found.end(), amount)
    if found := _UNKNOWN_CASH.match(words, at):
        return [Cash(amount=None, delayed=True)], found.end()
    for pattern in _SECURITIES:
        if found := pattern.match(words, at):
            return _shares(found, own_ticker), found.end()
    rest = words[at:]
    if words and _SHELL_REMAINS.fullmatch(rest):
        what = f"{excerpt(rest)} has no ticker and no $" if rest else "it breaks off"
        raise _Unclear(f"{what}. Inside double quotes, the shell eats a $ and the digit after it")
    raise _Unclear(f"{excerpt(rest)} was not understood" if words else "it is empty")


def _after_working(words: str, at: int, amount: Decimal) -> int:
    """Step over a memo's working of a cash amount, as in `$1,250.00 Cash ($12.50 x 100)`, if it adds up."""
    found = _WORKING.match(words, at)
    if found and cents(product(_number(found["each"]), _number(found["count"]))) != cents(amount):
        raise _Unclear(f"{excerpt(found[0].strip())} does not make ${amount:,f}")
    return found.end() if found else at


def _shares(found: Match, own_ticker: str) -> list[Component]:
    count = _number(found["count"])
    if not count:
        raise _Unclear(f"{excerpt(found[0])} delivers nothing")
    return shares_of(_ticker(found, own_ticker), count)


def _ticker(found: Match, own_ticker: str) -> str:
    """The ticker as a memo would write it: `10 GME warrants` are 10 GME WS."""
    named = found.groupdict()
    ticker = as_in_a_memo(named["ticker"]) if named.get("ticker") else own_ticker
    if " " in ticker or not (named.get("warrants") or named.get("rights")):
        return ticker
    suffix = "WS" if named.get("warrants") else "RT"
    # Nasdaq gives a warrant or a right a fifth letter instead.
    has_fifth_letter = len(ticker) == 5 and ticker.endswith(suffix[0])
    return ticker if has_fifth_letter else f"{ticker} {suffix}"


def _number(digits: str) -> Decimal:
    value = Decimal(digits.replace(",", ""))
    if not within_limits(value):
        raise _Unclear(f"{digits} is past the limit of {limits.WHOLE_DIGITS} digits")
    return value


def _refuse_ambiguous(parts: list[Component], names_a_fraction: bool) -> None:
    tickers = [part.ticker for part in parts if isinstance(part, Security)]
    if twice := [ticker for ticker in tickers if tickers.count(ticker) > 1]:
        raise _Unclear(
            f"it names {twice[0]} twice. A warrant or right has a ticker of its own, as {twice[0]} WS"
        )
    if not parts:
        raise _Unclear("it delivers nothing")
    if not names_a_fraction and _looks_per_share(parts):
        raise _Unclear(
            "it looks like the terms for one share, or the price formula, and not what a contract delivers. "
            "If a contract does deliver that fraction, write it as 'cash in lieu of FRACTION TICKER'"
        )


def _looks_per_share(parts: list[Component]) -> bool:
    """Whether there is a fraction beside no whole share, or beside a few and another component."""
    counts = [part.quantity for part in parts if isinstance(part, Security)]
    if not any(isinstance(part, PendingFraction) for part in parts):
        return False
    # A reverse split alone may well leave 6.67 shares.
    has_more = len({getattr(part, "ticker", None) for part in parts}) > 1
    return not counts or (has_more and max(counts) < _MOST_SHARES_FOR_ONE)
