"""Split the words that no reader consumed into clauses, each with its tags, amounts, dates and tickers."""

import datetime
from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal
from itertools import filterfalse, pairwise

from msgspec.structs import replace

from occadj.memo.claims import NOWHERE, Claim, Consumed, Span
from occadj.memo.notation import (
    A_NUMBER,
    CURRENCY_CODES,
    CURRENCY_NAMES,
    DATE,
    FINITE_VERB,
    IN_WORDS,
    NUMBER,
    to_date,
    to_decimal,
)
from occadj.memo.passage import Passage
from occadj.memo.screening.tagging import Tagging, known_words, split_words, tag_words
from occadj.memo.screening.tags import (
    ASSET_TYPES,
    NO_TAGS,
    NO_YEAR,
    OF_THE_TERMS,
    OTHER_SECURITIES,
    Clause,
    ProseAmount,
    Tag,
    Tags,
    Unit,
    tags_from,
)
from occadj.money import CENT, HUNDRED, quotient
from occadj.patterns import MONTH_NAMES, MONTHS, Match, Pattern, any_of

# Sentences and clauses.
_OPENER = r"(?:THE|THIS|THESE|EACH|IF|ALL|ANY|ON|OCC|AS|IN|IT|AN?|NO|HOLDERS|SHAREHOLDERS|CASH|STRIKES?)\ "
_FULL_STOP = Pattern(rf"""
    \. (?: (?<!\b[A-Z]\.)(?<!INC\.|LTD\.|\ CO\.|\ NO\.|\ ST\.)(?<!CORP\.)(?<!APPROX\.)
           [)"]?\ (?!\([A-Z]{{1,6}}\))
         | (?<!E\.G\.|I\.E\.|U\.S\.)\ (?={_OPENER}) )
""")
# Notes, headings and the rows that describe a right follow a line that has no full stop.
_FRESH_START = Pattern(rf"""
    \ (?= (?:NOTE|UPDATE|CORRECTION|RIGHTS|PRICE|DISTRIBUTION\ RATIO|RECORD\ DATE|EXPIRATION)\ ?:
        | BACKGROUND\  | DISCLAIMER | THE\ UNDERLYING\ PRICE\ FOR
        | (?:PRICING|DELAYED\ SETTLEMENT|ACCELERATION\ OF\ [A-Z]{{5,12}}):?\ (?:{_OPENER}|UNTIL|PURSUANT) )
""")
_CONJUNCTION = Pattern(r"""
    ;\  | \ (?:BUT|HOWEVER,?|EXCEPT|ALTHOUGH|THOUGH|WHEREAS|WHILE)\ (?!NOT\ )
    | \ (?:AND|SO)\ (?P<subject>(?<=,\ AND\ )(?![\d$(])
        | (?=(?:THE|SETTLEMENT|EACH|EVERY|ALL|OCC|AN?|NO|THAT|ITS?|STRIKES?|HOLDERS)\ ))
""")
_LONGEST_SUBJECT = 70
_LONGEST_SENTENCE = 1200
_SHORTEST_SENTENCE = len("VOID")

