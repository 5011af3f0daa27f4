"""Write a notice as a memo in OCC's form."""

import textwrap
from fractions import Fraction

from tests.simulator.days import DATES, spelled
from tests.simulator.figures import dollars, printed
from tests.simulator.prose import title_and_sentence

_UNSCHEDULED = "The first trading day after the closing, which has not been scheduled."


def memo_text(notice):
    body = {
        "cash in lieu": _cash_in_lieu,
        "call-off": _call_off,
        "postponement": _postponement,
        "determination": _determination,
    }.get(notice.form, _adjustment)
    lines = [
        f"#{notice.number}",
        f"Date: {_long(notice.issued)}",
        *body(notice),
        "Disclaimer",
        "This memo comes from a simulated market. It is not an OCC document.",
    ]
    return "".join(textwrap.fill(line, 110, break_on_hyphens=False) + "\n" for line in lines)


def _long(day):
    return spelled(DATES[day])


def _heading(notice, company, title):
    adjusted = "" if notice.before.is_standard else "Adjusted "
    yield f"Subject: {adjusted}{company.name} - {title}"
    yield f"{adjusted}Option Symbol: {notice.before.root}"


def _adjustment(notice):
    event, before, after = notice.cause, notice.before, notice.after
    anticipated = notice.form == "anticipated"
    title, sentence = title_and_sentence(event, anticipated, delayed=bool(after.delay))
    if notice.titled_further and not anticipated:
        title = f"Further Adjustment/{title}"
    yield from _heading(notice, event.company, title + " - UPDATE" * (notice.form == "update"))
    if after.root != before.root:
        yield f"New Symbol: {after.root}"
    yield "Date: ???" if anticipated else f"Date: {DATES[after.day]:%m/%d/%Y}"
    if notice.form == "update":
        yield f"This memo updates OCC Information Memo #{notice.replaces.number} with a new effective date."
    if notice.form == "reissue" and notice.with_table:  # The others come again without a word.
        yield f"This memo replaces OCC Information Memo #{notice.replaces.number}."
    yield from _recital(notice)
    yield sentence
    yield "Contract Adjustment"
    yield f"Date: {_UNSCHEDULED}" if anticipated else f"Effective Date: {_long(after.day)}"
    becomes = "remains" if after.root == before.root else "changes to"
    yield f"Option Symbol: {before.root} {becomes} {after.root}"
    yield from _strike_rule(event, before, after)
    yield f"New Multiplier: {after.multiplier}"
    yield from _deliverable(after)
    if notice.with_table and after.strikes != before.strikes:
        yield "Old Strike   New Strike"
        for old, new in sorted(zip(before.strikes, after.strikes, strict=True)):
            yield f"{printed(old, 2):13}{printed(new, 2)}"
    yield from _pricing(after)
    if after.delay:
        yield (
            f"OCC will delay settlement of the {after.delay.company.ticker} component of the {after.root} "
            "deliverable until the number of shares is known."
        )
    if after.expiration != before.expiration and not anticipated:
        last = spelled(after.expiration)
        yield "Acceleration of Expirations"
        yield f"Any {after.root} series due to run past {last} has its expiration advanced to {last}."


def _strike_rule(event, before, after):
    factor = after.grown // before.grown
    yield f"Contract Multiplier: {factor}"
    if event.kind == "strike reduction" and after.strikes != before.strikes:
        yield f"Strike Prices: Every strike is reduced by {printed(event.cash, 2)}."
    else:
        yield f"Strike Divisor: {printed(Fraction(factor * after.multiplier, before.multiplier))}"


def _call_off(notice):
    event = notice.cause
    title, _ = title_and_sentence(event, anticipated=False)
    yield from _heading(notice, event.company, f"{title} - CANCELLED")
    yield (
        f"{event.company} has dropped its plan. The contract adjustment announced in OCC Information Memo "
        f"#{notice.replaces.number} is cancelled, and {notice.before.root} options will not be adjusted."
    )


def _postponement(notice):
    event = notice.cause
    title, _ = title_and_sentence(event, anticipated=False)
    yield from _heading(notice, event.company, f"{title} - POSTPONED")
    yield (
        f"{event.company} needs more time. The contract adjustment announced in OCC Information Memo "
        f"#{notice.replaces.number} has been postponed, and a new date has not been set."
    )


def _determination(notice):
    after = notice.after
    yield from _heading(notice, notice.cause.company, "Determination of Deliverable")
    yield from _recital(notice)
    yield "The agent has finished its count."
    yield from _deliverable(after)
    yield "Strike Prices: Unchanged"
    yield f"Multiplier: {after.multiplier}"
    yield "Settlement"
    yield (
        f"The {notice.before.delay.company.ticker} component of {after.root} exercise/assignment activity "
        f"will settle through NSCC on {_long(after.shares_move)}."
    )
    yield from _pricing(after)


def _cash_in_lieu(notice):
    before, after, sale = notice.before, notice.after, notice.cause
    sold = next(each for each in before.leftovers if each.sale is sale)
    price = dollars(sale.price)
    yield from _heading(notice, notice.recites.cause.company, "Cash In Lieu Settlement")
    yield from _recital(notice)
    yield f"The agent has settled on a price of {price} per whole {sold.company.ticker} share, which gives:"
    yield f"{printed(sold.quantity)} x {price} = {dollars(sold.cash)} per {after.root} Contract"
    yield (
        f"Put exercisers and Call assignees during the period of {_long(sale.opened)} through "
        f"{_long(sale.fixed)} now owe that sum."
    )
    yield from _deliverable(after, f" ({dollars(before.cash)} + {dollars(sold.cash)})" if before.cash else "")
    yield "Strike Prices: Unchanged"
    yield f"Multiplier: {after.multiplier}"
    yield from _pricing(after)


def _recital(notice):
    if earlier := notice.recites:
        yield (
            f"{notice.before.root} options were adjusted on {_long(earlier.after.day)} (See OCC Information "
            f"Memo #{earlier.number}). The new deliverable became {', and '.join(_parts(notice.before))}."
        )


def _parts(contract, cash_remark=""):
    about = "Approximately " if contract.delay else ""
    parts = [f"{about}{count} {company} Common Shares" for company, count in contract.shares.items()]
    parts += [
        f"Cash in lieu of {printed(each.quantity)} fractional {each.company.ticker} shares"
        for each in contract.leftovers
    ]
    if contract.cash or not parts:
        parts.append(f"{dollars(contract.cash)} Cash{cash_remark}")
    return parts if len(parts) == 1 else [f"{place}) {part}" for place, part in enumerate(parts, 1)]


def _deliverable(contract, cash_remark=""):
    first, *rest = _parts(contract, cash_remark)
    return [f"New Deliverable Per Contract: {first}", *rest]


def _pricing(contract):
    coefficients, constant = contract.formula
    if coefficients and not contract.is_standard:
        legs = [f"{printed(each, 2)} ({ticker})" for ticker, each in coefficients.items()]
        yield "Pricing"
        yield f"{contract.root} = {' + '.join(legs + [printed(constant, 2)] * bool(constant))}"
    if contract.leftovers:
        yield "Delayed Settlement"
        yield (
            f"OCC will delay settlement of the cash portion of the {contract.root} deliverable until the "
            "cash in lieu amount is known."
        )
