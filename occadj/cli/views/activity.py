"""The view of `settle --activity`: the ledger of each row, and totals by account."""

from collections.abc import Iterable, Iterator

from rich.console import Group, RenderableType

from occadj.cli.views.layout import CAUTION, FAINT, Cell, figure, grid, notices, plural, sections, text
from occadj.cli.views.rows import RowsView, without_blank
from occadj.cli.views.settlement import pending_words
from occadj.cli.views.sources import source_name
from occadj.contracts.settlement import Shares
from occadj.jobs.activity import AccountTotal, Booking
from occadj.money import dollars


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