# What may follow a month's first three letters. The lone T is that of "SEPT".
_MONTH_ENDINGS = (*dict.fromkeys(name[3:] for name in MONTH_NAMES if name[3:]), "T")
_MONTH = rf"{any_of(*MONTHS)}{any_of(*_MONTH_ENDINGS)}?\.?"
_MONTH_INITIALS = "".join(dict.fromkeys(month[0] for month in MONTHS))
# Days, times, the numbers of a list and of a telephone: figures that are no amounts.
_NO_AMOUNT = Pattern(rf"""
    [ (] (?=[\d{_MONTH_INITIALS}IO])
    (?: (?P<day>{DATE}) | (?P<day_of_month>{_MONTH}\ \d\d?)\b | \d\d?:\d\d | \d\d?\)
      | \d\d?\ [AP]\.?M\b | 1/\d\d?\b | (?:IN|OF|{_MONTH},?)\ (?P<year>(?:19|20)\d\d)\b(?![.,]\d) )
""")
_SPACED_RATIO = Pattern(r"[ :-](?<=\d.)(?:(?<=\ )FOR\ |(?<=-)TO-|(?<=:))(?=\d)")
_WEEKDAY = r"(?:[A-Z]{3,6}DAY,?\ )?"
_BEFORE_AN_OLD_DAY = Pattern(rf"""
    (?: FROM | NOT | INSTEAD\ OF | THAN | (?:NOT|LONGER)\ [A-Z ]{{1,25}}\ ON
      | (?:ORIGINAL|PREVIOUS|INITIAL|WAS\ TO|HAD\ BEEN)[A-Z ]{{0,40}}?
      | (?:DISREGARD|IGNORE)\ THE(?:\ EFFECTIVE\ DATE\ OF)?
      | (?<!RE)(?:SCHEDULED|PLANNED|SET|ANNOUNCED)\ (?:FOR|TO\ [A-Z ]{{1,20}}) )
    \ (?:ON\ )? {_WEEKDAY} $
""")
_BEFORE_A_NEW_DAY = Pattern(rf"(?:\ TO|UNTIL|RE(?:SCHEDULED|SET)\ FOR|\bNOW\ [A-Z ]{{0,40}})\ ?{_WEEKDAY}$")
_MAY_NAME_AN_OLD_DAY = Pattern(
    r"\ (?:FROM|NO|INSTEAD|THAN|ORIG|PREV|INIT|WAS|HAD|SCHED|PLAN|SET|ANNOUNCED\ [FT]) | DISREGARD | IGNORE"
)
_LEAD = 60
_EVENTS = any_of("CHANGE", "ADJUSTMENT", "SPLIT", "MERGER", "DISTRIBUTION", "EFFECTIVE DATE", "EX-DATE")
_THE_EVENT = rf"TH(?:E|IS)\ (?:[A-Z\d-]{{1,12}}\ ){{0,3}}?{_EVENTS}\b"
_BEFORE_THE_CHANGE = Pattern(rf"""
    \b(?: (?:BEFORE|PRIOR\ TO|UNTIL|THROUGH)\ (?:{_THE_EVENT}|{_MONTH}\ \d|{DATE})
        | PRE-(?:SPLIT|MERGER|ADJUSTMENT)\ (?:DELIVERABLE|CONTRACT)
        | (?:THE\ DELIVERABLE\ WAS|EACH\ CONTRACT\ DELIVERED)\ \d )
""")

