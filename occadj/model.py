"""What a memo says. These types are also the JSON that `parse` writes."""

import datetime
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, Literal

from msgspec import Struct, to_builtins

SCHEMA_VERSION = 1
MEMO_ADDRESS = "https://infomemo.theocc.com/infomemos?number={}"

Status = Literal["ok", "partial", "conflict", "no_terms"]
Product = Literal["option", "future"]
Event = Literal[
    "merger",
    "cash_settlement",
    "split",
    "reverse_split",
    "stock_dividend",
    "distribution",
    "cash_distribution",
    "rights",
    "symbol_change",
    "cash_in_lieu_settlement",
    "further_adjustment",
    "determination_of_deliverable",
    "liquidation",
    "bankruptcy",
    "tender_offer",
    "acceleration",
    "broker_to_broker",
    "position_consolidation",
    "other",
]


_MOST_FIELDS_IN_REPR = 9
# A larger record shows those of these fields that it has. The first row names it, and the second answers.
_HEADLINE_FIELDS = (
    *("number", "account", "symbol", "root", "contracts", "day", "effective", "first_day", "ticker"),
    *("price", "intrinsic", "model_price", "implied_vol", "net_cash", "quantity", "amount", "outcome"),
    *("status", "complete"),
)


class Record(Struct, frozen=True, forbid_unknown_fields=True):
    """A frozen record. A misspelt field in corrected JSON is an error, not a silent default."""

    def to_dict(self) -> dict[str, Any]:
        """The record as dicts and lists, shaped as its JSON. Amounts stay `Decimal`, and dates `date`."""
        fields: dict[str, Any] = _with_lists(to_builtins(self, builtin_types=(Decimal, datetime.date)))
        return fields

    def __repr__(self) -> str:
        """Every field of a small record. Of a large one, the main fields and the codes of its warnings."""
        names = self.__struct_fields__
        if len(names) <= _MOST_FIELDS_IN_REPR:
            return f"{type(self).__name__}({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"
        values = {name: getattr(self, name) for name in _HEADLINE_FIELDS if name in names}
        shown = [f"{name}={value}" for name, value in values.items() if value is not None]
        if warnings := getattr(self, "warnings", ()):
            shown.append(f"warnings={','.join(dict.fromkeys(each.code for each in warnings))}")
        return f"<{' '.join([type(self).__name__, *shown])}>"


def _with_lists(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_lists(item) for key, item in value.items()}
    return list(map(_with_lists, value)) if isinstance(value, tuple | list) else value


class Security(Record, frozen=True, kw_only=True, tag_field="kind", tag="security"):
    """Shares, units, rights or warrants that one contract delivers."""

    ticker: str | None
    quantity: Decimal
    cusip: str | None = None
    allocation: Decimal | None = None
    name: str | None = None
    security_type: str | None = None
    approximate: bool = False
    delayed: bool = False


class Extension(Record, frozen=True):
    """The memo's own working of a cash amount: dollars a share, times shares."""

    per_share: Decimal
    shares: Decimal


class Cash(Record, frozen=True, kw_only=True, tag_field="kind", tag="cash"):
    """Cash that one contract delivers. `fee` is still to be taken from `amount`."""

    amount: Decimal | None
    approximate: bool = False
    delayed: bool = False
    less_fees: bool = False
    fee: Decimal | None = None
    parts: tuple[Decimal, ...] = ()
    extension: Extension | None = None


class PendingFraction(Record, frozen=True, kw_only=True, tag_field="kind", tag="cash_in_lieu"):
    """A fraction of a share that will be paid in cash, at a price not yet determined."""

    ticker: str | None
    quantity: Decimal | None
    approximate: bool = False
    delayed: bool = True
    fee: Decimal | None = None


Component = Security | Cash | PendingFraction
Deliverable = tuple[Component, ...]


class CashInLieu(Record, frozen=True, kw_only=True):
    """A fraction whose cash this memo determines: quantity × price, less any fee, is the amount."""

    ticker: str | None
    quantity: Decimal
    price: Decimal
    amount: Decimal
    fee: Decimal | None = None


class Formula(Record, frozen=True, kw_only=True):
    """The underlying price: each coefficient times its ticker's price, plus the constant."""

    coefficients: dict[str, Decimal]
    constant: Decimal | None = Decimal(0)
    stated: bool = True


class Example(Record, frozen=True):
    """The memo's worked example of its formula."""

    quotes: dict[str, Decimal]
    price: Decimal


class StrikeChange(Record, frozen=True):
    """One row of a memo's table of old and new strikes."""

    old: Decimal
    new: Decimal


class Period(Record, frozen=True):
    """A range of dates, both included."""

    first: datetime.date
    last: datetime.date


class Recital(Record, frozen=True):
    """The earlier adjustment, as this memo restates it."""

    adjusted_on: datetime.date | None
    deliverable: Deliverable | None


