"""The day to which expirations or maturities are advanced."""

import datetime

from occadj.claims.base import Gap, Reader, Value
from occadj.claims.figures import NewExpiration
from occadj.model import Product
from occadj.parsing.form.blocks import product_named
from occadj.parsing.notation import A_DATE, DATE, sentence_start, to_date
from occadj.parsing.passage import Passage
from occadj.patterns import Pattern

_CUTOFF = Pattern(rf"DATES\ ARE\ AFTER\ (?P<day>{DATE})")
_ADVANCED = Pattern(
    r"(?:ADVANCED|ACCELERATED)\ TO\ (?:[A-Z]{3,6}DAY,?\ )? | NEW\ (?:EXPIRATION|MATURITY)\ DATE:?\ ?"
)


def read_acceleration(passage: Passage) -> Reader[dict[Product, datetime.date]]:
    body = passage.body
    days: dict[Product, datetime.date] = {}
    if not any(cue in body for cue in ("ADVANCED TO", "ACCELERATED TO", "NEW EXPIRATION", "NEW MATURITY")):
        return days
    for cue in _ADVANCED.finditer(body):
        dated = A_DATE.match(body, cue.end())
        day = to_date(dated[0]) if dated and not passage.may_be_cut_at(dated.end()) else None
        if dated is None or day is None:
            if passage.reaches_end(cue.end() + len("SEPTEMBER 30, 2020")) or dated:
                yield Gap("The new expiration date was not read.", (cue.start(), cue.end() + 30))
            continue
        span = cue.start(), dated.end()
        sentence = body[sentence_start(body, cue.start()) : cue.end()]
        product = "future" if "MATURITY" in cue[0] else product_named(sentence) or "option"
        cutoff = _CUTOFF.search(sentence)
        yield NewExpiration(product, day, to_date(cutoff["day"]) if cutoff else None, span)
        if product not in days:
            days[product] = day
            yield Value("accelerated_to", day, span)
    return days