# Amounts.
_FIGURE = Pattern(rf"""
    [-+~]? (?:(?P<dollars>(?:U\.?S\.?D?)?\$|USD)|(?P<foreign>[A-Z]{{1,3}}\$|[€£¥]|{any_of(*CURRENCY_CODES)}))?
    (?P<number>{NUMBER}) (?P<percent>%)? (?P<counted>-(?:SHARE|UNIT))?
""")
_UNIT_AFTER: dict[str, Unit] = {
    **dict.fromkeys(("DOLLAR", "DOLLARS", "USD", "CENT", "CENTS", "CASH"), "dollars"),
    **dict.fromkeys((*CURRENCY_CODES, *(name.split()[0] for name in CURRENCY_NAMES)), "foreign"),
    **dict.fromkeys(("PERCENT", "%"), "percent"),
}
_TOTALS = frozenset({"MILLION", "BILLION", "THOUSAND"})
_TIMES = frozenset(
    {"DAY", "DAYS", "BUSINESS", "TRADING", "WEEKS", "MONTH", "MONTHS", "YEAR", "YEARS", "DECIMAL"}
)
_REFERENCES = frozenset(
    {"RULE", "RULES", "SECTION", "SECTIONS", "ARTICLE", "CHAPTER", "MEMO", "FORM", "ITEM", "NO"}
)
# After other words, a whole number is part of a name, as in "S&P 500".
_LEADS = frozenset(
    {
        *(
            "BY",
            "TO",
            "INTO",
            "OF",
            "AT",
            "FROM",
            "AS",
            "FOR",
            "THAN",
            "WITH",
            "PER",
            "AND",
            "OR",
            "PLUS",
            "NOT",
        ),
        *(
            "IS",
            "ARE",
            "BE",
            "WAS",
            "READ",
            "EQUAL",
            "EQUALS",
            "REMAIN",
            "REMAINS",
            "NOW",
            "ONLY",
            "ACTUALLY",
        ),
        *("THE", "A", "AN", "EVERY", "EACH", "FURTHER", "ABOUT", "APPROXIMATELY", ",", "X", "="),
    }
)
_BEFORE_A_BARE_WORD = ("EVERY", "EACH", "BY", "INTO", "FOR", "BECOME")
_LAST_OF_A_FIGURE = frozenset("0123456789%")
_OF_A_STAKE = frozenset({"STAKE", "OWNERSHIP", "EQUITY", "OUTSTANDING", "NEW", "COMBINED", "VOTES", "IN"})
_ON_TOP = frozenset({"EXTRA", "ADDITIONAL", "FURTHER", "ANOTHER", "MORE"})
_YEARS = range(1900, 2100)
_BEFORE_A_FORMER_AMOUNT = frozenset(
    {"FROM", "NOT", "THAN", "INSTEAD", "PREVIOUSLY", "FORMERLY", "ORIGINALLY", "REPLACING"}
)
_FILLERS = frozenset({"OF", "THE", "A", "AN", "APPROXIMATELY", "ABOUT", "STATED", "ANNOUNCED", "REPORTED"})
_ENDS_A_NOUN = frozenset({"PER", "FOR", "AND", "PLUS", "WILL", "IS", "TO", "IN", "ON", "OR", "NOT", "AT"})
_LONGEST_NOUN = 9
_REACH = 600
_LARGEST_FOR_A_CONTRACT = 1_000_000

# Tickers, and what one clause passes on to the next.
_DIGIT = Pattern(r"\d")
_A_TICKER = Pattern(r"\((?!(?:ADS|ADR|CVR|NEW|OLD|NYSE|NSCC|OCC|DTC|OTC|ETF|ETN|USD|SEC)S?\))([A-Z]{2,5})\)")
_SHARES_FOLLOW = Pattern(r"\ (?:CLASS|SERIES|COMMON|ORDINARY|AMERICAN|SHARE|STOCK|UNIT|ADS)")
_SHARES_LEAD = Pattern(r"(?:SHARES?|STOCK|UNITS?)\ (?:OF\ [^()]{1,60})?$")
_OF_THE_OLD_SHARES = Pattern(
    r"(?:\bPER|EACH|EVERY|HOLDERS\ OF)\ (?:(?!\ AND\ |\ PLUS\ |\ WILL\ )[^()]){0,70}$"
)
_A_NEW_TICKER = Pattern(r"""
    (?:\b(?:ITS|THEIR)\ (?:(?:TRADING|TICKER|STOCK)\ )? | (?<!AND\ )(?:TRADING|TICKER|STOCK)\ )SYMBOL
    \ (?:WILL\ (?:BE\ )?CHANGED?\ )? (?:FROM\ "?[A-Z]{1,5}"?\ )? TO\ "?
    (?P<ticker>[A-Z]{1,5})
    (?= \.?" | \.(?:\ |$) | \ (?:ON|AT|AS|THAT|WHEN|UPON|FROM|BEFORE|EFFECTIVE)\ )   # not a company's name
""")
_A_WORD = Pattern(r"\w+")
_LONGEST_NAME = 80
_AN_ADJUSTED_ROOT = Pattern(r"\d?[A-Z]{2,6}\d[A-Z]?")
_SENTENCE_WIDE = frozenset({Tag.IF, Tag.EXAMPLE, Tag.ELECTION, Tag.CITATION})
_TOPICS = tags_from(Tag.DELIVERABLE, Tag.OFFER) | {Tag.WARRANT, Tag.RIGHT, Tag.PAYOUT}
_GIVING = frozenset({Tag.RECEIVE, Tag.CONTAIN, Tag.HAND_OUT})
_OF_A_DAY = tags_from(Tag.CHANGE, Tag.HAPPEN) | {Tag.EFFECTIVE, Tag.NOT, Tag.BEFORE}


