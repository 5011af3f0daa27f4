"""Read an option's fields, or a strategy such as a spread, out of a symbol or description cell."""

import datetime
from decimal import Decimal
from typing import NamedTuple

from occadj.brokers.short_words import Where, short_pattern
from occadj.contracts.calendar import last_exercise_day
from occadj.patterns import MONTHS, Match, Pattern
from occadj.symbols.options import (
    STRIKE,
    Option,
    dates_in,
    expiration_day,
    option_of,
    parse_option,
    parse_root,
    strike_of,
)

_LONGEST_CELL = 300
_ANY_ROOT = "X"
_NUMBER = r"\d{1,5}(?:\.\d{1,3})?"
_OPTION_LIKE = Pattern(rf"""
    \d{{4}}\ ?[CP]\ ?\d | \d{{6}}[A-Z]\d{{8}} | \d[A-Z]{{3}}\d\d\ ?[CP]\d     # OSI, Questrade
    | \w\#[A-X]\d{{4}} | \w/\d\d[A-Z]\d\d[CP]\d | ^[A-Z]{{1,6}}\d{{4,5}}[A-X]{_NUMBER}$  # Merrill, Saxo
    | ^[A-Z][A-Z\d]{{0,5}} [A-X] \d{{9}} \.U                                 # Reuters
    | \d\ [CP]$ | \d\ ?(?:CALL|PUT)S?\b | \b(?:CALL|PUT)S?\ \$?\d | ^(?:CALL|PUT)\b .{{0,80}} \d
    | ^\w{{1,8}}\ \d\d?/\d\d?/\d{{2,4}}\ [CP]?\ ?\$?\d | \ [CP]{_NUMBER}\ (?:EQUITY|INDEX)
    | ^\$?\w{{1,8}} \  (?:\d\d?/\d\d?\ )? \$?{_NUMBER}[CP]\b                 # without its year
""")
_CUSIP = Pattern(r"(?:US|CA)? (?: \d{3}[A-Z\d]{3} | [A-Z]\d{4}[A-Z] ) [A-Z\d]{2} \d\d?")
_RIGHT = Pattern(r"\b(?:CALL|PUT)S?\b")
# P/D is the pay date of a dividend.
_LETTER_AND_STRIKE = Pattern(r"(?<![:\d])\d{1,5}\ ?[CP](?![\w.&]|/D\b) | (?<![\w&.'])[CP]\ ?\$?\d")
# A bond or a warrant has a call date, and small print a number to call.
_OTHER_CALL = Pattern(r"\d\ ?% | \b(?:DUE|CALLABLE|WTS?|WARRANTS?)\b | \d{3}\)?[-. ]\d{3}[-.]\d{4}")
_FUND = Pattern(r"\b(?:ETF|ETN|FUND|FD|(?:PUT|BUY)[-\ ]?WRITE)\b")
_MOST_WORDS = 14

