"""Tell which security a ticker means, as memos and vendors spell it.

A spelling has one or more meanings. `WCC.PRA` can only be a preferred; `WCC-A` may be that, or a
share class, depending on the vendor.

>>> same_security("WCC PR A", "WCCpA"), same_security("C PR K", "CPK")
(True, False)
"""

from functools import lru_cache

from occadj.patterns import Pattern

_BASE = r"(?P<base>[A-Z]{1,6})"
_GAP = r"[ ./-]"
_SERIES = r"(?P<series>[A-Z]?)"
_SUFFIXES = (
    ("PR", Pattern(rf"{_BASE} (?: {_GAP}PR{_GAP}? | [-/]P | [$^] | -(?=[A-Z]) | PR(?=[A-Z]) ) {_SERIES}")),
    ("WS", Pattern(rf"{_BASE} (?: {_GAP}W[ST]{_GAP}? | \+ ) {_SERIES}")),
    ("RT", Pattern(rf"{_BASE} (?: {_GAP}RTS? | \^$ ) (?P<series>)")),
    ("U", Pattern(rf"{_BASE} (?: {_GAP}UN? | = ) (?P<series>)")),
    ("", Pattern(rf"{_BASE} {_GAP} (?P<series>[A-Z])")),
)
_SMALL_P = Pattern(r"(?P<base>[A-Z]{1,6}) p (?P<series>[A-Z]?)")
_ALL_SMALL_P = Pattern(r"(?P<base>[a-z]{1,6}) p (?P<series>[a-z])")
_US_MARKET = Pattern(r"""(?i)
    ^ (?: NYSE(?:ARCA|AMERICAN|MKT)? | NASDAQ | AMEX | ARCA | BATS | OTC(?:MKTS)? | XNYS | XNAS ) :\ ?
    | ^ US \. (?=[A-Z]{2})
    | [ .:-] US $ | (?: \ U[SNWQAPRFV] | (?<!\ [A-Z]{2}) ) \ Equity $
""")
_WITHOUT_GAPS = str.maketrans("", "", " ./")


@lru_cache(maxsize=4096)
def ticker_meanings(spelling: str) -> frozenset[str]:
    """Return the securities that a spelling may mean, each written as a memo would."""
    spelling = " ".join(spelling.split())
    if _is_as_in_a_memo(spelling):
        return frozenset({spelling})
    if found := _SMALL_P.fullmatch(spelling):
        return frozenset({_join(found["base"], "PR", found["series"])})
    upper = spelling.upper()
    meanings = set()
    if found := _ALL_SMALL_P.fullmatch(spelling):
        meanings.add(_join(found["base"], "PR", found["series"]).upper())
    if not upper.isalpha() or "PR" in upper:
        for kind, pattern in _SUFFIXES:
            if found := pattern.fullmatch(upper):
                meanings.add(_join(found["base"], kind, found["series"]))
    if upper.isalpha() or not meanings:
        meanings.add(upper)
    return frozenset(meanings)


def same_security(one: str, other: str) -> bool:
    """Whether two spellings may mean one security."""
    return one == other or not ticker_meanings(one).isdisjoint(ticker_meanings(other))


def compact_ticker(ticker: str) -> str:
    """Spell a ticker as OCC's report writes it.

    >>> compact_ticker("HOL WS"), compact_ticker("BRK.B")
    ('HOLWS', 'BRKB')
    """
    return ticker.translate(_WITHOUT_GAPS)


def without_market(spelling: str) -> str:
    """Return a ticker without a vendor's name for the US market. That of another market stays.

    >>> [without_market(each) for each in ("BRK/B US Equity", "aiv.us", "NYSE:AIV", "AIV LN Equity")]
    ['BRK/B', 'aiv', 'AIV', 'AIV LN Equity']
    """
    if spelling.isalpha() or _is_as_in_a_memo(spelling):
        return spelling
    return _US_MARKET.sub("", spelling) or spelling


def _is_as_in_a_memo(spelling: str) -> bool:
    """Whether a ticker is already spelt as a memo would. This spares a cold `price` compiling patterns."""
    base, _, rest = spelling.partition(" ")
    plain = base.isalpha() and base.isupper() and "PR" not in base
    preferred = rest[:-1] == "PR " and rest[-1].isupper()
    return plain and (preferred or rest in ("", "WS", "RT"))


def _join(*parts: str) -> str:
    return " ".join(filter(None, parts))