def read_clauses(
    passage: Passage, claims: list[Claim], lists: list[Span], roots: Collection[str]
) -> Iterator[Clause]:
    """Read every clause outside the spans that `claims` have consumed.

    `lists` are the spans of the deliverable fields, and `roots` those that the memo is about.
    """
    consumed = [claim.span for claim in claims if type(claim) is Consumed]
    first_list, last_list = (lists[0][0], lists[-1][1]) if lists else NOWHERE
    earlier = None
    for sentence in _sentences_between(passage.body, consumed):
        for span in _clauses_of(passage.body, sentence):
            earlier = read_clause(passage, span, sentence, roots=roots, earlier=earlier)
            is_listed = first_list <= span[0] < last_list and any(
                start <= span[0] < end for start, end in lists
            )
            yield replace(earlier, in_the_deliverable=True) if is_listed else earlier


def read_clause(
    passage: Passage, span: Span, sentence: Span, roots: Collection[str], earlier: Clause | None = None
) -> Clause:
    """Read one clause of a sentence.

    A pronoun goes on about the topics of the `earlier` clause, and an "if" holds for a whole sentence.
    """
    text = passage.body[span[0] : span[1]]
    if wordlike := known_words().keys() & roots:
        text = _without_roots(passage.words[span[0] : span[1]], text, wordlike)
    has_digits = _DIGIT.search(text) is not None
    plain, days = _without_days(text) if has_digits else (text, [])
    words = split_words(plain)
    tagging = tag_words(words)
    figures = list(filterfalse(str.isalpha, words)) if has_digits or "-FOR-" in text else []
    named = tuple(filter(_AN_ADJUSTED_ROOT.fullmatch, figures))
    topics = earlier.tags & _TOPICS if earlier and tagging.refers_back else NO_TAGS
    sentence_wide = earlier.tags & _SENTENCE_WIDE if earlier and earlier.span == sentence else NO_TAGS
    amounts = _read_amounts(words, figures, tagging, body=passage.body, start=span[0])
    implied = [*topics, *sentence_wide, *_implied(text, words, tagging, days=days, named=named, roots=roots)]
    if amounts:
        implied.append(Tag.AMOUNT)
        if not tagging.tags.isdisjoint(OF_THE_TERMS) and _BEFORE_THE_CHANGE.search(text):
            implied.append(Tag.BEFORE)
    renamed = _A_NEW_TICKER.search(text) if Tag.CHANGE in tagging.tags else None
    if renamed:
        implied.append(Tag.RENAMING)
    tags = tagging.tags.union(implied) if implied else tagging.tags
    corrected, wrong_to = tagging.correction.about, 0
    if subject_end := tagging.correction.subject_end:
        wrong_to = text.find(" ".join(words[subject_end : subject_end + 2]))
        if any(each.span[0] < span[0] + wrong_to for each in amounts):
            corrected |= {Tag.AMOUNT}
    tells_of_days = days and not tags.isdisjoint(_OF_A_DAY)
    new_days, old_days = _sort_days(text, days, wrong_to) if tells_of_days else ((), ())
    gives = "(" in text and not tags.isdisjoint(_GIVING)
    given: Iterable[str] = ()
    if gives:
        verb = words[tagging.verb.end - 1] if tagging.verb else ""
        given = _tickers(passage, span, verb)
    return Clause(
        tags=tags,
        denied=tagging.denied,
        amounts=amounts,
        asset_types=tagging.asset_types | (topics & ASSET_TYPES) if topics else tagging.asset_types,
        tickers=(*given, renamed["ticker"]) if renamed else tuple(given),
        roots=named,
        new_days=new_days,
        old_days=old_days,
        stopped=tagging.stopped | topics if len(tagging.stopped) == 1 else tagging.stopped,
        corrected=corrected,
        in_the_deliverable=False,
        span=sentence,
    )