_REPRESENTS = Pattern(r"(?i) (?<![A-Z]) REPS \b [ :]* (?P<deliverable>.*)")
# thinkorswim: shares, perhaps over the multiplier, then further components or the kind of series.
_THINKORSWIM = Pattern(r"""(?i)
    (?: (?P<root>[A-Z][\w./]{0,7}) \ )?
    (?P<notation> (?P<shares>\d{1,5}(?:\.\d{1,6})?) (?:/(?P<multiplier>\d{1,5}))?
        (?P<brackets>(?:\ ?\([^()]{0,200}\)){0,3}) )
    (?: \ (?P<rest> \d\d?\ [A-Z]{3}\ \d\d\ .{3,40} ) )?
""")
# Until 2015 it gave a month and a year, and no day: `100 MAR 15 95 CALL`. `AUG2` is the second week.
_MONTH = "|".join(MONTHS)
_BY_MONTH = Pattern(rf"""(?i)
    (?P<notation> \d{{1,5}} (?:/\d{{1,5}})? (?:\ ?\([^()]{{0,200}}\)){{0,3}} )
    \  (?P<month>{_MONTH}) (?P<week>[1-5])? \  (?P<year>\d\d) \  {STRIKE} \  (?P<right>CALL|PUT)
""")
_MONTH_AND_YEAR = Pattern(rf"\b (?:{_MONTH}) [A-Z]{{0,6}} \  (?:20)?\d\d \  (?:CALL|PUT) $")
_FRIDAY = 4
_FIRST_FRIDAY_SYMBOLS = datetime.date(2015, 2, 1)
_SERIES_KIND = Pattern(r"(?i) \ ?\( (?: weeklys? | quarterlys? | monthlys? | eom | [ap]m | w ) \d? \)")
ADJUSTED = Pattern(r"(?i) \b(?: ADJ | ADJUSTED | NON-?\ ?STANDARD | NON-?STD )(?:\b|\d) | \(NS\) | \ NS$")
_SHARES = Pattern(r"\( (?P<shares>\d{1,5}) \ SHS [^)]{0,60} \)")
_RIGHT_FIRST = Pattern(r"(?P<right>CALL|PUT) \ (?: (?:\d{1,4}\ )? \( (?P<root>[\w.]{1,8}) \) )?")
_RIGHT_LAST = Pattern(rf"\ {STRIKE} \ (?P<right>CALL|PUT) $")
_VERB = Pattern(rf"(?:YOU\ )? (?P<verb> BOUGHT | BUY | {short_pattern(Where.DESCRIPTION).upper()} ) \b")
_TRADED = Pattern(r"\b(?:SOLD|BOUGHT|OPENED|WRITTEN|ROLLED)\b")
_ADJUSTED_ROOT = Pattern(r"[A-Z]{1,5}\d")
_DOLLAR_STRIKE = Pattern(rf"(?: (?=\$) | \ AT\ ) {STRIKE}")
_MERRILL = Pattern(r"""
    (?P<root>[A-Z][A-Z\d]{0,5}) \# (?P<month>[A-X]) (?P<day>\d\d) (?P<year>\d\d)
    (?P<places>[A-F]) (?P<strike>\d{6})
""")


_STRATEGY_NAME = r"""(?:
    vertical | spread | straddle | strangle | (?:iron\ )?(?:condor|butterfly) | calendar | diagonal | collar
    | combo | covered\ (?:stock|call|put) | custom
)"""
STRATEGY = Pattern(rf"(?i) \b {_STRATEGY_NAME} \b")
_NAMED_STRATEGY = Pattern(rf"(?i) (?P<ticker>[A-Z][A-Z\d.]{{0,7}}) (?: \ {_STRATEGY_NAME} ){{1,2}}")
_LOWEST_STRIKE = Decimal("0.5")
_LETTERS = Pattern(r"[A-Za-z]{1,6}")


class ExpirationMonth(NamedTuple):
    """A series that is named by its month. A monthly one has no `week`."""

    year: int
    month: int
    week: int | None

    def expiration_near(self, counted: datetime.date) -> datetime.date | None:
        """The expiration as the OSI symbol has it, or None if a broker's count of days ends elsewhere.

        The count ends on the last day of trading or the day after, by the user's time zone.
        """
        first = datetime.date(self.year, self.month, 1)
        friday = first + datetime.timedelta((_FRIDAY - first.weekday()) % 7, weeks=(self.week or 3) - 1)
        last_day = last_exercise_day(friday)
        if not last_day <= counted <= friday + datetime.timedelta(1):
            return None
        carries_saturday = self.week is None and friday < _FIRST_FRIDAY_SYMBOLS
        return friday + datetime.timedelta(1) if carries_saturday else last_day


