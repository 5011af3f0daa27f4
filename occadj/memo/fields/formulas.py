"""Read pricing formulas and their worked examples. They are parsed, never evaluated."""

import datetime
from collections.abc import Collection
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from occadj.memo.claims import Consumed, Reader, Span, unread
from occadj.memo.fields.items import MADE_UP_SUFFIXES
from occadj.memo.notation import (
    A_DATE,
    DOLLAR,
    NUMBER,
    ROOTS,
    TICKER,
    sentence_start,
    skip,
    split_roots,
    to_date,
    to_decimal,
)
from occadj.memo.passage import Passage
from occadj.model import Formula
from occadj.money import ONE, ZERO
from occadj.patterns import Match, Pattern
from occadj.symbols.roots import looks_adjusted, root_ticker

# The addends.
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

# The equation, and the words around it.
_LEFT_SIDE = Pattern(rf"(?<![^ :])(?P<roots>{ROOTS})(?:\ (?:OPTIONS?|FUTURES|UNDERLYING|PRICE)){{0,2}}\ ?$")
_UNFINISHED = Pattern(r"\ ?(?:[/^]|X\ |\([\d.$(])")
_RESULT = Pattern(rf"\ ?=\ ?(?:[-+\d.$ ]{{1,100}}=\ ?)?(?:{DOLLAR})?(?P<figure>{NUMBER})")
_QUOTE = Pattern(
    rf"\ (?:CLOSE[SD]\ AT|IS\ (?:TRADING\ )?AT|TRADES\ AT|AT|IS)\ (?:{DOLLAR})?(?P<figure>{NUMBER})"
)
_OTHER_PERIOD = Pattern(r"""
    \b(?:PRIOR|BEFORE|THROUGH|UNTIL|PREVIOUS(?:LY)?|FORMER(?:LY)?|OLD|CURRENT(?:LY)?|EXISTING|WAS|ONCE|AFTER)\b
""")
_EXAMPLE_REACH = 400


class Term(Struct, frozen=True):
    """One addend of a formula or example: `figure` times a ticker, times a quoted price, or alone."""

    figure: Decimal
    ticker: str | None = None
    quote: Decimal | None = None


class Equation(Struct, frozen=True):
    """A formula or, if it has a `result`, a worked example."""

    roots: list[str]
    terms: list[Term]
    result: Decimal | None
    start: int
    end: int

    @property
    def span(self) -> Span:
        """Where the equation stands."""
        return self.start, self.end

    def formula(self) -> Formula:
        """The right-hand side as a formula: a coefficient for each ticker, and the cash."""
        coefficients: dict[str, Decimal] = {}
        for term in self.terms:
            if term.ticker:
                coefficients[term.ticker] = coefficients.get(term.ticker, ZERO) + term.figure
        return Formula(
            coefficients=coefficients, constant=sum((t.figure for t in self.terms if not t.ticker), ZERO)
        )


def read_equations(passage: Passage, roots: Collection[str]) -> Reader[list[Equation]]:
    """Read every formula and worked example whose left side is one of `roots`, or is related to one."""
    body = passage.body
    equations: list[Equation] = []
    position = 0
    while (sign := body.find("=", position)) > 0:
        left = _left_side(passage, max(position, sign - 80), sign, roots)
        position = sign + 1
        if not left:
            continue
        terms, end = _read_terms(passage, skip(body, position))
        result = _RESULT.match(body, end) if terms else None
        end = result.end() if result else end
        if passage.reaches_end(sign + 1) or _is_cut_example(passage, terms, result):
            continue
        if not terms or _UNFINISHED.match(body, end):
            # "Once the cash is known, …" tells of a later formula, which has words for its unknowns.
            if not (equations and " ONCE " in body[max(equations[-1].end, sign - _EXAMPLE_REACH) : sign]):
                yield unread("The pricing formula was not understood.", (left.start(), max(end, sign) + 60))
            yield Consumed((left.start(), _brackets_end(passage, max(end, sign))))
            continue
        price = to_decimal(result["figure"]) if result else None
        equations.append(
            Equation(roots=split_roots(left["roots"]), terms=terms, result=price, start=left.start(), end=end)
        )
        yield Consumed((left.start(), end))
        position = end
    return equations


def example_quotes(passage: Passage, example: Equation, tickers: Collection[str]) -> dict[str, Decimal]:
    """The prices that the sentence before an example assumes: "if WCC closes at 32.18"."""
    body = passage.body
    reach = max(example.start - _EXAMPLE_REACH, body.rfind("=", 0, example.start), 0)
    quotes = {}
    for found in _QUOTE.finditer(body, reach, example.start):
        named = [ticker for ticker in tickers if body.endswith(f" {ticker}", 0, found.start())]
        if named:
            quotes[max(named, key=len)] = to_decimal(found["figure"])
    return quotes


def holds_at_another_time(passage: Passage, formula: Equation, day: datetime.date | None) -> bool:
    """Whether the words around a formula give it to a time before or after the terms of `day`."""
    body = passage.body
    start = max(sentence_start(body, formula.start), body.rfind("=", 0, formula.start))
    end = (
        passage.masked.find("]", formula.end)
        if passage.masked.startswith(" [", formula.end)
        else formula.start
    )
    days = [to_date(found[0]) for found in A_DATE.finditer(body, start, end)]
    return bool(_OTHER_PERIOD.search(body, start, end)) or any(
        day and other and other < day for other in days
    )


def _left_side(passage: Passage, start: int, sign: int, roots: Collection[str]) -> Match | None:
    body = passage.body
    words = body[start:sign].split()
    if not words or (words[-1][-1].isdigit() and words[-1][0] in "$0."):
        return None
    left = _LEFT_SIDE.search(body, max(start, body.rfind(":", start, sign)), sign)
    if not left:
        return None
    root = split_roots(left["roots"])[-1]
    related = root in roots or (looks_adjusted(root) and root_ticker(root) in map(root_ticker, roots))
    return left if related or body.endswith("FOLLOWS: ", 0, left.start()) else None


def _read_terms(passage: Passage, position: int) -> tuple[list[Term], int]:
    """The addends from `position` on, and where they end; none if the sum breaks off."""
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
        made_up = f"{unlisted['issuer']} {MADE_UP_SUFFIXES['warrant' if unlisted['warrants'] else 'right']}"
        return Term(to_decimal(unlisted["figure"]), made_up), unlisted.end()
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
    """Whether a bare word after a figure opens the next sentence, and is no ticker to be priced."""
    word = term["bare"]
    follows_a_figure = term["figure"] and word and not term["times"]
    return bool(follows_a_figure) and (word in (*used, "NEW") or f"({word})" not in body)


def _ends_in_an_article(passage: Passage, term: Match) -> bool:
    """Whether a ticker's last "A" opens the next sentence, as in "ABBV A holder…"."""
    ticker, after = term["bare"], passage.words[term.end() : term.end() + 2]
    if not ticker.endswith(" A") or f"({ticker})" in passage.body:
        return False
    return after.islower() or f"({ticker[:-2]})" in passage.body or ticker.endswith((" RT A", " UN A"))


def _is_cut_example(passage: Passage, terms: list[Term], result: Match | None) -> bool:
    return passage.may_be_cut_at(result.end()) if result else any(term.quote is not None for term in terms)


def _brackets_end(passage: Passage, position: int) -> int:
    return passage.masked.index("]", position) + 1 if passage.masked.startswith("[_", position) else position