def _sentences_between(body: str, consumed: Iterable[Span]) -> Iterator[Span]:
    """The spans of the sentences that lie between the consumed spans."""
    position = 0
    for start, end in [*sorted(consumed), (len(body), len(body))]:
        if start - position >= _SHORTEST_SENTENCE:
            yield from _sentences(body, position, start)
        position = max(position, end)


def _sentences(body: str, start: int, end: int) -> Iterator[Span]:
    edges = [found.end() for found in _FULL_STOP.finditer(body, start, end)]
    edges += [found.end() for found in _FRESH_START.finditer(body, start, end)]
    for first, last in pairwise([start, *sorted(edges), end]):
        first = last - len(body[first:last].lstrip(" .,;:"))
        for piece in range(first, last - _SHORTEST_SENTENCE + 1, _LONGEST_SENTENCE):
            yield piece, min(piece + _LONGEST_SENTENCE, last)


def _clauses_of(body: str, sentence: Span) -> Iterator[Span]:
    """The spans of a sentence's clauses. An "and" opens one only between two verbs."""
    start, end = sentence
    for conjunction in _CONJUNCTION.finditer(body, start, end):
        reach = min(conjunction.end() + _LONGEST_SUBJECT, end)
        if conjunction["subject"] is None or (
            FINITE_VERB.search(body, conjunction.end(), reach)
            and FINITE_VERB.search(body, start, conjunction.start())
        ):
            yield start, conjunction.start()
            start = conjunction.end()
    yield start, end


def _without_roots(written: str, upper: str, roots: set[str]) -> str:
    """Blank out roots that are also words. Among small letters, NOW and NOR in capitals are tickers."""
    if written == upper:
        return upper
    return _A_WORD.sub(
        lambda word: "X" * len(word[0]) if written[slice(*word.span())] in roots else word[0], upper
    )


def _without_days(text: str) -> tuple[str, list[Match]]:
    """The text without dates, times and list numbers, with "3 for 2" joined; and what was removed."""
    pieces, position = [], 0
    found = list(_NO_AMOUNT.finditer(text := f" {text}"))
    for each in found:
        pieces.append(text[position : each.start()])
        position = each.end()
    rest = " ".join([*pieces, text[position:]])
    return _SPACED_RATIO.sub("-FOR-", rest), found


def _read_amounts(
    words: list[str], figures: list[str], tagging: Tagging, body: str, start: int
) -> tuple[ProseAmount, ...]:
    """Read the amounts among a clause's words.

    `figures` are the words that are not all letters, and `start` is where the words begin in `body`.
    """
    candidates = {word for word in figures if word[-1] in _LAST_OF_A_FIGURE or "-" in word}
    candidates.update(filter(IN_WORDS.__contains__, words))
    if not candidates:
        return ()
    amounts = []
    for index, word in enumerate(words):
        figure = _amount_at(words, index, tagging.tags_at) if word in candidates else None
        if figure is None:
            continue
        value, unit, of = figure
        found = body.find(word, start, start + _REACH)
        start = found + len(word) if found >= 0 else start
        for_a_contract = (
            "CONTRACT" in words[index + 2 : index + 5] and "SHARE" not in words[index : index + 5]
        )
        amount = ProseAmount(
            words=word,
            value=value,
            unit=unit,
            of=of,
            former=_is_former(words, index),
            extra=not _ON_TOP.isdisjoint(words[max(index - 1, 0) : index + 2]),
            describes=_describes(words, index, unit, tagging),
            for_a_contract=for_a_contract,
            span=(max(start - len(word), 0), start),
        )
        amounts.append(amount)
    return tuple(amounts)


