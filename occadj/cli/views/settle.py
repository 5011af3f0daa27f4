"""The views of `settle`: one ledger, or those of a file with totals by account."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from rich.console import Group, RenderableType
from rich.text import Text

from occadj.cli.quote_hints import quote_flags
from occadj.cli.views.layout import (
    ANSWER,
    CAUTION,
    FAINT,
    Cell,
    RowsView,
    figure,
    grid,
    indented,
    labelled,
    notices,
    plural,
    sections,
    text,
    without_blank,
)
from occadj.cli.views.sources import proviso_of, source_line, source_name, understood
from occadj.contracts.cash import Pending
from occadj.contracts.settlement import Settlement, Shares
from occadj.engine.settle import AccountTotal, Booking
from occadj.money import dollars


def settlement_view(settlement: Settlement) -> RenderableType:
    head = Group(
        *_headlines(settlement), source_line(settlement), *understood(settlement, settlement.multiplier)
    )
    facts = list(_facts(settlement))
    return sections(
        head,
        _ledger(settlement) if settlement.side else None,
        _cash_table(settlement),
        indented(labelled(facts)) if facts else None,
        notices(settlement.warnings),
    )


def _headlines(settlement: Settlement) -> Iterator[Text]:
    sure = settlement.complete and not settlement.estimate and settlement.cash_total is not None
    style = ANSWER if sure else f"bold {CAUTION}"
    about, proviso = (
        "an estimated " * settlement.estimate,
        proviso_of(settlement, settlement.known_cash is not None),
    )
    if settlement.side:
        option = (
            f"{settlement.root} {settlement.strike:,f} {settlement.right}{'s' * (settlement.contracts != 1)}"
        )
        expired = " (the option has expired)" * bool(settlement.expired)
        day = f" on {settlement.exercise_date}" if settlement.exercise_date else ""
        yield text(f"{settlement.contracts:,} {option} {settlement.side}{day}{expired}{proviso}", "bold")
        yield text(_ledger_in_words(settlement, about), style)
    elif settlement.cash_per_contract is not None:
        yield text(
            f"{settlement.root} delivers {about}{dollars(settlement.cash_per_contract)} in cash a contract"
            f"{proviso}",
            style,
        )
    elif settlement.known_cash is not None:
        yield text(
            f"{settlement.root}: {dollars(settlement.known_cash)} of the cash a contract is known; "
            f"the rest is pending{proviso}",
            style,
        )
    else:
        yield text(f"{settlement.root}: the deliverable was not fully read", style)


def _ledger_in_words(settlement: Settlement, about: str) -> str:
    shares, net = settlement.shares or (), settlement.net_cash
    moves = [f"{'receive' if shares[0].quantity > 0 else 'deliver'} {share_list(shares)}"] if shares else []
    if net is None:
        return f"You {moves[0]}; the net cash is not known yet" if moves else "The net cash is not known yet"
    moves.append(f"{'pay' if net < 0 else 'receive'} {about}{dollars(net.copy_abs())} net")
    return "You " + ", and ".join(moves)


def share_list(shares: tuple[Shares, ...]) -> str:
    return " and ".join(f"{each.quantity.copy_abs():,f} {each.ticker}" for each in shares)


def _route(settlement: Settlement) -> str:
    return "brokers" if any(each.code == "broker_to_broker" for each in settlement.warnings) else "NSCC"


def _ledger(settlement: Settlement) -> RenderableType:
    """Cash that was held back is shown apart from what moved on the settlement day."""
    day = str(settlement.settles_on or "")
    delayed = {part.ticker for part in settlement.pending if part.kind == "security"}
    cash_waits = any(part.kind != "security" for part in settlement.pending)
    held = settlement.cash_held_until and f"held until {settlement.cash_held_until}"
    cash_day = held or ("delayed" if cash_waits else day)
    strike_day = day if len(delayed) < len(settlement.shares or ()) else "delayed" if delayed else cash_day
    rows: list[list[Cell]] = [
        [
            f"{each.ticker} shares",
            figure(each.quantity, signed=True),
            _route(settlement),
            "delayed" if each.ticker in delayed else day,
        ]
        for each in settlement.shares or ()
    ]
    strike = f"Strike ({settlement.strike:,f} × {figure(settlement.multiplier)} × {settlement.contracts:,})"
    rows.append(
        [
            strike,
            figure(settlement.strike_cash, signed=True),
            _route(settlement) if settlement.shares else "OCC",
            strike_day,
        ]
    )
    rows += [
        [f"  {part.percent:f}% for {part.ticker}", figure(part.amount, signed=True), "", ""]
        for part in settlement.allocation
    ]
    if settlement.cash_lines or settlement.deliverable_cash is None:
        rows.append(["Deliverable cash", figure(settlement.deliverable_cash, signed=True), "OCC", cash_day])
    rows.append(
        ["Net cash" + " (estimate)" * settlement.estimate, figure(settlement.net_cash, signed=True), "", ""]
    )
    headers = ("Your account", "Change", "Through", "Settles" if any(row[3] for row in rows) else "")
    return indented(grid(headers, rows, figures=[1], total="bold"))


def _cash_table(settlement: Settlement) -> RenderableType | None:
    if not settlement.cash_lines:
        return None
    entries: list[tuple[str, Decimal | None, Decimal | None]] = [
        (each.label + ", estimate" * each.estimate, each.amount, each.total) for each in settlement.cash_lines
    ]
    entries.append(
        ("Total" + ", estimate" * settlement.estimate, settlement.cash_per_contract, settlement.cash_total)
    )
    width = 2 if settlement.contracts == 1 else 3
    rows = [[label, figure(each), figure(total)][:width] for label, each, total in entries]
    headers = ["Cash in the deliverable", "Per contract", plural(settlement.contracts, "contract")][:width]
    return indented(grid(headers, rows, figures=range(1, width), total="bold"))


def _facts(settlement: Settlement) -> Iterator[tuple[str, RenderableType]]:
    if not settlement.side and settlement.through_nscc is not None:
        yield f"Through {_route(settlement)}", share_list(settlement.through_nscc) or "no shares"
        total = settlement.cash_total
        yield (
            "Through OCC",
            "the cash, once known" if total is None else f"{dollars(total)} cash" if total else "no cash",
        )
        if settlement.settles_on:
            held = (
                f"; the cash was held until {settlement.cash_held_until}"
                if settlement.cash_held_until
                else ""
            )
            yield "Settles on", f"{settlement.settles_on}{held}"
    period = settlement.cash_owed_for
    if period and (not settlement.side or settlement.cash_held_until):
        yield (
            "Owed by",
            f"put exercisers and call assignees, for activity from {period.first} through {period.last}",
        )
    for index, part in enumerate(settlement.pending):
        yield "" if index else "Pending", text(pending_words(part), CAUTION)
    unpriced = [
        part.ticker
        for part in settlement.pending
        if part.kind == "cash_in_lieu" and part.ticker and part.quantity
    ]
    if unpriced and settlement.cash_per_contract is None:
        yield "To estimate", "add " + " ".join(quote_flags(dict.fromkeys(unpriced), "--cil-price"))


def pending_words(part: Pending) -> str:
    if part.kind == "cash":
        what = "cash" if part.amount is None else f"{dollars(part.amount)} cash"
    else:
        what = "cash in lieu of " * (part.kind == "cash_in_lieu") + f"{figure(part.quantity)} {part.ticker}"
    return f"{what}: " + " and ".join(["not yet priced"] * (not part.priced) + ["delayed"] * part.delayed)


def signed_shares(shares: Iterable[Shares]) -> str:
    return ", ".join(f"{each.quantity:+,f} {each.ticker}" for each in shares)


class ActivityView(RowsView):
    def __init__(self, with_ledger: bool) -> None:
        super().__init__()
        self._with_ledger = with_ledger
        self._sources: dict[str, None] = {}

    def add(self, row: Booking) -> None:
        self._sources[f"{row.root}: {source_name(row)}"] = None
        self.warn(
            row.root, (each for each in row.warnings if each.code not in ("delayed", "cash_fixed_later"))
        )
        if self._with_ledger:
            what = f"{row.contracts:,} {row.root} {row.strike:f} {row.right} {row.side}" + " !" * (
                not row.complete
            )
            shares, cash = signed_shares(row.shares or ()), figure(row.net_cash, signed=True)
            self.rows.append([row.account or "", str(row.exercise_date), what, shares, cash])

    def view(self, totals: list[AccountTotal]) -> RenderableType:
        headers = ["Account", "Day", "Option", "Shares", "Net cash"]
        without_blank(0, headers, self.rows)
        rows: list[list[Cell]] = [
            [
                (total.account or "All") + " (incomplete)" * (not total.complete),
                signed_shares(total.shares),
                *(figure(cash, signed=True) for cash in (total.net_cash, total.known_cash, total.held_cash)),
            ]
            for total in totals
        ]
        remarks = [text(words, CAUTION) for total in totals for words in _remarks(total)]
        return sections(
            grid(headers, self.rows, figures=[len(headers) - 1]) if self.rows else None,
            grid(("Account", "Shares", "Net cash", "Known so far", "Of that, held"), rows, figures=(2, 3, 4)),
            Group(*remarks) if remarks else None,
            Group(*(text(f"Terms of {words}", FAINT) for words in self._sources)),
            notices(self.warnings),
        )


def _remarks(total: AccountTotal) -> Iterator[str]:
    who = total.account or "The account"
    if total.owed_since and total.held_cash:
        verb = "has been owed" if total.held_cash > 0 else "has owed"
        yield f"{who} {verb} {dollars(total.held_cash.copy_abs())} of held cash since {total.owed_since}."
    yield from (f"{who} waits on {pending_words(part)}." for part in total.pending)
    if total.bad_rows:
        yield f"{who} lacks {plural(total.bad_rows, 'row')} that could not be booked."