class OptionFields(NamedTuple):
    """What one cell, or a row's term columns, say of an option.

    `presumed` marks a strike whose spelling is not confirmed.
    """

    root: str | None = None
    expiration: datetime.date | None = None
    right: str | None = None
    strike: Decimal | None = None
    multiplier: Decimal | None = None
    deliverable: str | None = None
    adjusted: bool = False
    presumed: bool = False
    verb: str | None = None
    month: ExpirationMonth | None = None

    @property
    def option(self) -> Option | None:
        """The option, if the fields are enough to name one."""
        if not (self.root and self.right):
            return None
        return option_of(self.root, self.expiration, self.right, self.strike)


class Strategy(NamedTuple):
    """A row that sums up the legs below it, which are on `ticker`. Those of a straddle share its `strike`."""

    ticker: str
    text: str
    strike: Decimal | None = None

    def has_leg(self, option: Option) -> bool:
        """Whether an option could be a leg of this strategy."""
        return option.root.startswith(self.ticker) and self.strike in (None, option.strike)


def shows_option(cell: str) -> bool:
    """Whether a cell looks like an option: a symbol, or call or put beside a date or a strike."""
    if len(cell) < 6 or cell.isalpha() or len(cell) > _LONGEST_CELL:
        return False
    text = cell.upper()
    if _CUSIP.fullmatch(text):
        return False
    has_right = bool(_RIGHT.search(text))
    is_prose = has_right and (_OTHER_CALL.search(text) or text.count(" ") > _MOST_WORDS)
    if is_prose and not _RIGHT_FIRST.match(text):
        return False
    if (has_right or _LETTER_AND_STRIKE.search(text)) and any(dates_in(text)):
        return True
    return bool(_OPTION_LIKE.search(text)) and not _FUND.search(text)


def fields_in(cell: str, thousandths: bool) -> OptionFields:
    """Read whatever a cell says of an option. With `thousandths`, `C95000` is a strike of 95."""
    text = " ".join(cell.split())[:_LONGEST_CELL]
    if option := parse_symbol(text, thousandths):
        return OptionFields(*option)
    if found := _MERRILL.fullmatch(text.upper()):
        return _merrill(found)
    if found := _BY_MONTH.fullmatch(text):
        return _by_month(found)
    deliverable = None
    if found := _REPRESENTS.search(text):
        text, deliverable = text[: found.start()], found["deliverable"] or None
    if (found := _THINKORSWIM.fullmatch(text)) and any(found.group("rest", "brackets", "multiplier")):
        return _thinkorswim(found)
    text = text.upper()
    shares = _SHARES.search(text)
    adjusted = bool(ADJUSTED.search(text) or (shares and shares[0] != "(100 SHS)"))
    bare = without_adjustment_marks(text)
    option = parse_symbol(bare, thousandths) if adjusted or deliverable else None
    fields = OptionFields(*option) if option else _in_words(bare)
    verb = _VERB.match(text)
    return fields._replace(deliverable=deliverable, adjusted=adjusted, verb=verb and verb["verb"].lower())


def parse_symbol(text: str, thousandths: bool) -> Option | None:
    """The option, if the text is a whole symbol.

    In `CALL TESLA $50 EXP 01/15/21`, the word that stands where a root would is a company.
    """
    text = text.upper()
    return None if _RIGHT_FIRST.match(text) and " EXP " in text else parse_option(text, thousandths)


def without_adjustment_marks(text: str) -> str:
    """The text without marks such as ADJ or (NS)."""
    return " ".join(ADJUSTED.sub(" ", text).replace("( )", "").split())


def strategy_in(texts: list[str], complete: list[OptionFields], thousandths: bool) -> Strategy | None:
    """The strategy that a row sums up, if any. `complete` are its texts that name a whole option.

    moomoo gives `XYZ Covered Stock` a symbol that could be an option's, but not in thousandths.
    """
    ticker = _LETTERS.search(texts[0].removeprefix("US.")) if texts else None
    is_sure = complete and not thousandths and not any("covered stock" in text.lower() for text in texts)
    if ticker is None or is_sure:
        return None
    named = (found["ticker"] for text in texts if (found := _NAMED_STRATEGY.fullmatch(text)))
    described = any(map(STRATEGY.search, texts)) and any(map(shows_option, texts))
    too_low = len(complete) == 1 and (complete[0].strike or 0) < _LOWEST_STRIKE
    is_strategy = described or too_low or any(map(texts[0].startswith, named))
    return Strategy(ticker[0].upper(), texts[0]) if is_strategy else None


