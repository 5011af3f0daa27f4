"""The views and sheets of `settle`: one ledger, or those of a file with totals by account."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from rich.console import Group, RenderableType
from rich.text import Text

from occadj import findings
from occadj.cli.sheets import Column, SheetLayout, warning_codes
from occadj.cli.views.layout import (
    ANSWER,
    CAUTION,
    FAINT,
    Cell,
    RowsView,
    grid,
    indented,
    labelled,
    sections,
    source_lines,
    text,
    warning_list,
    without_blank,
)
from occadj.cli.views.words import NEEDS_REVIEW, figure, marks, option_name, proviso, quote_flags, source_name
from occadj.contracts.cash import Pending
from occadj.contracts.settlement import Settlement, Shares
from occadj.engine.settle import AccountTotal, Booking, rows_not_processed
from occadj.money import cents, dollars
from occadj.words import plural

# An account's totals say these already.
_SAID_BY_THE_TOTALS = (findings.DELAYED.name, findings.CASH_DETERMINED_LATER.name)


def settlement_view(settlement: Settlement) -> RenderableType:
    """Show one settlement: the answer, the ledger, the cash and what is pending."""
    facts = list(_facts(settlement))
    return sections(
        Group(*_headlines(settlement), *source_lines(settlement)),
        _ledger(settlement) if settlement.side else None,
        _cash_table(settlement),
        indented(labelled(facts)) if facts else None,
        warning_list(settlement.warnings),
    )


def _headlines(settlement: Settlement) -> Iterator[Text]:
    sure = settlement.complete and not settlement.estimate and settlement.cash_total is not None
    style = ANSWER if sure else f"bold {CAUTION}"
    about = "an estimated " if settlement.estimate else ""
    root, condition = settlement.root, proviso(settlement, settlement.known_cash is not None)
    if settlement.side:
        day = f" on {settlement.exercise_date}" if settlement.exercise_date else ""
        expired = marks({"the option has expired": settlement.expired})
        yield text(_ledger_in_words(settlement, about) + condition, style)
        yield text(f"{_what_was_done(settlement)}{day}{expired}", "bold")
        if settlement.net_per_share is not None and settlement.shares:
            ticker, quantity = settlement.shares[0].ticker, settlement.shares[0].quantity
            each = f"{'cost' if quantity > 0 else 'brought'} {dollars(cents(settlement.net_per_share))}"
            yield text(f"Each {ticker} share {each}, after the premium and any cash", "bold")
    elif settlement.cash_per_contract is not None:
        yield text(
            f"{root} delivers {about}{dollars(settlement.cash_per_contract)} in cash a contract{condition}",
            style,
        )
    elif settlement.known_cash is not None:
        known = dollars(settlement.known_cash)
        yield text(f"{root}: {known} of the cash a contract is known; the rest is pending{condition}", style)
    else:
        yield text(f"{root}: the deliverable was not fully read", style)


def _what_was_done(settlement: Settlement) -> str:
    option = option_name(settlement.root, None, settlement.strike, settlement.right)
    return f"{plural(settlement.contracts, option)} {settlement.side}"


def _ledger_in_words(settlement: Settlement, about: str) -> str:
    shares, net = settlement.shares or (), settlement.net_cash
    moves = [f"{'receive' if shares[0].quantity > 0 else 'deliver'} {_share_list(shares)}"] if shares else []
    if net is None:
        return f"You {moves[0]}; the net cash is not known yet" if moves else "The net cash is not known yet"
    moves.append(f"{'pay' if net < 0 else 'receive'} {about}{dollars(net.copy_abs())} net")
    return "You " + ", and ".join(moves)


def _share_list(shares: tuple[Shares, ...]) -> str:
    return " and ".join(f"{each.quantity.copy_abs():,f} {each.ticker}" for each in shares)


def _cleared_by(settlement: Settlement, ticker: str | None) -> str:
    if settlement.through_nscc is None:
        return "?"
    return "NSCC" if any(each.ticker == ticker for each in settlement.through_nscc) else "brokers"


def _ledger(settlement: Settlement) -> RenderableType:
    """Tabulate what moves and when. What was held back is shown apart from the settlement date."""
    day, shares = str(settlement.settles_on or ""), settlement.shares or ()
    delayed = {part.ticker for part in settlement.pending if part.kind == "security"}
    shares_day = day if delayed else str(settlement.shares_settle_on or (day and "delayed"))
    cash_waits = any(part.kind != "security" for part in settlement.pending)
    held = settlement.cash_held_until and f"held until {settlement.cash_held_until}"
    cash_day = held or ("delayed" if cash_waits else day)
    rows: list[list[Cell]] = [
        [
            f"{each.ticker} shares",
            figure(each.quantity, signed=True),
            _cleared_by(settlement, each.ticker),
            "delayed" if each.ticker in delayed else shares_day,
        ]
        for each in shares
    ]
    # The strike moves with the first shares that do, or else with the cash.
    with_strike = next(
        (row[2:] for row in rows if row[3] != "delayed"), rows[0][2:] if rows else ["OCC", cash_day]
    )
    strike = f"Strike ({settlement.strike:,f} × {figure(settlement.multiplier)} × {settlement.contracts:,})"
    rows.append([strike, figure(settlement.strike_cash, signed=True), *with_strike])
    rows += [
        [f"  {part.percent:f}% for {part.ticker}", figure(part.amount, signed=True), "", ""]
        for part in settlement.allocation
    ]
    if settlement.cash_lines or settlement.deliverable_cash is None:
        rows.append(["Deliverable cash", figure(settlement.deliverable_cash, signed=True), "OCC", cash_day])
    rows.append(
        [
            "Net cash" + marks({"estimate": settlement.estimate}),
            figure(settlement.net_cash, signed=True),
            "",
            "",
        ]
    )
    headers = ("Your account", "Change", "Through", "Settles" if any(row[3] for row in rows) else "")
    return indented(grid(headers, rows, figures=[1], total="bold"))


def _cash_table(settlement: Settlement) -> RenderableType | None:
    if not settlement.cash_lines:
        return None
    entries: list[tuple[str, Decimal | None, Decimal | None]] = [
        (each.label + marks({"estimate": each.estimate}), each.amount, each.total)
        for each in settlement.cash_lines
    ]
    entries.append(
        (
            "Total" + marks({"estimate": settlement.estimate}),
            settlement.cash_per_contract,
            settlement.cash_total,
        )
    )
    width = 2 if settlement.contracts == 1 else 3
    rows = [[label, figure(each), figure(total)][:width] for label, each, total in entries]
    headers = ["Cash in the deliverable", "Per contract", plural(settlement.contracts, "contract")][:width]
    return indented(grid(headers, rows, figures=range(1, width), total="bold"))


def _facts(settlement: Settlement) -> Iterator[tuple[str, RenderableType]]:
    if not settlement.side and settlement.through_nscc is not None:
        yield "Through NSCC", _share_list(settlement.through_nscc) or "no shares"
        total = settlement.cash_total
        if total is None:
            yield "Through OCC", "the cash, once known"
        else:
            yield "Through OCC", f"{dollars(total)} cash" if total else "no cash"
        if settlement.settles_on:
            held = (
                f"; the cash was held until {settlement.cash_held_until}"
                if settlement.cash_held_until
                else ""
            )
            yield "Settles on", f"{settlement.settles_on}{held}"
        if settlement.shares_settle_on not in (None, settlement.settles_on):
            yield "Shares settle on", str(settlement.shares_settle_on)
    period = settlement.cash_owed_for
    if period and (not settlement.side or settlement.cash_held_until):
        yield (
            "Owed by",
            f"put exercisers and call assignees, for activity from {period.first} through {period.last}",
        )
    for index, part in enumerate(settlement.pending):
        yield "" if index else "Pending", text(_pending_words(part), CAUTION)
    unpriced = [
        part.ticker
        for part in settlement.pending
        if part.kind == "cash_in_lieu" and part.ticker and part.quantity
    ]
    if unpriced and settlement.cash_per_contract is None:
        yield "To estimate", "add " + " ".join(quote_flags(dict.fromkeys(unpriced), "--cil-price"))


def _pending_words(part: Pending) -> str:
    if part.kind == "cash":
        what = "cash" if part.amount is None else f"{dollars(part.amount)} cash"
    else:
        shares = f"{figure(part.quantity)} {part.ticker}"
        what = f"cash in lieu of {shares}" if part.kind == "cash_in_lieu" else shares
    states = {"not yet priced": not part.priced, "delayed": part.delayed}
    return f"{what}: " + " and ".join(state for state, holds in states.items() if holds)


def _signed_shares(shares: Iterable[Shares] | None) -> str:
    return ", ".join(f"{each.quantity:+,f} {each.ticker}" for each in shares or ())


class ActivityView(RowsView):
    """The ledger of each row of a file, and the totals by account."""

    def __init__(self, with_ledger: bool) -> None:
        super().__init__()
        self._with_ledger = with_ledger
        self._sources: dict[str, None] = {}
        self._totals: list[AccountTotal] = []

    def add(self, row: Booking | AccountTotal) -> None:
        if isinstance(row, AccountTotal):
            self._totals.append(row)
            return
        self._sources[f"{row.root}: {source_name(row)}"] = None
        self.warn(row.root, (each for each in row.warnings if each.code not in _SAID_BY_THE_TOTALS))
        if self._with_ledger:
            what = _what_was_done(row) if row.complete else f"{_what_was_done(row)} !"
            shares, cash = _signed_shares(row.shares), figure(row.net_cash, signed=True)
            self.rows.append([row.account or "", str(row.exercise_date), what, shares, cash])

    def finish(self) -> RenderableType | None:
        if not self._totals:
            return None
        headers = ["Account", "Date", "Option", "Shares", "Net cash"]
        without_blank(0, headers, self.rows)
        totals: list[list[Cell]] = [
            [
                (total.account or "All") + marks({"incomplete": not total.complete}),
                _signed_shares(total.shares),
                *(figure(cash, signed=True) for cash in (total.net_cash, total.known_cash, total.held_cash)),
            ]
            for total in self._totals
        ]
        notes = [text(words, CAUTION) for total in self._totals for words in _notes_on(total)]
        return sections(
            grid(headers, self.rows, figures=[len(headers) - 1]) if self.rows else None,
            grid(
                ("Account", "Shares", "Net cash", "Known so far", "Of that, held"), totals, figures=(2, 3, 4)
            ),
            Group(*notes) if notes else None,
            Group(*(text(f"Terms of {words}", FAINT) for words in self._sources)),
            warning_list(self.warnings),
        )


def _notes_on(total: AccountTotal) -> Iterator[str]:
    who = total.account or "The account"
    if total.owed_since and total.held_cash:
        verb = "has been owed" if total.held_cash > 0 else "has owed"
        yield f"{who} {verb} {dollars(total.held_cash.copy_abs())} of held cash since {total.owed_since}."
    yield from (f"{who} waits on {_pending_words(part)}." for part in total.pending)
    yield from (finding.message for finding in rows_not_processed(total.account, total.bad_rows))


def _deliverable_cash(row: Settlement) -> Decimal | None:
    return row.deliverable_cash if row.side else row.cash_total


def _all_pending(row: Settlement | AccountTotal) -> str | None:
    return "; ".join(map(_pending_words, row.pending)) or None


def _cash_check(cash: Decimal | None, estimate: bool) -> str | None:
    if cash is None:
        return "cash pending"
    return "estimate" if estimate else None


LEDGER_SHEET: SheetLayout[Settlement] = SheetLayout(
    title="Ledger",
    columns=[
        Column("Account", lambda row: row.account if isinstance(row, Booking) else None),
        Column("Option", lambda row: row.symbol),
        Column("Contracts", lambda row: row.contracts, "count"),
        Column("Action", lambda row: row.side),
        Column("Shares", lambda row: _signed_shares(row.shares if row.side else row.through_nscc)),
        Column("Net cash", lambda row: row.net_cash, "money", summed=True),
        Column("Strike cash", lambda row: row.strike_cash, "money", summed=True),
        Column("Deliverable cash", _deliverable_cash, "money", summed=True),
        Column("Date", lambda row: row.exercise_date or row.day, "date"),
        Column("Settles", lambda row: row.settles_on, "date"),
        Column("Shares settle", lambda row: row.shares_settle_on, "date"),
        Column("Cash held until", lambda row: row.cash_held_until, "date"),
        Column("Pending", _all_pending),
        Column("Deliverable", lambda row: row.deliverable),
        Column("Memo", lambda row: row.memo, "number"),
        Column("Line", lambda row: row.line if isinstance(row, Booking) else None, "number"),
        Column("Warnings", lambda row: warning_codes(row.warnings)),
    ],
    check=lambda row: _cash_check(_deliverable_cash(row), row.estimate) if row.complete else NEEDS_REVIEW,
    sources=lambda row: [(row.root, source_name(row))],
    warnings=lambda row: (row.root, row.warnings),
    rows=lambda result: [result] if isinstance(result, Settlement) else [],
)


class _Delivery(NamedTuple):
    """The shares of one ticker in one ledger."""

    ledger: Settlement
    shares: Shares


def _deliveries(result: object) -> list[_Delivery]:
    if not isinstance(result, Settlement):
        return []
    return [_Delivery(result, each) for each in (result.shares if result.side else result.through_nscc) or ()]


SHARES_SHEET: SheetLayout[_Delivery] = SheetLayout(
    title="Shares",
    columns=[
        Column("Account", lambda row: row.ledger.account if isinstance(row.ledger, Booking) else None),
        Column("Ticker", lambda row: row.shares.ticker),
        Column("Shares", lambda row: row.shares.quantity, "count"),
        Column("Settles", lambda row: row.ledger.shares_settle_on, "date"),
        Column("Through", lambda row: _cleared_by(row.ledger, row.shares.ticker)),
        Column("Option", lambda row: row.ledger.symbol),
        Column("Action", lambda row: row.ledger.side),
        Column("Line", lambda row: row.ledger.line if isinstance(row.ledger, Booking) else None, "number"),
    ],
    check=lambda row: None if row.ledger.complete else NEEDS_REVIEW,
    rows=_deliveries,
)
ACCOUNTS_SHEET: SheetLayout[AccountTotal] = SheetLayout(
    title="Accounts",
    columns=[
        Column("Account", lambda row: row.account),
        Column("Net cash", lambda row: row.net_cash, "money", summed=True),
        Column("Shares", lambda row: _signed_shares(row.shares)),
        Column("Known so far", lambda row: row.known_cash, "money", summed=True),
        Column("Of that, held", lambda row: row.held_cash, "money", summed=True),
        Column("Owed since", lambda row: row.owed_since, "date"),
        Column("Rows", lambda row: row.rows, "count", summed=True),
        Column("Pending", _all_pending),
    ],
    check=lambda row: _cash_check(row.net_cash, row.estimate) if row.complete else "incomplete",
    rows=lambda result: [result] if isinstance(result, AccountTotal) else [],
)
