"""Attach a memo's recital and cash-in-lieu lines to its terms."""

from msgspec.structs import replace

from occadj.claims.base import Reader
from occadj.claims.figures import FractionLine
from occadj.deliverables import shares_by_ticker
from occadj.model import Terms
from occadj.parsing.passage import Passage
from occadj.parsing.prose.cash_in_lieu import read_lines
from occadj.parsing.prose.fixing_words import read_period, read_settled_cash
from occadj.parsing.prose.recital import Retold


def with_settlement(passage: Passage, terms: list[Terms], retold: Retold | None) -> Reader[list[Terms]]:
    one_deliverable = len({each.deliverable for each in terms}) == 1
    recital = retold.recital if retold else None
    of_unknown_root = (retold is not None and retold.several) or not one_deliverable
    if recital and of_unknown_root:
        recital = replace(recital, deliverable=None)
    lines: list[FractionLine] = []
    if "LIEU" in passage.body and ("=" in passage.body or "AMOUNT IS:" in passage.body):
        tickers = [ticker for each in terms for ticker in shares_by_ticker(each.deliverable or ())]
        lines = yield from read_lines(
            passage, (recital.deliverable if recital else None) or (), list(dict.fromkeys(tickers))
        )
    period = yield from read_period(passage)
    yield from read_settled_cash(passage)
    if not (recital or lines or period):
        return terms
    settled = []
    for each in terms:
        siblings = {other.symbol for other in terms if other.deliverable == each.deliverable}
        own = [line for line in lines if each.symbol in line.roots] if len(terms) > 1 else []
        own = own or [
            line for line in lines if one_deliverable or not line.roots or siblings.intersection(line.roots)
        ]
        cash = tuple(dict.fromkeys(line.cash for line in own))
        settled.append(replace(each, cash_in_lieu=cash, cash_owed_for=period, recital=recital))
    return settled