class Terms(Record, frozen=True, kw_only=True):
    """The terms of one symbol from one day on. New strikes round to `strike_rounding`, else to cents."""

    symbol: str | None
    previous_symbol: str | None = None
    product: Product = "option"
    effective: datetime.date | None = None
    multiplier: Decimal | None
    strike_divisor: Decimal | None = Decimal(1)
    contract_multiplier: Decimal | None = Decimal(1)
    strike_reduction: Decimal | None = None
    strikes: tuple[StrikeChange, ...] = ()
    accelerated_to: datetime.date | None = None
    assumed: tuple[str, ...] = ()
    deliverable: Deliverable | None
    cash_in_lieu: tuple[CashInLieu, ...] = ()
    formula: Formula | None = None
    example: Example | None = None
    cash_owed_for: Period | None = None
    recital: Recital | None = None
    strike_rounding: Decimal | None = None
    shares_settle_on: datetime.date | None = None  # The day that the memo names for delayed shares.

    @property
    def earlier_adjustment(self) -> datetime.date | None:
        """The day of the latest adjustment that these terms look back on."""
        days = (self.recital and self.recital.adjusted_on, self.cash_owed_for and self.cash_owed_for.first)
        return max((day for day in days if isinstance(day, datetime.date)), default=None)


class SymbolChange(Record, frozen=True, kw_only=True):
    """A root that a memo names, with the root that it replaces. A null symbol is not yet chosen."""

    symbol: str | None
    previous_symbol: str | None = None
    product: Product = "option"
    effective: datetime.date | None = None


def roots_of(entries: Iterable[Terms | SymbolChange]) -> list[str]:
    """The new and old roots of terms or symbol changes, each once, in order."""
    return list(
        dict.fromkeys(root for each in entries for root in (each.symbol, each.previous_symbol) if root)
    )


class Check(Record, frozen=True, kw_only=True):
    """One figure as the memo prints it, beside the same figure worked out from the rest."""

    name: str
    passed: bool
    detail: str = ""
    printed: str | None = None
    recomputed: str | None = None


class Notice(Record, frozen=True):
    """A warning as it is published: a stable `code`, a sentence, and the memo's words if they caused it."""

    # Make one from the catalogue in `occadj.findings`, never by hand.

    code: str
    message: str
    text: str | None = None


UNREAD = "unread"
ENDS_EARLY = "ends_early"


class Evidence(Record, frozen=True, kw_only=True):
    """Where a value came from. In a PDF, `line` counts from the top of `page`."""

    field: str
    value: str
    text: str
    line: int
    page: int | None = None


# The `field` of a figure in the prose that went into no value and no check.
UNUSED = "unused"
# The `field` of a sentence that screening flagged. The `value` is the name of the rule.
FLAGGED = "flagged"


class CallOff(Record, frozen=True):
    """A cancellation or a postponement of the adjustment that a memo names. `until` is the new date."""

    kind: Literal["cancelled", "postponed"]
    until: datetime.date | None = None


class Memo(Record, frozen=True, kw_only=True):
    """One OCC Information Memo, as read."""

    schema: int = SCHEMA_VERSION
    source: str = ""
    number: int | None = None
    date: datetime.date | None = None
    subject: str | None = None
    events: tuple[Event, ...] = ()
    anticipated: bool = False
    update: bool = False
    references: tuple[int, ...] = ()
    status: Status
    symbols: tuple[SymbolChange, ...] = ()
    terms: tuple[Terms, ...]
    checks: tuple[Check, ...] = ()
    warnings: tuple[Notice, ...] = ()
    evidence: tuple[Evidence, ...] = ()
    called_off: CallOff | None = None

    @property
    def flagged(self) -> bool:
        """Whether the memo needs review: it was not fully read, or contradicts itself."""
        return self.status in ("partial", "conflict")

    @property
    def fixes_earlier_terms(self) -> bool:
        """Whether the memo determines what an adjustment left open, and is no adjustment itself."""
        says_so = "cash_in_lieu_settlement" in self.events or "determination_of_deliverable" in self.events
        return says_so or any(each.cash_owed_for and not each.effective for each in self.terms)

    @property
    def named_symbols(self) -> list[Terms | SymbolChange]:
        """The memo's roots with their dates: those of its terms, then those of its subject."""
        return [*self.terms, *self.symbols]

    @property
    def roots(self) -> list[str]:
        """Every root that the memo names, old and new."""
        return roots_of(self.named_symbols)

    def entries_about(self, root: str) -> list[Terms | SymbolChange]:
        """Those of `named_symbols` that have a root as their old one or their new."""
        return [each for each in self.named_symbols if root in (each.symbol, each.previous_symbol)]

    @property
    def label(self) -> str:
        """The memo's name in a sentence."""
        name = f"memo #{self.number}" if self.number else "the unnumbered memo"
        return f"{name} of {self.date}" if self.date else name