def _amount_at(
    words: list[str], index: int, tags_at: dict[int, Tags]
) -> tuple[Decimal, Unit, Tag | None] | None:
    word, before = words[index], words[index - 1] if index else ","
    is_no_amount = before in _REFERENCES or Tag.NOTHING in tags_at.get(index, ())
    if is_no_amount or not (figure := _figure(words, index)):
        return None
    value, unit = figure
    if unit != "plain":
        is_a_stake = unit == "percent" and not _OF_A_STAKE.isdisjoint(words[index + 1 : index + 5])
        return value, "other" if is_a_stake else unit, None
    unit, of = _counted(words, index, tags_at)
    if word in IN_WORDS and unit in ("plain", "other") and before not in _BEFORE_A_BARE_WORD:
        return None
    stands_as_amount = "." in word or before in _LEADS or index - 1 in tags_at
    is_a_year = unit == "plain" and word.isdigit() and int(word) in _YEARS
    return value, unit if stands_as_amount and not is_a_year else "other", of


def _figure(words: list[str], index: int) -> tuple[Decimal, Unit] | None:
    word, after = words[index], words[index + 1] if index + 1 < len(words) else ""
    if "-FOR-" in word:
        new, old = (_number(part) for part in word.split("-FOR-", 1))
        return (quotient(new, old), "ratio") if new and old else None
    found = None if word in IN_WORDS else _FIGURE.fullmatch(word)
    value = to_decimal(found["number"]) if found else IN_WORDS.get(word)
    if value is None:
        return None
    before = words[index - 1] if index else ""
    if after in _TOTALS or (value, after) == (HUNDRED, "X") or value >= _LARGEST_FOR_A_CONTRACT:
        return value, "other"
    names_a_currency = before in CURRENCY_CODES or _UNIT_AFTER.get(after) == "foreign"
    if names_a_currency or (found and found["foreign"]):
        return value, "foreign"
    if (found and found["dollars"]) or before in ("$", "USD"):
        return value, "dollars"
    if found and (found["percent"] or found["counted"]):
        return value, "percent" if found["percent"] else "other"
    return value * CENT if after in ("CENT", "CENTS") else value, _UNIT_AFTER.get(after, "plain")


def _number(word: str) -> Decimal | None:
    return to_decimal(word) if A_NUMBER.fullmatch(word) else IN_WORDS.get(word)


def _counted(words: list[str], index: int, tags_at: dict[int, Tags]) -> tuple[Unit, Tag | None]:
    """What a bare number counts: the last asset type in the first run after it, as in "stock warrants"."""
    of = None
    for position in range(index + 1, min(index + _LONGEST_NOUN, len(words))):
        word, asset_types = words[position], ASSET_TYPES.intersection(tags_at.get(position, ()))
        if of and not asset_types:
            break
        if word in _TIMES and position <= index + 2:
            return "other", None
        if word in ("CONTRACT", "CONTRACTS", "OPTION", "OPTIONS"):
            return "contracts", None
        if word in _ENDS_A_NOUN:
            break
        of = min(asset_types - {Tag.CASH}, default=of)
    return ("count" if of else "plain"), of


def _is_former(words: list[str], index: int) -> bool:
    before = [word for word in words[max(index - 4, 0) : index] if word not in _FILLERS]
    return bool(before) and before[-1] in _BEFORE_A_FORMER_AMOUNT


