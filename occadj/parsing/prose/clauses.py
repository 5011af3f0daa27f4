"""Read each clause that no other reader took: its gist, amounts, days, tickers and roots."""

from collections.abc import Collection, Iterator
from itertools import filterfalse

from msgspec.structs import replace

from occadj.claims.base import NOWHERE, Claim, Span, Taken
from occadj.claims.senses import GOODS, NO_SENSES, Sense, senses_from
from occadj.claims.sentences import Clause
from occadj.parsing.passage import Passage
from occadj.parsing.prose.amounts import read_amounts
from occadj.parsing.prose.days import sort_days, without_days
from occadj.parsing.prose.gist import Gist, gist_of
from occadj.parsing.prose.sentences import clauses_of, sentences_between
from occadj.parsing.prose.words import known_words, split_words
from occadj.patterns import Match, Pattern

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
_MOODS = frozenset({Sense.IF, Sense.EXAMPLE, Sense.ELECTION, Sense.CITATION})
_TOPICS = senses_from(Sense.DELIVERABLE, Sense.OFFER) | {Sense.WARRANT, Sense.RIGHT, Sense.PAYOUT}
_GIVING = frozenset({Sense.RECEIVE, Sense.CONTAIN, Sense.HAND_OUT})
_OF_A_DAY = senses_from(Sense.CHANGE, Sense.HAPPEN) | {Sense.EFFECTIVE, Sense.NOT}


def read_clauses(
    passage: Passage, claims: list[Claim], lists: list[Span], roots: Collection[str]
) -> Iterator[Clause]:
    """`lists` are the deliverable fields, and `roots` those that the memo is about."""
    taken = [claim.span for claim in claims if type(claim) is Taken]
    first_list, last_list = (lists[0][0], lists[-1][1]) if lists else NOWHERE
    earlier = None
    for sentence in sentences_between(passage.body, taken):
        for span in clauses_of(passage.body, sentence):
            earlier = read_clause(passage, span, sentence, roots, earlier)
            is_listed = first_list <= span[0] < last_list and any(
                start <= span[0] < end for start, end in lists
            )
            yield replace(earlier, in_the_deliverable=True) if is_listed else earlier


def read_clause(
    passage: Passage, span: Span, sentence: Span, roots: Collection[str], earlier: Clause | None = None
) -> Clause:
    """A pronoun goes on about the topics of the `earlier` clause, and an "if" holds for a whole sentence."""
    text = passage.body[span[0] : span[1]]
    if wordlike := known_words().keys() & roots:
        text = _without_roots(passage.words[span[0] : span[1]], text, wordlike)
    has_digits = _DIGIT.search(text) is not None
    plain, days = without_days(text) if has_digits else (text, [])
    words = split_words(plain)
    gist = gist_of(words)
    figures = list(filterfalse(str.isalpha, words)) if has_digits or "-FOR-" in text else []
    named = tuple(filter(_AN_ADJUSTED_ROOT.fullmatch, figures))
    topics = earlier.senses & _TOPICS if earlier and gist.refers_back else NO_SENSES
    mood = earlier.senses & _MOODS if earlier and earlier.span == sentence else NO_SENSES
    amounts = read_amounts(words, figures, gist, passage.body, span[0])
    implied = [*topics, *mood, *_implied(text, words, gist, days, named, roots)]
    implied += [Sense.AMOUNT] if amounts else []
    renamed = _A_NEW_TICKER.search(text) if Sense.CHANGE in gist.senses else None
    implied += [Sense.RENAMING] if renamed else []
    senses = gist.senses.union(implied) if implied else gist.senses
    new_days, old_days = sort_days(text, days) if days and not senses.isdisjoint(_OF_A_DAY) else ((), ())
    gives = "(" in text and not senses.isdisjoint(_GIVING)
    given = _tickers(passage, span, words[gist.verb.end - 1] if gist.verb else "") if gives else ()
    return Clause(
        senses=senses,
        denied=gist.denied,
        amounts=amounts,
        goods=gist.goods | (topics & GOODS) if topics else gist.goods,
        tickers=(*given, renamed["ticker"]) if renamed else tuple(given),
        roots=named,
        new_days=new_days,
        old_days=old_days,
        stopped=gist.stopped | topics if len(gist.stopped) == 1 else gist.stopped,
        in_the_deliverable=False,
        span=sentence,
    )


def _without_roots(written: str, upper: str, roots: set[str]) -> str:
    """Among small letters, NOW and NOR in capitals are tickers, not words."""
    if written == upper:
        return upper
    return _A_WORD.sub(
        lambda word: "X" * len(word[0]) if written[slice(*word.span())] in roots else word[0], upper
    )


def _implied(
    text: str, words: list[str], gist: Gist, days: list[Match], named: tuple[str, ...], roots: Collection[str]
) -> Iterator[Sense]:
    """The senses that names and figures give, which no vocabulary can list."""
    if named and any(root in roots for root in named):
        yield Sense.CONTRACT
    if "#" in text:
        yield Sense.CITATION
    if days and Sense.PAST in gist.senses and any(found["year"] for found in days):
        yield Sense.EARLIER
    if "CLASS" in text and gist.verb and Sense.RECEIVE in gist.verb.senses:
        holders = words[: gist.verb.first]
        if "CLASS" in holders and not any(root in holders for root in roots):
            yield Sense.OUTSIDER


def _tickers(passage: Passage, span: Span, verb: str) -> Iterator[str]:
    """Those of the shares that are given, not those of the shares that they are given for."""
    body = passage.body
    start = max(body.find(verb, *span), span[0])
    for found in _A_TICKER.finditer(body, start, span[1]):
        lead = body, max(start, found.start() - _LONGEST_NAME), found.start()
        of_shares = _SHARES_FOLLOW.match(body, found.end()) or _SHARES_LEAD.search(*lead)
        if of_shares and passage.in_capitals(*found.span(1)) and not _OF_THE_OLD_SHARES.search(*lead):
            yield found[1]
