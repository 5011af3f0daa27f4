"""What a memo holds and what it leaves out, as the rules for its sentences need to know it."""

from decimal import Decimal
from functools import cached_property

from occadj.checks.sentences.harmless import leaves_out
from occadj.claims.base import Reading
from occadj.claims.figures import SplitRatio
from occadj.claims.senses import EVENTS, GOODS, NO_SENSES, OTHER_SECURITIES, Sense, Senses
from occadj.claims.sentences import CalledOff, Clause
from occadj.deliverables import kind_of, was_standard
from occadj.model import Cash, Component, Deliverable, Security, roots_of
from occadj.symbols.roots import stem

_KINDS = {"warrant": Sense.WARRANT, "right": Sense.RIGHT, "preferred": Sense.PREFERRED, "note": Sense.NOTE}


class Holdings:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.terms = reading.terms
        self.events = reading.events
        self.clauses = reading.claims(Clause)
        self.parts = [part for each in self.terms for part in each.deliverable or ()]
        self.cash = [part for part in self.parts if isinstance(part, Cash)]
        self.cash_is_open = any(part.amount is None or part.approximate for part in self.cash)
        self.recited: Deliverable = next(
            (each.recital.deliverable or () for each in self.terms if each.recital), ()
        )

    @cached_property
    def goods(self) -> Senses:
        """Lower strikes pay cash, too."""
        kinds = set(map(sense_of, self.parts))
        return frozenset(kinds | {Sense.CASH} if any(each.strike_reduction for each in self.terms) else kinds)

    @property
    def goods_of_all(self) -> Senses:
        """The kinds that every one of the terms delivers."""
        return GOODS.intersection(*(map(sense_of, each.deliverable or ()) for each in self.terms))

    @property
    def awaits_a_fraction(self) -> bool:
        return Sense.FRACTION in self.goods

    @property
    def knows_the_old_contract(self) -> bool:
        return bool(self.recited) or any(map(was_standard, self.terms))

    @cached_property
    def own_events(self) -> Senses:
        """The words by which a sentence may speak of the memo's event."""
        named = (sense for sense, kinds in EVENTS.items() if not set(kinds).isdisjoint(self.events))
        return frozenset({Sense.EVENT, *named})

    @cached_property
    def splits(self) -> list[Decimal]:
        """The ratios that the terms are checked against. Beside a plain distribution, a split is news."""
        may_hold_one = not {"merger", "further_adjustment"}.isdisjoint(self.events)
        is_checked = Sense.SPLIT in self.own_events or may_hold_one
        return [split.ratio for split in self.reading.claims(SplitRatio)] if is_checked else []

    @cached_property
    def exclusions(self) -> list[Clause]:
        return [clause for clause in self.clauses if leaves_out(clause)]

    @cached_property
    def excluded(self) -> Senses:
        """The securities that the memo leaves out, or that cannot be delivered since they do not trade."""
        untradable = [clause for clause in self.clauses if clause.says(Sense.UNTRADABLE)]
        named = NO_SENSES.union(*(clause.senses for clause in (*self.exclusions, *untradable)))
        return (named & OTHER_SECURITIES) - self.goods

    @cached_property
    def excludes_dividends(self) -> bool:
        is_the_event = "cash_distribution" in self.events
        return not is_the_event and any(clause.says(Sense.DIVIDEND) for clause in self.exclusions)

    @cached_property
    def is_an_election(self) -> bool:
        elective = (clause for clause in self.clauses if Sense.ELECTION in clause.senses)
        return any(clause.says(Sense.RECEIVE, Sense.PAYOUT) for clause in elective)

    @cached_property
    def _tickers(self) -> set[str]:
        held = (part.ticker for part in (*self.parts, *self.recited) if not isinstance(part, Cash))
        return {*filter(None, held), *map(stem, roots_of(self.terms))}

    def is_spoken_of(self, *senses: Sense) -> bool:
        """Whether one clause of the memo says all of these."""
        return any(clause.senses.issuperset(senses) for clause in self.clauses)

    def has_ticker(self, ticker: str) -> bool:
        """A warrant that has no ticker in the form may have one in the prose."""
        issuers = tuple(name.partition(" ")[0] for name in self._tickers if " " in name)
        return ticker in self._tickers or ticker.startswith(issuers)

    def is_called_off_by(self, clause: Clause) -> bool:
        return any(clause.span == each.span for each in self.reading.claims(CalledOff))


def sense_of(part: Component) -> Sense:
    if isinstance(part, Security):
        return _KINDS.get(kind_of(part), Sense.SHARE)
    return Sense.CASH if isinstance(part, Cash) else Sense.FRACTION
