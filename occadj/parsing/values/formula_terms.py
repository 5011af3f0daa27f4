"""The right side of a formula or an example: a sum of terms."""

from collections.abc import Collection
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from occadj.money import ONE
from occadj.parsing.notation import DOLLAR, NUMBER, TICKER, to_decimal
from occadj.parsing.passage import Passage
from occadj.parsing.values.item_tickers import STAND_IN_SUFFIXES
from occadj.patterns import Match, Pattern

_TERM = Pattern(rf"""
    (?: (?:{DOLLAR})? (?P<figure>{NUMBER}) \ ? (?P<times>X\ (?![-+=]))? )?
    (?: \(\ ?(?:(?P<bracketed>{TICKER})|(?:{DOLLAR})?(?P<quote>{NUMBER}))\ ?\) | (?P<bare>{TICKER}) )?
""")
_PRODUCT_IN_BRACKETS = Pattern(rf"\((?P<figure>{NUMBER})(?:\ X)?\ (?P<ticker>{TICKER})\)")
_NOT_YET_LISTED = Pattern(rf"""
    (?P<figure>{NUMBER})(?:\ X)?\ ?\((?P<issuer>[A-Z]{{1,6}})\ (?:(?P<warrants>WARRANT)|RIGHT)S?\)
""")
_TIMES_FIGURE = Pattern(rf"\ X\ (?:{DOLLAR})?(?P<figure>{NUMBER})")
_OPERATOR = Pattern(r"(?:\ CASH|\ \(CASH\))? \ ?(?: \+ | (?P<minus>-)(?=\ ?[$\d.]) )\ ?")
_MOST_TERMS = 60


class Term(Struct, frozen=True):
    """`figure` times a ticker, or times a quoted price, or alone."""

    figure: Decimal
    ticker: str | None = None
    quote: Decimal | None = None


def read_terms(passage: Passage, position: int) -> tuple[list[Term], int]:
    terms: list[Term] = []
    negative = False
    for _ in range(_MOST_TERMS):
        term, end = _read_term(passage, position, {earlier.ticker for earlier in terms})
        if term is None:
            break
        terms.append(replace(term, figure=-term.figure) if negative else term)
        operator = _OPERATOR.match(passage.body, end)
        if not operator:
            return terms, end
        position, negative = operator.end(), bool(operator["minus"])
    return [], position


def _read_term(passage: Passage, start: int, used: Collection[str | None]) -> tuple[Term | None, int]:
    body = passage.body
    if body.startswith("(", start) and (product := _PRODUCT_IN_BRACKETS.match(body, start)):
        return Term(to_decimal(product["figure"]), product["ticker"]), product.end()
    found = _TERM.match(body, start)
    if found and body.startswith("(", found.end()) and (unlisted := _NOT_YET_LISTED.match(body, start)):
        stand_in = f"{unlisted['issuer']} {STAND_IN_SUFFIXES['warrant' if unlisted['warrants'] else 'right']}"
        return Term(to_decimal(unlisted["figure"]), stand_in), unlisted.end()
    if not found or not any(found.group("figure", "bracketed", "bare")):
        return None, start
    figure = to_decimal(found["figure"]) if found["figure"] else ONE
    if found["quote"]:
        return Term(figure, quote=to_decimal(found["quote"])), found.end()
    ticker = found["bracketed"] or found["bare"]
    if _runs_into_a_sentence(body, found, used):
        ticker = None
    if found["figure"] and (not ticker or ticker == "CASH"):
        times = _TIMES_FIGURE.match(body, found.end("figure"))
        if times:
            return Term(figure, quote=to_decimal(times["figure"])), times.end()
        return Term(figure), found.end("figure")
    if found["bare"] and _ends_in_an_article(passage, found):
        return Term(figure, ticker[:-2]), found.end() - 2
    if found["bare"] and not passage.in_capitals(*found.span("bare")):
        ticker = ticker.split()[0]
        end = found.start("bare") + len(ticker)
        return (Term(figure, ticker), end) if f"({ticker})" in body else (None, start)
    return Term(figure, ticker), found.end()


def _runs_into_a_sentence(body: str, term: Match, used: Collection[str | None]) -> bool:
    """A bare word after a figure opens the next sentence, unless it is a ticker still to be priced."""
    word = term["bare"]
    follows_a_figure = term["figure"] and word and not term["times"]
    return bool(follows_a_figure) and (word in (*used, "NEW") or f"({word})" not in body)


def _ends_in_an_article(passage: Passage, term: Match) -> bool:
    """In "ABBV A holder…" the sentence that follows gives no class of shares."""
    ticker, after = term["bare"], passage.words[term.end() : term.end() + 2]
    if not ticker.endswith(" A") or f"({ticker})" in passage.body:
        return False
    return after.islower() or f"({ticker[:-2]})" in passage.body or ticker.endswith((" RT A", " UN A"))
