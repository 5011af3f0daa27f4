"""What each command puts on its sheets: the few columns that matter come first."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from occadj.cli.csv_rows import OwnColumns
from occadj.cli.views.adjust import memos_applied
from occadj.cli.views.reconcile import differences_in_words
from occadj.cli.views.settle import pending_words, signed_shares
from occadj.cli.views.sources import source_name
from occadj.cli.workbook import Column, Workbook
from occadj.contracts.settlement import Settlement
from occadj.engine.adjust import Adjustment, CarriedRow
from occadj.engine.positions import Position
from occadj.engine.reconcile import Reconciliation
from occadj.engine.settle import AccountTotal, Booking
from occadj.engine.terms import TermsRow
from occadj.model import Notice

_IN_DOUBT = "in doubt"


def _words(notices: Iterable[Notice]) -> str | None:
    """The sheet of warnings has them in full."""
    return ", ".join(dict.fromkeys(each.code.replace("_", " ") for each in notices)) or None


class PositionsSheet:
    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        columns = [
            *(Column("Account"), Column("Option"), Column("Contracts", "count")),
            *(Column("Position value", "money", summed=True), Column("Intrinsic each", "money")),
            *(Column("Underlying", "money"), Column("Strike", "number"), Column("Expiration", "date")),
            *(
                Column("Now"),
                Column("Terms"),
                Column("Day", "date"),
                Column("Line", "number"),
                Column("Warnings"),
            ),
        ]
        self._sheet = workbook.sheet("Positions", columns)

    def add(self, row: Position) -> None:
        now = f"{row.carried_to.contracts} × {row.carried_to.symbol}" if row.carried_to else None
        figures = row.position_intrinsic, row.intrinsic, row.price, row.strike, row.expiration
        rest = now or ("expired" if row.expired else None), row.basis, row.day, row.line, _words(row.warnings)
        fault = "no value" if row.position_intrinsic is None else None if row.complete else _IN_DOUBT
        self._sheet.add((row.account, row.symbol, row.contracts, *figures, *rest), fault)
        self._workbook.cite(row.root, source_name(row))
        lacking = [Notice("missing", f"There is no quote for {ticker}.") for ticker in row.missing]
        self._workbook.warn(row.root, (*row.warnings, *lacking))


class AdjustmentsSheet:
    def __init__(self, workbook: Workbook, own: OwnColumns | None = None) -> None:
        self._workbook = workbook
        columns = [
            *(Column("Account"), Column("Was"), Column("Held", "count", summed=True), Column("Now")),
            *(Column("Contracts", "count", summed=True), Column("Strike", "number"), Column("Memos")),
            *(Column("Effective", "date"), Column("Delivers"), Column("Warnings")),
        ]
        own_names = own.names_beside(column.header for column in (Column("Check"), *columns)) if own else []
        self._sheet = workbook.sheet("Adjustments", [*columns, *map(Column, own_names)])

    def add(self, row: Adjustment, own_cells: Sequence[str | Decimal | None] = ()) -> None:
        last = row.steps[-1] if row.steps else None
        account = row.account if isinstance(row, CarriedRow) else None
        cells = account, row.original_symbol, row.original_contracts, row.symbol, row.contracts, row.strike
        story = (
            memos_applied(row) or None,
            last and last.effective,
            last and last.deliverable,
            _words(row.warnings),
        )
        fault = "not carried" if row.symbol is None else None if row.complete else _IN_DOUBT
        awaited = "anticipated" if any(each.code == "anticipated" for each in row.warnings) else None
        self._sheet.add((*cells, *story, *own_cells), fault or awaited)
        for step in row.steps:
            self._workbook.cite(
                step.root, f"memo #{step.memo or '?'} of {step.memo_date}, from {step.effective}"
            )
        self._workbook.warn(row.root or row.original_symbol, row.warnings)


class LedgerSheet:
    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        columns = [
            *(Column("Account"), Column("Option"), Column("Contracts", "count"), Column("Action")),
            *(
                Column("Shares"),
                Column("Net cash", "money", summed=True),
                Column("Strike cash", "money", summed=True),
            ),
            *(
                Column("Deliverable cash", "money", summed=True),
                Column("Day", "date"),
                Column("Settles", "date"),
            ),
            *(
                Column("Cash held until", "date"),
                Column("Pending"),
                Column("Line", "number"),
                Column("Warnings"),
            ),
        ]
        self._sheet = workbook.sheet("Ledger", columns)

    def add(self, row: Settlement) -> None:
        account, line = (row.account, row.line) if isinstance(row, Booking) else (None, None)
        shares = signed_shares((row.shares if row.side else row.through_nscc) or ())
        cash = row.deliverable_cash if row.side else row.cash_total
        what = account, row.symbol, row.contracts, row.side, shares, row.net_cash, row.strike_cash, cash
        days = row.exercise_date or row.day, row.settles_on, row.cash_held_until
        pending = "; ".join(map(pending_words, row.pending)) or None
        unsure = "cash pending" if cash is None else "estimate" if row.estimate else None
        self._sheet.add(
            (*what, *days, pending, line, _words(row.warnings)), unsure if row.complete else _IN_DOUBT
        )
        self._workbook.cite(row.root, source_name(row))
        self._workbook.warn(row.root, row.warnings)


class AccountsSheet:
    def __init__(self, workbook: Workbook) -> None:
        columns = [
            *(Column("Account"), Column("Net cash", "money", summed=True), Column("Shares")),
            *(Column("Known so far", "money", summed=True), Column("Of that, held", "money", summed=True)),
            *(Column("Owed since", "date"), Column("Rows", "count", summed=True), Column("Pending")),
        ]
        self._sheet = workbook.sheet("Accounts", columns)

    def add(self, row: AccountTotal) -> None:
        pending = "; ".join(map(pending_words, row.pending)) or None
        figures = (
            row.net_cash,
            signed_shares(row.shares),
            row.known_cash,
            row.held_cash,
            row.owed_since,
            row.rows,
        )
        unsure = "cash pending" if row.net_cash is None else "estimate" if row.estimate else None
        self._sheet.add((row.account, *figures, pending), unsure if row.complete else "incomplete")


class TermsSheet:
    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        columns = [
            *(Column("Root"), Column("First day", "date"), Column("Last day", "date"), Column("Kind")),
            *(Column("Ticker"), Column("Quantity", "number"), Column("Amount", "money"), Column("Delayed")),
            *(Column("Days waited", "count"), Column("Multiplier", "number"), Column("Memo", "number")),
            Column("Terms from"),
        ]
        self._sheet = workbook.sheet("Terms", columns)

    def add(self, row: TermsRow) -> None:
        part = (row.kind or "not read").replace("_", " "), row.ticker, row.quantity, row.amount
        rest = "yes" if row.delayed else None, row.days_waited, row.multiplier, row.memo, row.terms_from
        fault = None if row.status == "ok" else row.status.replace("_", " ")
        self._sheet.add((row.root, row.first_day, row.last_day, *part, *rest), fault)
        self._workbook.cite(
            row.root,
            f"memo #{row.memo} of {row.known_on}" if row.memo else f"{row.terms_from} of {row.known_on}",
        )
        self._workbook.warn(row.root, [Notice(row.status, row.doubt)] if row.doubt else [])


class ReconciliationSheet:
    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        columns = [
            *(Column("Root"), Column("Outcome"), Column("Memo", "number"), Column("Difference")),
            *(Column("The memo says"), Column("The file says"), Column("Day", "date"), Column("Address")),
        ]
        self._sheet = workbook.sheet("Reconciliation", columns)

    def add(self, row: Reconciliation) -> None:
        outcome = row.outcome.replace("_", " ")
        sides = differences_in_words(row) or None, row.memo_deliverable, row.other_deliverable or row.title
        self._sheet.add(
            (row.root, outcome, row.memo, *sides, row.day, row.url), None if row.complete else "look"
        )
        if row.memo_deliverable:
            self._workbook.cite(row.root, f"memo #{row.memo or '?'}")
        self._workbook.warn(row.root, row.warnings)