def _describes(words: list[str], index: int, unit: Unit, tagging: Tagging) -> bool:
    """Whether an amount describes a security: a warrant's terms, an ADS ratio, or a par value."""
    if "PAR" in words[max(index - 3, 0) : index + 2]:
        return True
    if Tag.DEPOSITARY_SHARE in tagging.tags and "ORDINARY" in words[index + 1 : index + 4]:
        return unit == "count"
    has_terms_of_its_own = Tag.PURCHASE in tagging.tags or not tagging.tags.isdisjoint(OTHER_SECURITIES)
    if not has_terms_of_its_own or words[index - 1] == "AND" or "PLUS" in words[max(index - 2, 0) : index]:
        return False
    earlier = [mark.tags for mark in tagging.marks if mark.end <= index]
    if any(Tag.PURCHASE in tags for tags in earlier[-3:]):
        return True
    for tags in reversed(earlier):
        if Tag.DELIVERABLE in tags or Tag.CONTRACT in tags:
            return False
        if not tags.isdisjoint(OTHER_SECURITIES):
            return unit in ("dollars", "foreign", "percent")
    return False


def _implied(
    text: str,
    words: list[str],
    tagging: Tagging,
    days: list[Match],
    named: tuple[str, ...],
    roots: Collection[str],
) -> Iterator[Tag]:
    """The tags that names and figures give, which no vocabulary can list."""
    if named and any(root in roots for root in named):
        yield Tag.CONTRACT
    if "#" in text:
        yield Tag.CITATION
    if days and Tag.PAST in tagging.tags and any(found["year"] for found in days):
        yield Tag.EARLIER
    if "CLASS" in text and tagging.verb and Tag.RECEIVE in tagging.verb.tags:
        holders = words[: tagging.verb.first]
        if "CLASS" in holders and not any(root in holders for root in roots):
            yield Tag.OTHER_HOLDER


def _sort_days(
    text: str, found: list[Match], wrong_to: int
) -> tuple[tuple[datetime.date, ...], tuple[datetime.date, ...]]:
    """The new dates, and the old: those as in "postponed from June 2", and any before `wrong_to`."""
    new: list[datetime.date] = []
    old: list[datetime.date] = []
    may_name_an_old_day = _MAY_NAME_AN_OLD_DAY.search(text)
    for each in found:
        if day := _day(each):
            lead = text, max(each.start() - _LEAD, 0), each.start()
            if (
                may_name_an_old_day
                and _BEFORE_AN_OLD_DAY.search(*lead)
                and not _BEFORE_A_NEW_DAY.search(*lead)
            ):
                old.append(day)
            elif not _is_an_aside(text[: each.start()]):
                (old if each.start() < wrong_to else new).append(day)
    return tuple(new), tuple(old)


def _day(found: Match) -> datetime.date | None:
    if found["day"]:
        return to_date(found["day"])
    day = to_date(f"{found['day_of_month']}, 2000") if found["day_of_month"] else None
    return day.replace(year=NO_YEAR) if day else None


def _is_an_aside(before: str) -> bool:
    """Whether a date after these words is when something was said or done: "On June 1, the board…"."""
    opens = before.removeprefix("UPDATE: ") in ("ON ", "AS OF ")
    return opens or before.endswith(("DATED ", "ANNOUNCED ", "ANNOUNCED ON ")) or "#" in before[-10:]


def _tickers(passage: Passage, span: Span, verb: str) -> Iterator[str]:
    """The tickers of the shares that are given, not of the shares that they are given for."""
    body = passage.body
    start = max(body.find(verb, *span), span[0])
    for found in _A_TICKER.finditer(body, start, span[1]):
        lead = body, max(start, found.start() - _LONGEST_NAME), found.start()
        of_shares = _SHARES_FOLLOW.match(body, found.end()) or _SHARES_LEAD.search(*lead)
        if of_shares and passage.in_capitals(*found.span(1)) and not _OF_THE_OLD_SHARES.search(*lead):
            yield found[1]
