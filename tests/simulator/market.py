"""A seeded chain of events: it keeps every class of options true, and notes what OCC would announce."""

from dataclasses import replace
from fractions import Fraction
from itertools import count
from random import Random

from tests.simulator.adjusting import adjusted, estimated, with_cash_fixed
from tests.simulator.contracts import WITHOUT_TERMS, Contract, Delay, Notice, OptionClass, Sale
from tests.simulator.days import settlement_day
from tests.simulator.events import KEEP_THE_SHARE, KINDS, MERGERS, amount, companies, draw_event

_EVENTS = 7
# For each course of an event: the form of the memo that holds, and how many days after the first it applies.
_LAST_WORDS = {
    "plain": ("adjustment", (1, 2)),
    "delayed": ("adjustment", (1, 2)),
    "anticipated": ("adjustment", (2, 4, 5)),
    "moved": ("update", (2, 4, 5)),
    "postponed": ("update", (5, 6)),
    "reissued": ("reissue", (3,)),
}


class Market:
    def __init__(self, seed):
        self.seed, self.classes, self.today = seed, [], 0
        self._random, self._numbers = Random(seed), count(70001)
        self._unborn = companies(self._random)
        self._tickers = [company.ticker for company in self._unborn]
        self._trading = [self._unborn.pop() for _ in range(3)]
        self._roots = set()
        for company in self._trading:
            self._list(company, 0)
        for _ in range(_EVENTS):
            self.today += self._random.randint(1, 2)
            if event := self._draw():
                self._run(event)
            self._sell_fractions(0.4)
        self._sell_fractions(0.8)
        self.days = range(self.today + 3)

    @property
    def notices(self):
        return sorted((each for held in self.classes for each in held.notices), key=lambda each: each.number)

    def quotes(self, day):
        """Any prices serve: a wrong deliverable must not be worth the same by design."""
        random = Random(f"{self.seed} {day}")
        return {ticker: amount(random, 5, 150) for ticker in self._tickers}

    def _list(self, company, day):
        strikes = tuple(Fraction(5 * each, 2) for each in self._random.sample(range(16, 60), 3))
        contract = Contract(day, company.ticker, {company: 100}, strikes)
        right, held = self._random.choice(("call", "put")), self._random.choice((-10, -3, 1, 2, 7))
        self.classes.append(OptionClass([contract], right, held))

    def _touched(self, company):
        return [each for each in self.classes if company in _companies_in(each.now)]

    def _draw(self):
        waiting = {part.company for each in self.classes for part in each.now.leftovers}
        for _ in range(50 * bool(self._trading)):
            kind = self._random.choice(KINDS)
            company, buyer = self._random.choices(self._trading, k=2)
            event = draw_event(self._random, kind, company, buyer, self._unborn[-1])
            if self._can_happen(event, waiting):
                return event
        return None

    def _can_happen(self, event, waiting):
        touched = [each.now for each in self._touched(event.company)]
        if event.kind in MERGERS and event.company in event.shares:
            return False
        if event.kind not in KEEP_THE_SHARE and not waiting.isdisjoint({event.company, *event.shares}):
            return False
        if event.kind != "rename" and not all(event.company in each.shares for each in touched):
            return False
        earlier = (each.cause for each in self.notices if each.adjusts)
        if event.kind == "whole split" and any(vars(each) == vars(event) for each in earlier):
            return False  # The same split again within weeks rightly looks like a reissue.
        ends_the_market = not event.shares and len(self._trading) < 3
        return not ends_the_market and all(min(each.strikes) > 4 for each in touched) and bool(touched)

    def _run(self, event):
        sale = Sale(amount(self._random, 5, 150))
        plan = {
            each: adjusted(each.now, event, sale, self._free_root) for each in self._touched(event.company)
        }
        course = self._random.choice(_courses(event, plan))
        start, first = self.today, {}
        if course not in ("plain", "delayed"):
            form = "anticipated" if course == "anticipated" else "adjustment"
            first = self._announce(form, event, plan, start + 3, {})
            self.today += 1
        if course == "called off":
            self._announce("call-off", event, plan, start + 3, first)
            self.today += 2
            return
        if course == "postponed":
            first = self._announce("postponement", event, plan, start + 3, first)
            self.today += self._random.choice((1, 3))  # The new date is set before or after the old one.
        form, days = _LAST_WORDS[course]
        day = start + self._random.choice(days)
        self.today = day - 1 if course == "anticipated" else self.today
        if course == "delayed":
            self._delay(event, plan, day)
        else:
            self._announce(form, event, plan, day, first, holds=True)
            self.today = max(day, start + 3 * (course == "moved"))
        sale.opened = day
        self._turn_over(event, day)

    def _delay(self, event, plan, day):
        """The new shares are first estimated, then counted, and move some days after that."""
        delay = Delay(list(event.shares)[-1], ends=day + self._random.randint(1, 3))
        error = self._random.choice((0, 1, 3))
        estimates = {held: estimated(after, delay, error) for held, after in plan.items()}
        self._announce("adjustment", event, estimates, day, {}, holds=True)
        self.today = delay.ends
        shares_move = settlement_day(delay.ends, self._random.randint(1, 3))
        counted = {held: replace(after, shares_move=shares_move) for held, after in plan.items()}
        self._announce("determination", event, counted, delay.ends, {}, holds=True)

    def _announce(self, form, cause, plan, day, earlier, holds=False):
        has_standard = any(held.now.is_standard for held in plan)
        for held, after in plan.items():
            recites, is_long = self._recital(held, form, cause), self._random.random() < 0.5
            # That title names the root's first company, so alone it does not say which share had the event.
            is_plain_which = has_standard or len(_companies_in(held.now)) == 1
            notice = Notice(
                next(self._numbers),
                self.today,
                form,
                cause,
                held.now,
                replace(after, day=day),
                holds,
                replaces=earlier.get(held),
                recites=recites,
                with_table=is_long,
                titled_further=is_long and is_plain_which and not held.now.is_standard,
            )
            held.notices.append(notice)
            held.contracts += [notice.after] * holds
        return {held: held.notices[-1] for held in plan}

    def _recital(self, held, form, cause):
        """A settlement looks back on the last adjustment, and so do half of the further adjustments."""
        is_settlement, gives_terms = form in ("cash in lieu", "determination"), form not in WITHOUT_TERMS
        if not is_settlement and (held.now.is_standard or self._random.random() >= 0.5 or not gives_terms):
            return None
        return next(each for each in reversed(held.notices) if each.adjusts)

    def _turn_over(self, event, day):
        """Companies come and go, and most get standard options if they have none."""
        if event.company not in event.shares:
            self._trading.remove(event.company)
        for company in event.shares:
            if company in self._unborn:
                self._unborn.remove(company)
                self._trading.append(company)
            if all(each.now.root != company.ticker for each in self.classes) and self._random.random() < 0.8:
                self._list(company, day + 1)
                self.today = max(self.today, day + 1)

    def _sell_fractions(self, chance):
        for sale in dict.fromkeys(part.sale for each in self.classes for part in each.now.leftovers):
            if self._random.random() < chance:
                self.today += self._random.randint(1, 3)
                sale.fixed = self.today
                owed = [
                    each for each in self.classes if any(part.sale is sale for part in each.now.leftovers)
                ]
                plan = {each: with_cash_fixed(each.now, sale) for each in owed}
                self._announce("cash in lieu", sale, plan, self.today, {}, holds=True)

    def _free_root(self, ticker):
        root = next(root for digit in count(1) if (root := f"{ticker}{digit}") not in self._roots)
        self._roots.add(root)
        return root


def _courses(event, plan):
    """How an event may unfold. Shares are delayed only where they are all the shares of each contract."""
    if event.kind == "worthless":
        return ("plain",)
    if event.kind not in MERGERS:
        return ("plain", "plain", "plain", "moved", "moved", "called off", "postponed", "reissued")
    can_wait = event.shares and all(each.shares.keys() == event.shares.keys() for each in plan.values())
    return ("plain", "anticipated", *["delayed"] * (2 if can_wait else 0))


def _companies_in(contract):
    return {*contract.shares, *(each.company for each in contract.leftovers)}
