"""Each command that a user would run on a day, with its true answer."""

from dataclasses import dataclass, field

from tests.simulator.contracts import OptionClass
from tests.simulator.days import iso, settlement_day
from tests.simulator.figures import printed, rounded


@dataclass(frozen=True)
class Truth:
    """The figures of a class on `day`, for a symbol that was read off on the day `since`."""

    about: OptionClass
    since: int
    day: int
    figures: dict


@dataclass(frozen=True)
class Question:
    """`command` and `options` are the API's names. `truths` go by account, or by root for `terms`.

    `subject` is a symbol, the lines of a file, or None.
    """

    command: str
    subject: str | list[str] | None
    options: dict
    truths: dict[str | None, Truth] = field(repr=False)


def about_one_class(market, held, day, since):
    """On the symbol of the day, and on the one that the account had on an earlier day."""
    quotes, as_of, contract = market.quotes(day), iso(day), held.on(day)
    priced = {"quotes": _spelled(quotes), "as_of": as_of}
    exercise = {"contracts": abs(held.count(day)), "side": _side(held), "date": as_of}
    carry = {"since": iso(since), "as_of": as_of, "contracts": held.count(since)}
    asked = [
        ("price", day, priced, _value(held, day, quotes)),
        ("price", since, priced | {"since": iso(since)}, _value(held, day, quotes)),
        ("settle", day, exercise, _ledger(held, day, market.days[-1])),
        ("settle", day, exercise | {"as_of": as_of}, _ledger(held, day, day)),
        ("adjust", since, carry, _carried(held, day)),
        ("show", day, {"as_of": as_of}, _terms(contract)),
    ]
    for command, read_on, options, figures in asked:
        yield Question(command, held.symbol(read_on), options, {None: Truth(held, read_on, day, figures)})


def about_positions(market, day, since):
    accounts = {f"A{place}": held for place, held in enumerate(market.classes) if held.listed <= since}
    rows = [f"{account},{held.symbol(since)},{held.count(since)}" for account, held in accounts.items()]
    file, quotes = ["Account,Symbol,Quantity", *rows], market.quotes(day)
    days = {"since": iso(since), "as_of": iso(day)}
    values, carried = {}, {}
    for account, held in accounts.items():
        worth = rounded(max(_gain(held, day, quotes), 0) * held.count(day))
        figures = _value(held, day, quotes) | {"position_intrinsic": worth}
        values[account] = Truth(held, since, day, figures)
        carried[account] = Truth(held, since, day, _carried(held, day))
    yield Question("positions", file, days | {"quotes": _spelled(quotes)}, values)
    yield Question("adjust_positions", file, days, carried)


def about_terms(market, day):
    """A standard contract needs no row."""
    listed = [held for held in market.classes if held.listed <= day and not held.on(day).is_standard]
    truths = {held.on(day).root: Truth(held, day, day, _terms(held.on(day))) for held in listed}
    return Question("terms", None, {"as_of": iso(day)}, truths)


def about_activity(market, known_on):
    """An exercise or assignment in every class on every day so far, each in an account of its own."""
    file, truths = ["Account,Symbol,Contracts,Action,Date"], {}
    for held in market.classes:
        for day in range(held.listed, known_on + 1):
            account = f"A{len(file)}"
            file.append(f"{account},{held.symbol(day)},{abs(held.count(day))},{_side(held)},{iso(day)}")
            truths[account] = Truth(held, day, day, _ledger(held, day, known_on))
    return Question("settle_activity", file, {"as_of": iso(known_on)}, truths)


def _spelled(quotes):
    """Every ticker is quoted, even one that is gone, so that stale terms would get a figure too."""
    return {ticker: printed(quote, 2) for ticker, quote in quotes.items()}


def _side(held):
    return "exercised" if held.held > 0 else "assigned"


def _gain(held, day, quotes):
    contract = held.on(day)
    call = (contract.price(quotes) - contract.strikes[0]) * contract.multiplier
    return call if held.right == "call" else -call


def _value(held, day, quotes):
    contract, gain = held.on(day), _gain(held, day, quotes)
    return {
        "root": contract.root,
        "strike": contract.strikes[0],
        "multiplier": contract.multiplier,
        "exact": contract.price(quotes),
        "intrinsic": rounded(max(gain, 0)),
        "exercise_value": rounded(gain),
    }


def _ledger(held, day, known_on):
    contract, regular = held.exercised_on(day, known_on), settlement_day(day)
    shares_move = contract.shares and not contract.delay
    received = held.count(day) * (1 if held.right == "call" else -1)
    strike_cash = rounded(-received * contract.strikes[0] * contract.multiplier)
    cash = contract.cash_known_on(known_on)
    return {
        "shares": {company.ticker: received * count for company, count in contract.shares.items()},
        "strike_cash": strike_cash,
        "net_cash": None if cash is None else strike_cash + received * cash,
        "settles_on": iso(regular),
        "shares_settle_on": iso(max(regular, contract.shares_move)) if shares_move else None,
    }


def _carried(held, day):
    return {"symbol": held.symbol(day), "contracts": held.count(day)}


def _terms(contract):
    return {
        "multiplier": contract.multiplier,
        "shares": {company.ticker: count for company, count in contract.shares.items()},
        "fractions": {each.company.ticker: each.quantity for each in contract.leftovers},
        "cash": contract.cash,
    }