def _in_words(text: str) -> OptionFields:
    """Read a description in words.

    A company may stand where the root would, and `JAN 15 2021 95 CALL` has neither.
    """
    if found := _RIGHT_FIRST.match(text):
        return _after_right(text, found)
    if option := parse_option(f"{_ANY_ROOT} {text}"):
        return OptionFields(None, *option[1:])
    if not (found := _RIGHT_LAST.search(text)):
        return OptionFields()
    days = {day for day, _, end in dates_in(text) if end == found.start()}
    roots = filter(_ADJUSTED_ROOT.fullmatch, text.split()[:1])
    # In `JAN 21 CALL`, the number may be a year.
    strike = strike_of(found) if days or not _MONTH_AND_YEAR.search(text) else None
    return OptionFields(
        next(roots, None), days.pop() if len(days) == 1 else None, found["right"].lower(), strike
    )


def _after_right(text: str, found: Match) -> OptionFields:
    """Read a description that opens with the right, as `CALL WESCO $95 EXP 01/15/21`.

    A date in numbers counts only after EXP, since any other may be that of a trade.
    """
    dates = [(day, start) for day, start, _ in dates_in(text)]
    if not dates or _TRADED.search(text):
        return OptionFields()
    days = {day for day, start in dates if text[start].isalpha() or "EXP" in text[max(start - 12, 0) : start]}
    strike = _DOLLAR_STRIKE.search(text)
    second = text.split()[1]
    root = parse_root(found["root"] or "") or (second if _ADJUSTED_ROOT.fullmatch(second) else None)
    return OptionFields(
        root, days.pop() if len(days) == 1 else None, found["right"].lower(), strike and strike_of(strike)
    )


def _thinkorswim(found: Match) -> OptionFields:
    """Read thinkorswim's notation, as `XYZ 19/100 (US$ 3616.11) 15 JAN 21 95 CALL`."""
    root, shares, multiplier, rest = found.group("root", "shares", "multiplier", "rest")
    notation = _SERIES_KIND.sub("", found["notation"])
    option = parse_option(f"{_ANY_ROOT} {_SERIES_KIND.sub('', rest)}") if rest else None
    adjusted = notation not in ("100", "100/100")
    has_parts = notation != shares and not notation.lower().endswith("(mini)")
    return (OptionFields(*option) if option else OptionFields())._replace(
        root=parse_root(root or ""),
        multiplier=Decimal(multiplier) if multiplier else None,
        deliverable=notation if adjusted and has_parts else None,
        adjusted=adjusted,
    )


def _by_month(found: Match) -> OptionFields:
    """Read thinkorswim's notation without a day, as `100 (Weeklys) AUG2 14 50 PUT`."""
    size = _THINKORSWIM.fullmatch(found["notation"])
    week = int(found["week"]) if found["week"] else None
    month = ExpirationMonth(2000 + int(found["year"]), MONTHS.index(found["month"].upper()) + 1, week)
    fields = _thinkorswim(size) if size else OptionFields()
    return fields._replace(right=found["right"].lower(), strike=strike_of(found), month=month)


def _merrill(found: Match) -> OptionFields:
    """Read Merrill's symbol, as `XYZ#A1521D500000`.

    OPRA's codes: A to L are the months of calls and M to X of puts; then A to F count decimal places.
    """
    root, month, day, year, places, strike = found.groups()
    is_put, number = divmod(ord(month) - ord("A"), 12)
    value = Decimal(f"{strike}E-{ord(places) - ord('A') + 1}")
    expiration = expiration_day(int(year), number + 1, int(day))
    return OptionFields(root, expiration, right="put" if is_put else "call", strike=value, presumed=True)
