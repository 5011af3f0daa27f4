"""The catalogue of warnings, and the one rule that turns them into `complete` and an exit status.

A rule anywhere in occadj calls a `Code` to make a `Finding`. It never decides the exit status: the
code's severity does. `docs/warnings.md` is generated from this table.
"""

import datetime
from collections.abc import Iterable
from enum import Enum
from functools import cache
from typing import TypedDict, TypeVar

from msgspec import Struct
from msgspec.structs import asdict, replace

from occadj import hints
from occadj.errors import OccadjError
from occadj.model import Memo, Notice
from occadj.words import sentence_case

AnyRecord = TypeVar("AnyRecord", bound=Struct)


class Severity(Enum):
    """Whether a finding makes its answer incomplete. The values are the manual's words for exit 3."""

    NOTE = "no"
    REVIEW = "yes"
    REVIEW_IF_DATED = "if a date was given"
    REVIEW_UNLESS_STANDARD = "unless the contract is standard"


class Finding(Struct, frozen=True):
    """Something that an answer must say. It holds from the day `since`, and no longer on the day `before`.

    `text` quotes the memo. `dated` (the user gave the date) and `standard` (the series may have been listed
    after the event) are the facts on which the two conditional severities turn.
    """

    code: "Code"
    message: str
    text: str | None = None
    since: datetime.date = datetime.date.min
    before: datetime.date = datetime.date.max
    dated: bool = False
    standard: bool = False

    @property
    def needs_review(self) -> bool:
        """Whether this finding makes an answer incomplete."""
        if self.code.severity is Severity.REVIEW_IF_DATED:
            return self.dated
        if self.code.severity is Severity.REVIEW_UNLESS_STANDARD:
            return not self.standard
        return self.code.severity is Severity.REVIEW

    def holds_on(self, day: datetime.date) -> bool:
        """Whether the finding applies to an answer for a day."""
        return self.since <= day and (day < self.before or self.before == datetime.date.max)

    def as_warning(self) -> Notice:
        """The finding as it is published in a record's `warnings`."""
        return Notice(self.code.name, self.message, self.text)


class Code(Struct, frozen=True, eq=False):
    """One row of the catalogue. Rows share a `name` where one released code has several causes.

    In `message`, `{Memo}` is the value `memo` with a capital, and `{hints.SINCE}` names an argument as the
    caller writes it. A row with a `field` is not listed in `warnings`: that field of the record shows it.
    One that is `of_the_run` belongs to no record, and goes to standard error or to `warnings.warn`.
    """

    name: str
    severity: Severity
    message: str
    meaning: str
    advice: str
    field: str | None = None
    of_the_run: bool = False

    def __call__(
        self,
        *,
        text: str | None = None,
        since: datetime.date = datetime.date.min,
        before: datetime.date = datetime.date.max,
        **values: object,
    ) -> Finding:
        """Make a finding, with `values` filled into the message."""
        capitalised = {name.capitalize(): sentence_case(str(value)) for name, value in values.items()}
        return Finding(self, self.message.format(hints=hints, **values, **capitalised), text, since, before)


def is_complete(findings: Iterable[Finding]) -> bool:
    """Whether an answer with these findings is complete. Each `complete` and exit 3 comes from here."""
    return not any(finding.needs_review for finding in findings)


def findings_of(memo: Memo) -> list[Finding]:
    """Why a memo is `partial` or `conflict`, in words that stand on their own. Empty for any other."""
    if not memo.flagged:
        return []
    failed = [CONFLICT(memo=memo.label, detail=check.detail) for check in memo.checks if not check.passed]
    unread = [
        PARTIAL(memo=memo.label, what=warning.message, text=warning.text)
        for warning in memo.warnings
        if warning.code == UNREAD.name
    ]
    if failed or unread:
        return failed + unread
    if memo.status == "partial":
        return [PARTIAL(memo=memo.label, what="Its status says so.")]
    return [CONFLICT(memo=memo.label, detail="its status says so")]


def exit_status(complete: bool, error: OccadjError | None) -> int:
    """A command's exit status: that of its last error, else 3 unless every answer was complete, else 0."""
    if error:
        return error.exit_status
    return 0 if complete else 3


def warnings_of(findings: Iterable[Finding]) -> tuple[Notice, ...]:
    """The `warnings` of a record with these findings, each once."""
    return tuple(dict.fromkeys(finding.as_warning() for finding in findings if finding.code.field is None))


class Verdict(TypedDict):
    """The two fields of a record that follow from its findings."""

    complete: bool
    warnings: tuple[Notice, ...]


def verdict(findings: Iterable[Finding]) -> Verdict:
    """The `complete` and `warnings` of a new record: `Price(..., **verdict(findings))`."""
    found = list(findings)
    return Verdict(complete=is_complete(found), warnings=warnings_of(found))


def with_findings(record: AnyRecord, findings: Iterable[Finding]) -> AnyRecord:
    """A record with more findings: they join its `warnings`, and may make it incomplete."""
    found = list(findings)
    if not found:
        return record
    fields = asdict(record)
    warnings = tuple(dict.fromkeys((*fields["warnings"], *warnings_of(found))))
    return replace(record, complete=fields["complete"] and is_complete(found), warnings=warnings)


@cache
def may_need_review(code: str) -> bool:
    """Whether any cause of a published code makes an answer incomplete."""
    return any(row.name == code and row.severity is not Severity.NOTE for row in catalogue().values())


def catalogue() -> dict[str, Code]:
    """Every row below, in order, by the name of its constant."""
    return {name: value for name, value in globals().items() if isinstance(value, Code)}


# Reading a memo. These are stored with it, so their messages name no argument.

UNREAD = Code(
    "unread",
    Severity.REVIEW,
    "{what}",
    meaning="Part of the memo was not read, or a sentence may change its terms. The memo is `partial`.",
    advice="Compare the quoted words with the terms. Correct the JSON of `parse`, and add that.",
)
ENDS_EARLY = Code(
    "ends_early",
    Severity.NOTE,
    "The text stops before the memo's disclaimer; later sections may be missing.",
    meaning="The text has no disclaimer, so it may have been cut.",
    advice="Use the whole PDF.",
)
ILLUSTRATION = Code(
    "illustration",
    Severity.NOTE,
    "One illustration of the multiplier is off.",
    meaning="An example beside the multiplier does not fit it, but another does.",
    advice="Nothing: it is probably a typing error in the memo.",
)
UNUSUAL = Code(
    "unusual",
    Severity.NOTE,
    "Adjustments usually keep the total strike amount; this one does not ({detail}).",
    meaning="The divisor and the multipliers change what an exercise costs in total.",
    advice="Check the three figures against the memo.",
)
TICKER_MADE_UP = Code(
    "ticker_made_up",
    Severity.NOTE,
    "The memo gives this security no ticker. It goes by {ticker} here: quote it so.",
    meaning="A delivered security has no ticker in the memo, so it was given one.",
    advice="Quote it under the ticker that the message names.",
)
NOTE_APPLIED = Code(
    "note_applied",
    Severity.NOTE,
    "A note beside the deliverable was applied to it.",
    meaning="A sentence adds cash or deducts a fee, and the deliverable includes that.",
    advice="Read the quoted sentence.",
)
SCAN = Code(
    "scan",
    Severity.NOTE,
    "{Memo} was read from a scan by OCR. OCC's own PDF is the safer source.",
    meaning="The memo was read from an image.",
    advice="Use OCC's PDF if you can.",
)

# The memo behind an answer.

PARTIAL = Code(
    "partial",
    Severity.REVIEW,
    "{Memo} was only partly read. {what}",
    meaning="The answer rests on a memo that was not fully read.",
    advice="See `parse --explain`. Give the whole memo, or add its corrected JSON.",
)
CONFLICT = Code(
    "conflict",
    Severity.REVIEW,
    "{Memo} contradicts itself: {detail}.",
    meaning="A figure of the memo does not fit its other figures.",
    advice="See `check`. Look for OCC's update, or add corrected JSON.",
)
USER_SUPPLIED = Code(
    "user_supplied",
    Severity.NOTE,
    "The terms of {memo} were supplied as JSON, not read from OCC's text.",
    meaning="The book holds your corrected copy of the memo.",
    advice="Nothing. `remove` the copy to go back to OCC's text.",
)
SAMPLE = Code(
    "sample",
    Severity.NOTE,
    "These terms are a bundled sample, dated {date}. OCC reuses roots: "
    "for today's terms, give the memo with {hints.MEMO} or {hints.ADD}.",
    meaning="The terms come from one of the bundled samples.",
    advice="For a real position, give the root's current memo.",
)
ACCELERATED = Code(
    "accelerated",
    Severity.NOTE,
    "Later expirations were accelerated to {date}.",
    meaning="Series that expired later now expire on that date.",
    advice="Exercise or close by then.",
)
ACCELERATION_UNKNOWN = Code(
    "acceleration_unknown",
    Severity.NOTE,
    "{Memo} accelerates expirations, but the new date was not found in it.",
    meaning="Expirations were accelerated to a date that was not read.",
    advice="Take the date from the memo.",
)
BROKER_TO_BROKER = Code(
    "broker_to_broker",
    Severity.NOTE,
    "{Source} says that {shares} settle broker to broker, outside NSCC.",
    meaning="Shares of an exercise move between the brokers. `through_nscc` leaves them out.",
    advice="Ask your broker how it delivers them.",
)

# Anticipated, cancelled and revised adjustments.

ANTICIPATED_TERMS = Code(
    "anticipated",
    Severity.REVIEW_IF_DATED,
    "The terms are anticipated: they may change, and may not be in effect yet.",
    meaning="The only terms of the root come from an anticipated memo.",
    advice="Add the final memo once it is out.",
)
ANTICIPATED_NOT_APPLIED = Code(
    "anticipated",
    Severity.NOTE,
    "{Memo} anticipates an adjustment of {root}; it is not applied.",
    meaning="An anticipated adjustment was left out when the position was adjusted.",
    advice="Add the final memo once it is out.",
)
LATER_ANTICIPATED = Code(
    "later_anticipated",
    Severity.NOTE,
    "{Memo} anticipates {what}; it is not applied.",
    meaning="A later memo anticipates other terms.",
    advice="Add the final memo once it is out.",
)
ANTICIPATED_DATE_PASSED = Code(
    "later_anticipated",
    Severity.REVIEW_IF_DATED,
    "{Memo} anticipates {what} from {date}; it is not applied without the final memo.",
    meaning="The anticipated date has come, and no final memo is loaded.",
    advice="Add the final memo, or the cancellation.",
)
CANCELLED = Code(
    "cancelled",
    Severity.NOTE,
    "{Memo} says that the adjustment of {root} in {earlier} is cancelled.",
    meaning="An announced adjustment was cancelled, and is not applied.",
    advice="Nothing.",
)
POSTPONED = Code(
    "postponed",
    Severity.NOTE,
    "{Memo} says that the adjustment of {root} in {earlier} is postponed.",
    meaning="An announced adjustment was postponed, and is not applied.",
    advice="Add the memo with the new date once it is out.",
)
CONSOLIDATED = Code(
    "consolidated",
    Severity.NOTE,
    "{Memo} moves {series} to {new_root}; it is not applied.",
    meaning="A position consolidation moves series to another root.",
    advice="Take the new symbol from your broker.",
)
SECOND_EVENT = Code(
    "second_event",
    Severity.REVIEW,
    "{Memo} {resemblance}, but takes effect on {date}, not {earlier_date}. "
    "It is taken as a second event; if it replaces {earlier}, leave that one out.",
    meaning="Two memos may be one event or two. Both are applied.",
    advice="If the later memo replaces the earlier, `remove` the earlier.",
)
LATER_MEMO_FLAGGED = Code(
    "stale",
    Severity.REVIEW,
    "{Memo} is later, but {fault}, so these terms of {root} may be stale. See {hints.SHOW}.",
    meaning="A later memo is `partial` or `conflict`, so the earlier terms are used.",
    advice="Give the whole of the later memo, or add its corrected JSON.",
)
OTHER_ROOT_CHOSEN = Code(
    "stale",
    Severity.REVIEW,
    "{Memo} is later, and turns {old_root} into {new_root} instead.",
    meaning="This root was announced, but a later memo chose another.",
    advice="Ask for the other root.",
)

# Missing memos.

EVENT_WITHOUT_MEMO = Code(
    "event_without_memo",
    Severity.REVIEW_UNLESS_STANDARD,
    "{Memo} shows {event} {tickers} on {date}. "
    "{root} delivers {ticker}, but its own memo for that is not loaded: add it.",
    meaning="Another root's memo shows an event on a security that this root delivers.",
    advice="Add this root's memo for the event.",
)
RESTATED_MEMO_MISSING = Code(
    "stale",
    Severity.REVIEW_UNLESS_STANDARD,
    "{Memo} says that {root} was adjusted on {date}; add the memo of that day.{citation}",
    meaning="A memo restates an adjustment that is not loaded, or gives a loaded one another date.",
    advice="Add the memo of that date.",
)
FINAL_MEMO_MISSING = Code(
    "stale",
    Severity.REVIEW_UNLESS_STANDARD,
    "{Anticipated} announced that {root} becomes {new_root}, and {memo} shows that it did by {date}. "
    "Add the final memo.",
    meaning="An anticipated or postponed adjustment took place, and its final memo is not loaded.",
    advice="Add the final memo.",
)
SYMBOL_CHANGE_MISSING = Code(
    "stale",
    Severity.REVIEW,
    "{Memo} determines the cash of {earlier} under the root {new_root}. "
    "The memo that turns {root} into it is missing.",
    meaning="The root's pending cash was determined under another root.",
    advice="Add the memo of the symbol change.",
)
POSTPONED_DATE_PASSED = Code(
    "stale",
    Severity.REVIEW_UNLESS_STANDARD,
    "{Memo} postpones an adjustment of {root} to {date}. Add that day's memo.",
    meaning="The date of a postponed adjustment has come, and its memo is not loaded.",
    advice="Add the memo of the new date.",
)
UPDATE_MISSING = Code(
    "stale",
    Severity.REVIEW_UNLESS_STANDARD,
    "{Memo} {action} the event of {date} for {other_root}. "
    "{Earlier} adjusts {root} for it, and no such update of that memo is loaded: add it.",
    meaning="The event was moved or cancelled for another root, but not for this one.",
    advice="Add this root's update or cancellation.",
)
MEMO_BETWEEN_MISSING = Code(
    "stale",
    Severity.REVIEW,
    "{Memo} starts from other terms for {root} than {earlier} gives. A memo between them is missing.",
    meaning="The root's next memo does not start from these terms.",
    advice="Add the memo between the two.",
)
RIGHTS_LAPSED = Code(
    "rights_lapsed",
    Severity.REVIEW_IF_DATED,
    "The rights in {memo} have probably expired, and left the deliverable of {root}. Look for a later memo.",
    meaning="Rights have been in the deliverable for longer than an offering runs.",
    advice="Add the memo that removes them.",
)
NO_MEMOS = Code(
    "no_memos",
    Severity.NOTE,
    "No memo about {root} was given or is in the book. If it was adjusted, add the memo with {hints.ADD}.",
    meaning="The position is unchanged only as far as the loaded memos show.",
    advice="Add the root's memos, if it has any.",
)
ROOT_WITHOUT_BOOK = Code(
    "no_book",
    Severity.REVIEW,
    "There is no book at {path}, so it is only a guess that no memo adjusts {root}. Check the path.",
    meaning="The book that was named does not exist, and the answer relies on its having no memo on "
    "the root.",
    advice="Check the path.",
)
NOT_APPLIED = Code(
    "not_applied",
    Severity.REVIEW,
    "{Memo} lacks a date, a root or a ratio, so the position cannot be adjusted past it.",
    meaning="A memo on the way does not say enough to adjust a position.",
    advice="Add the final memo, or corrected JSON.",
)

# Terms snapshots: OCC's report, a broker's deliverable, or terms entered by you.

_DISAGREEMENT = "{Snapshot} says that {root} delivers {theirs}, but {source} says {ours}."
SOURCES_DIFFER = Code(
    "sources_differ",
    Severity.REVIEW,
    f"{_DISAGREEMENT} One of them is wrong.",
    meaning="Two sources give different deliverables for the same date.",
    advice="Check both, and leave out the wrong one.",
)
SNAPSHOT_SUPERSEDES = Code(
    "memo_missing",
    Severity.NOTE,
    f"{_DISAGREEMENT} A memo is missing.",
    meaning="A later snapshot differs from the last memo, and is used.",
    advice="Add the memo that changed the terms.",
)
SNAPSHOT_CONTRADICTS = Code(
    "memo_missing",
    Severity.REVIEW,
    f"{_DISAGREEMENT} A memo is missing.",
    meaning="An export's own deliverable, or a broker's without a date, differs from the last memo.",
    advice="Add the memo that changed the terms.",
)
CHANGED_WITHOUT_MEMO = Code(
    "memo_missing",
    Severity.REVIEW,
    "{Snapshot} shows that {root} had changed by {date}. "
    "Only its memo can say what became of strikes and contracts: add it.",
    meaning="A position is adjusted across a change that only a snapshot shows.",
    advice="Add the memo that changed the terms.",
)
FRACTION_ASSUMED = Code(
    "fraction_assumed",
    Severity.REVIEW,
    "The ratio leaves a fraction of a share, which is valued as shares. OCC may pay it in cash or "
    "round it up: "
    "check the memo, or your broker's deliverable.",
    meaning="100 shares divided by the ratio of a reverse split is no whole number.",
    advice="Give the memo, or `--deliverable`.",
)
CHANGED_LATER = Code(
    "changed_later",
    Severity.NOTE,
    "By {date}, other terms are given by {snapshot}. They may have begun earlier.",
    meaning="A later snapshot differs, and the date of the change is not known.",
    advice="Add the memo that changed the terms.",
)
LISTED_IN_PART = Code(
    "incomplete",
    Severity.REVIEW,
    "{Snapshot} lists only part of what {root} delivers ({deliverable}). Add its memo.",
    meaning="The source lists fewer components than the deliverable has.",
    advice="Add the root's memo.",
)
MULTIPLIER_ASSUMED = Code(
    "multiplier_assumed",
    Severity.REVIEW,
    "No multiplier is given, and {multiplier} is assumed; but {reason}. "
    "{way_out} the terms with {hints.DELIVERABLE} and {hints.MULTIPLIER}.",
    meaning="No source gives the multiplier, and the terms suggest that it is not the assumed one.",
    advice="Add the root's earlier memo, or give the multiplier.",
)

# The symbol and its date.

UNKNOWN_TERMS = Code(
    "unknown_terms",
    Severity.REVIEW,
    "{reason}",
    meaning="No source gives the terms of a row or a date, so its figures are null.",
    advice="Add the root's memo or OCC's report.",
)
NO_TERMS_IN_EFFECT = Code(
    "no_terms_in_force",
    Severity.REVIEW,
    "{reason}",
    meaning="`show` knows of the root, but has no terms for the date.",
    advice="Add an earlier memo, or ask for a later date.",
)
ROOT_ENDED = Code(
    "no_terms_in_force",
    Severity.NOTE,
    "{reason}",
    meaning="`show` has no terms because the root became another.",
    advice="Ask for the new root.",
)
NOT_BEGUN = Code(
    "not_begun",
    Severity.NOTE,
    "These terms do not begin until {date}.",
    meaning="The terms take effect after today.",
    advice="Until then, the old terms apply.",
)
STEP_AHEAD = Code(
    "not_begun",
    Severity.NOTE,
    "The step of {date} lies ahead. For today's symbol, add {hints.AS_OF:{today}}.",
    meaning="`adjust` applied a memo that takes effect after today.",
    advice="Give `--as-of` to stop at today.",
)
QUOTES_BEFORE_TERMS = Code(
    "quotes_before_terms",
    Severity.NOTE,
    "The as-of date, {as_of}, is before these terms began on {date}.",
    meaning="The quotes are older than the terms.",
    advice="Use quotes from the effective date on.",
)
_RELISTED = (
    "{root} became {new_root} on {date} ({memo}). This is taken for a standard option, listed since then"
)
TAKEN_AS_RELISTED = Code(
    "root_changed",
    Severity.NOTE,
    _RELISTED + "; if it is older, add {hints.SINCE:DATE} to `price`, `positions` or `adjust`.",
    meaning="The root was adjusted and listed again. A symbol without a date is taken for the new series.",
    advice="If the position is older than the adjustment, give `--since`.",
)
TAKEN_AS_OLD_SYMBOL = Code(
    "root_changed",
    Severity.NOTE,
    "{root} became {new_root} on {date} ({memo}), and was not listed again. The answer is for {new_root}.",
    meaning="The symbol is from before a symbol change or a merger, and is adjusted through it.",
    advice="If it is older than other adjustments too, give `--since`.",
)
EXERCISED_SOON_AFTER_RELISTING = Code(
    "root_changed",
    Severity.NOTE,
    _RELISTED + "; an older one is exercised as {new_root}.",
    meaning="An exercise on a standard root falls within five days of its adjustment.",
    advice="If the position is older than the adjustment, use the new root.",
)
EXERCISED_ON_FIRST_DAY = Code(
    "root_changed",
    Severity.REVIEW,
    _RELISTED + "; an older one is exercised as {new_root}.",
    meaning="An exercise falls on the day on which the root was listed again: its root or date is suspect.",
    advice="Use the new root, or correct the date.",
)
NOT_LISTED_THEN = Code(
    "root_changed",
    Severity.REVIEW,
    "{root} became {new_root} on {date} ({memo}), so it was not listed on {named_on}. "
    "Give an earlier date with {hints.SINCE}.",
    meaning="The root no longer existed on the date of the symbol.",
    advice="Give the date on which the symbol was right.",
)
_REUSED = (
    "An option that expires on {expiration} was hardly listed when these terms began on {date}. "
    "{root} has probably been reused: look for a later memo."
)
ROOT_PERHAPS_REUSED = Code(
    "root_reused",
    Severity.NOTE,
    _REUSED,
    meaning="The option expires more than 39 months after the terms began.",
    advice="Look for a later memo on the root.",
)
ROOT_REUSED = Code(
    "root_reused",
    Severity.REVIEW,
    _REUSED,
    meaning="It expires more than 15 years after the terms began, or 39 months after they became cash.",
    advice="Add the later memo on the root.",
)
OLD_STRIKE = Code(
    "old_strike",
    Severity.REVIEW,
    "{Memo} lists {strike} only as an old strike: {old_root} {strike} became {root} {new_strike} on {date}. "
    "Give the new strike, or adjust the {old_root} option with {hints.SINCE:DATE}, the day on which you "
    "opened it.",
    meaning="The strike existed only before the last adjustment.",
    advice="Give `--since`, or the new strike.",
)
PREMIUM_AFTER_CHANGE = Code(
    "premium_after_change",
    Severity.NOTE,
    "{Memo} changed the strikes of {root} on {date}. If your symbol and premium are from before that, add "
    "{hints.SINCE:DATE}, the day on which you opened it.",
    meaning="A premium was given for a series that may be older than a split. It is taken to be later.",
    advice="Give `--since`.",
)
FAR_STRIKE = Code(
    "far_strike",
    Severity.REVIEW,
    "The strike {strike:,f} of {root} is hundreds of times the underlying price. "
    "Some brokers write strikes in thousandths: check it, and the quote.",
    meaning="A strike without a decimal point or a dollar sign is at least 200 times the underlying price.",
    advice="Write the strike with a decimal point, or as an OSI symbol.",
)
AM_SETTLED = Code(
    "am_settled",
    Severity.REVIEW,
    "{root} settles on the opening prices of its expiration date, not on the index's close. "
    "Its value is that of the exchange's settlement price.",
    meaning="An AM-settled index option is valued on its expiration date.",
    advice="Use the settlement price: for SPX, `--deliverable '100 SET' --quote SET=PRICE`.",
)
BINARY_OPTION = Code(
    "binary_option",
    Severity.REVIEW,
    "{root} is a binary option, which pays a fixed amount or nothing. It has no such intrinsic value.",
    meaning="The root is that of a binary option, and is valued as if it were not.",
    advice="Leave the row out.",
)
NAMED_LATER = Code(
    "named_later",
    Severity.REVIEW,
    "The symbol is as of {named_on}, but the as-of date is {as_of}, and {memo} adjusts {root} "
    "between the two, on {date}. Use quotes and {hints.AS_OF} from that day on.",
    meaning="The symbol is from after an adjustment, and the as-of date is before it.",
    advice="Use a later as-of date, or an older export.",
)
STRIKES_CHANGED = Code(
    "strikes_changed",
    Severity.REVIEW,
    "{Memo} changes the strikes of {root} on {date}, so one strike is not one contract on all these days. "
    "Add {hints.SINCE:DATE}, the day on which the symbol was right.",
    meaning="A price series crosses a change of strikes.",
    advice="Give `--since`.",
)
CANNOT_EXIST = Code(
    "cannot_exist",
    Severity.REVIEW,
    "{Memo} would turn one {option} into {contracts} at a strike of {strike}, which cannot exist. "
    "Check the symbol and {hints.SINCE}.",
    meaning="Adjusting the option gives part of a contract, or an impossible strike. `adjust SYMBOL` "
    "refuses it.",
    advice="Check the symbol and its date.",
)

# The rows of an export.

ROW_DISAGREES = Code(
    "row_disagrees",
    Severity.REVIEW,
    "{what} Check the row.",
    meaning="Cells of a row do not quite agree, or the row may count other rows again.",
    advice="Check the row in the file.",
)
STRIKE_PRESUMED = Code(
    "strike_presumed",
    Severity.REVIEW,
    "The strike of {strike} is read from a spelling that is not confirmed. Check it.",
    meaning="The broker's way of writing the strike has not been confirmed.",
    advice="Check the strike, or export OSI symbols.",
)
OTHER_CURRENCY = Code(
    "other_currency",
    Severity.REVIEW,
    "The row is in {currency}, so this may be no option that OCC clears.",
    meaning="The row's currency is not the US dollar.",
    advice="Leave the row out.",
)
ROOT_HIDDEN = Code(
    "root_hidden",
    Severity.REVIEW,
    "A row on {root} shows a sign of adjustment, but not its root, so it cannot be adjusted.",
    meaning="The row gives the underlying's ticker in place of the adjusted root.",
    advice="Export the option's own symbol.",
)
UNDATED_FILE = Code(
    "undated_file",
    Severity.REVIEW,
    "The file gives no date, so it may already reflect {memo}, which is in the book. Add {hints.SINCE:DATE}.",
    meaning="A memo of the book was applied to an export without a date.",
    advice="Give the file's date with `--since`.",
)
OPENED_BEFORE_CHANGE = Code(
    "opened_before_change",
    Severity.REVIEW,
    "A row on {root} was opened before {memo} made it {new_root} on {date}. "
    "Export its adjusted symbol, or add {hints.SINCE} with a date before that.",
    meaning="The position is older than its root's adjustment, but still has the old root.",
    advice="Correct the root, or give `--since`.",
)
MULTIPLIER_DIFFERS = Code(
    "multiplier_differs",
    Severity.REVIEW,
    "The file gives {root} a multiplier of {theirs:f}, but its terms have {ours}.",
    meaning="The export's multiplier is neither that of the terms nor their share count.",
    advice="Look for a later memo.",
)
DELIVERABLE_NOT_COMPARED = Code(
    "deliverable_not_compared",
    Severity.NOTE,
    "{reason}",
    meaning="The row's own deliverable was not understood, so the loaded terms were not checked against it.",
    advice="Compare the two by eye.",
)

# Option chains.

CHAIN_WITHOUT_ROOTS = Code(
    "chain_without_roots",
    Severity.NOTE,
    "{file} has neither option symbols nor roots, so each row is taken for the share's ordinary root.",
    meaning="The chain names only the share, so an adjusted series cannot be told from a standard one.",
    advice="Export the option's symbol or its root, if the vendor has it.",
    of_the_run=True,
)
CHAIN_MAY_MIX_ROOTS = Code(
    "chain_may_mix_roots",
    Severity.REVIEW,
    "The file names only {ticker}, and the row may be of the adjusted root {root}. Export its symbol.",
    meaning="The chain names only the share, which has an adjusted root on the row's date.",
    advice="Export the option's symbol or its root.",
)
UNDATED_QUOTE_ACROSS_EVENT = Code(
    "undated_quote_across_event",
    Severity.REVIEW,
    "{Memo} adjusts for {event} of {ticker} on {date}. The rows are from both sides of it, and one price "
    "without a date cannot serve for both. Give each day's close with {hints.QUOTE_FILE:FILE}.",
    meaning="One price of a share is used for a history that runs across a split or the like.",
    advice="Give a history of closes, or an Underlying Price column.",
)
CHAIN_DATE_GUESSED = Code(
    "chain_date_guessed",
    Severity.REVIEW,
    "The row has no quote date, and is taken as of {as_of}, after the option expired. "
    "Give {hints.AS_OF:DATE}, or name the column of dates Quote Date.",
    meaning="Nothing dates the chain, and an option that has expired shows that it is of an earlier day.",
    advice="Give `--as-of`, or name the column of dates Quote Date.",
)
CHAIN_GIVES_ROOT_PRICE = Code(
    "chain_gives_root_price",
    Severity.REVIEW,
    "The row's underlying price of {own} seems to be that of {root}, and not of a share. "
    "{ticker} is taken at {share}, as {source} has it. Check the column.",
    meaning="A row's underlying price is what its adjusted root is worth at another price of the share.",
    advice="Give the share's price in that column, or leave the column out and give quotes.",
)

# Quotes.

ZERO_QUOTE = Code(
    "zero_quote",
    Severity.REVIEW,
    "{file} prices {ticker} at 0, which may stand for no price. "
    "If it is worthless, give {hints.QUOTE:{ticker}=0}.",
    meaning="A quote file has a price of 0.",
    advice="Give the price with `--quote`, even if it is 0.",
)
SPLIT_ADJUSTED_QUOTE = Code(
    "split_adjusted_quote",
    Severity.REVIEW,
    "{Memo} adjusts for a split or spin-off of {ticker} on {date}, so its price of {quoted_on} in {file} "
    "is probably not the one traded. Give that with {hints.QUOTE}.",
    meaning="The vendor adjusts its prices for splits, and a memo shows one after the quote date.",
    advice="Give the price as traded.",
)
QUOTE_BEFORE_EVENT = Code(
    "quote_before_event",
    Severity.REVIEW,
    "{Memo} adjusts for {event} of {ticker} on {date}. The terms are from after it, and the price in {file} "
    "may be of {quoted_on}, before it. Use quotes from {date} on.",
    meaning="A price from before a split, a distribution or the like meets terms from after it.",
    advice="Use later quotes, or value the old contract as of the quotes' date.",
)
QUOTE_BEFORE_ENTERED_TERMS = Code(
    "quote_before_event",
    Severity.REVIEW,
    "The terms that you entered began on {date}, perhaps with a split of {ticker}. The price in {file} "
    "may be of {quoted_on}, before that. Use quotes from {date} on.",
    meaning="A price is older than the effective date of terms that you entered.",
    advice="Use later quotes.",
)
QUOTE_AFTER_EVENT = Code(
    "quote_after_event",
    Severity.REVIEW,
    "{Memo} adjusts for {event} of {ticker} on {date}. The terms are from before it, and the price in {file} "
    "is of {quoted_on}. Use quotes from before {date}.",
    meaning="A price from after a split or the like meets earlier terms, as those of an expired option.",
    advice="Use quotes of the expiration date, or of the as-of date.",
)
QUOTE_OF_ANOTHER_DAY = Code(
    "quote_of_another_day",
    Severity.REVIEW,
    "The price of {ticker} in {file} is of {quoted_on}, and not of {as_of}. "
    "Use quotes of that day, or give the price with {hints.QUOTE}.",
    meaning="A timestamp, a title or a footer dates the price, and not to the as-of date.",
    advice="Use quotes of the as-of date, or change that date.",
)
DAY_OLD_QUOTE = Code(
    "day_old_quote",
    Severity.NOTE,
    "A price of {quoted_on} in {file} is used for {as_of}.",
    meaning="The price is at most one trading day old, as in last night's export.",
    advice="Use newer quotes if the share has moved since.",
)
QUOTE_OUTSIDE_SESSION = Code(
    "quote_outside_session",
    Severity.REVIEW,
    "The price of {ticker} in {file} is a trade outside the regular session. "
    "Use the session's last price, or give one with {hints.QUOTE}.",
    meaning="The vendor's reply has only a trade from before the open or after the close.",
    advice="Ask the vendor for the daily bar, or for the regular session's price.",
)
QUOTE_PAGE_MISSING = Code(
    "quote_page_missing",
    Severity.REVIEW,
    "{file} is one page of several, by its {field}, so it may lack tickers or later days. "
    "Give each page with {hints.QUOTE_FILE}.",
    meaning="The vendor's reply points to a next page, and the last page was not given.",
    advice="Give all the pages.",
)
NO_SHARE_PRICES = Code(
    "no_share_prices",
    Severity.NOTE,
    "{file} has only {what}, and no price at which a share traded. Give that with {hints.QUOTE}.",
    meaning="The quote file has only premiums, or only bids and asks. Neither is used as a share price.",
    advice="Give the share prices, or a chain with a column of underlying prices.",
)
_AS_TRADED = "Formulas need prices as traded, so the result may be off."
ONLY_ADJUSTED_PRICES = Code(
    "adjusted_prices",
    Severity.NOTE,
    "{file} has only adjusted prices. " + _AS_TRADED,
    meaning="The quote file has an adjusted close, and no other price.",
    advice="Use prices as traded.",
)
PERHAPS_ADJUSTED_PRICES = Code(
    "adjusted_prices",
    Severity.NOTE,
    "{file} is a yfinance download without Adj Close, so its Close may be adjusted. " + _AS_TRADED,
    meaning="yfinance adjusts Close unless it is told not to.",
    advice="Download with `auto_adjust=False`.",
)
SPLIT_ADJUSTED = Code(
    "split_adjusted",
    Severity.NOTE,
    "{file} has the layout of a source whose Close is adjusted for later splits, as Yahoo's is. "
    "If a share has split since, give its price as traded.",
    meaning="The vendor rewrites old prices after a split.",
    advice="If a share has split since, give its price as traded.",
)
CLOSE_NOT_LAST = Code(
    "close_not_last",
    Severity.NOTE,
    "{file} has a Close beside a Last or a Price column. Close was used; it may be yesterday's.",
    meaning="The quote file has two price columns.",
    advice="Delete the column that you do not mean.",
)

# Cash and settlement.

CASH_IN_LIEU_PENDING = Code(
    "cash_in_lieu_pending",
    Severity.NOTE,
    "The cash in lieu of {quantity} {ticker} is not determined yet; until it is, it moves with the share.",
    meaning="A fraction of a share is valued at the share's quote.",
    advice="Add the cash-in-lieu memo once it is out.",
)
ESTIMATE = Code(
    "estimate",
    Severity.NOTE,
    "The cash in lieu of {ticker} is an estimate at your price of {price:f}; OCC has not determined it.",
    meaning="The cash in lieu was worked out from `--cil-price`.",
    advice="Add the cash-in-lieu memo once it is out.",
)
CASH_UNKNOWN = Code(
    "cash_unknown",
    Severity.NOTE,
    "The amount of the cash is not given yet.",
    meaning="The deliverable has cash of an unknown amount, so totals and prices that need it are null.",
    advice="Add the memo that determines it.",
)
CASH_APPROXIMATE = Code(
    "cash_approximate",
    Severity.NOTE,
    "The cash is given as approximate.",
    meaning="The memo calls the amount approximate.",
    advice="Add the memo that determines it.",
)
CASH_BEFORE_FEES = Code(
    "cash_before_fees",
    Severity.NOTE,
    "The cash is before fees or withholding, which the memo does not total.",
    meaning="Fees or tax will be deducted from the cash.",
    advice="Add the memo that gives the net amount.",
)
CASH_DETERMINED_LATER = Code(
    "cash_fixed_later",
    Severity.NOTE,
    "The cash was held until {source} determined it.",
    meaning="The cash of this exercise comes from a memo that followed another adjustment.",
    advice="Nothing: see `cash_held_until`.",
)
DELAYED = Code(
    "delayed",
    Severity.NOTE,
    "What is delayed does not settle on {date}: it waits for a later memo.",
    meaning="OCC delays part of the settlement.",
    advice="See `pending`, and add the later memo.",
)
SHARES_WERE_DELAYED = Code(
    "delayed",
    Severity.NOTE,
    "The shares were delayed until {source}, which does not say when they settle.",
    meaning="Delayed shares were released without a date, so `shares_settle_on` is null.",
    advice="Take the date from your broker.",
)
SETTLES_IN_CASH = Code(
    "cash_settled",
    Severity.REVIEW,
    "{root} {certainty} in cash, so that no shares move.",
    meaning="Shares are shown for an index option, or for a flex option whose prefix may mean cash "
    "settlement.",
    advice="Check the confirmation. For a flex option that delivers shares, give `--deliverable`.",
)
SATURDAY = Code(
    "saturday",
    Severity.NOTE,
    "A Saturday expiration was exercised on the Friday, {date}.",
    meaning="Before February 2015, a monthly symbol carried the Saturday after its last day.",
    advice="Nothing.",
)
EXCHANGE_CLOSURE = Code(
    "exchange_closure",
    Severity.REVIEW,
    "The exchange had a one-off closure on {date}. "
    "If clearing stayed open that day, settlement was a day sooner.",
    meaning="Whether clearing was open during a closure is not confirmed.",
    advice="Check the settlement date with your broker.",
)

# Model values.

MODEL_OF_EXPIRED = Code(
    "no_model_value",
    Severity.NOTE,
    "The option expired on {date}, so it has no model value.",
    meaning="The expiration, or the date to which it was accelerated, is before the as-of date.",
    advice="Give an earlier `--as-of`, with the quotes of that date.",
)
MODEL_NEEDS_EXPIRATION = Code(
    "no_model_value",
    Severity.REVIEW,
    "Model values need an expiration: give the option's whole symbol.",
    meaning="The option was named by its right and strike alone.",
    advice="Give a symbol with the expiration.",
)
BINARY_NOT_MODELLED = Code(
    "no_model_value",
    Severity.REVIEW,
    "{root} is a binary option, which the model does not value.",
    meaning="A binary option pays a fixed amount or nothing.",
    advice="Value it elsewhere.",
)
MODEL_FAILED = Code(
    "no_model_value",
    Severity.REVIEW,
    "QuantLib cannot value the option with these inputs.",
    meaning="The volatility, rate, yield or time to expiration is too extreme for the model.",
    advice="Check the inputs and the expiration.",
)
VOLATILITY_INDEX = Code(
    "volatility_index",
    Severity.REVIEW,
    "{root} options follow the future of their expiration, and the model values rest on the quote given.",
    meaning="A volatility index cannot be held, so its level does not give its forward price.",
    advice="Give the future's price as the quote, and a `--dividend-yield` equal to `--rate`.",
)
NO_OPTION_QUOTE = Code(
    "no_implied_vol",
    Severity.NOTE,
    "No volatility is implied: {reason}.",
    meaning="The option has no quote, or its quote is crossed.",
    advice="Check the bid and the ask. For Greeks, give `--vol`.",
)
QUOTE_TOO_LOW = Code(
    "no_implied_vol",
    Severity.NOTE,
    "No volatility fits {quote:f}: it has no time value over {least}, "
    "the intrinsic value allowing for interest and dividends.",
    meaning="The option's quote is at or below its no-arbitrage minimum.",
    advice="Check that the option and the shares were quoted at the same time. For Greeks, give `--vol`.",
)
QUOTE_TOO_HIGH = Code(
    "no_implied_vol",
    Severity.NOTE,
    "No volatility fits {quote:f}: it is more than the option is worth at any volatility.",
    meaning="The option's quote is at or above its no-arbitrage maximum.",
    advice="Give the price as it is quoted: 1.50, not $150.",
)
VOLATILITY_HAS_NO_EFFECT = Code(
    "no_implied_vol",
    Severity.NOTE,
    "No volatility is implied: the option's value does not depend on one, since {reason}.",
    meaning="The deliverable is cash, its cash covers the strike, or the option expires on the as-of date.",
    advice="Nothing.",
)

# Findings that another field of the record shows.

MISSING_QUOTE = Code(
    "missing_quote",
    Severity.REVIEW,
    "There is no quote for {ticker}.",
    meaning="A component has no quote, so the price is null.",
    advice="Give the quote.",
    field="missing",
)
NO_PRICE = Code(
    "no_price",
    Severity.REVIEW,
    "{root} cannot be priced from what is known of it.",
    meaning="The terms have no pricing formula, or its cash is not known.",
    advice="See the other warnings, and add the memo that they name.",
    field="price",
)
CASH_NOT_READ = Code(
    "cash_not_read",
    Severity.REVIEW,
    "The deliverable of {root} was not fully read.",
    meaning="The deliverable was not fully read, so its cash is not summed.",
    advice="Give the whole memo, or add its corrected JSON.",
    field="known_cash",
)
ASSUMED = Code(
    "assumed",
    Severity.NOTE,
    "No source gives the {what}; it is assumed.",
    meaning="No source gives the multiplier or the deliverable, so the usual one is assumed.",
    advice="Give `--multiplier`, or add the memo.",
    field="assumed",
)
TERMS_NEED_REVIEW = Code(
    "in_doubt",
    Severity.REVIEW,
    "{messages}",
    meaning="In `terms`, a period has warnings that need review. `doubt` holds their messages.",
    advice="Follow those messages. The row is good until the day before `doubt_from`.",
    field="doubt",
)
RESTATEMENT_DIFFERS = Code(
    "restatement_differs",
    Severity.REVIEW,
    "{Detail}.",
    meaning="In `show`, a memo restates the earlier deliverable differently from the earlier memo.",
    advice="Look for a memo between the two.",
    field="checks",
)
DELIVERABLES_DIFFER = Code(
    "deliverables_differ",
    Severity.REVIEW,
    "The memo and the file differ in {differences}.",
    meaning="In `reconcile`, the file's deliverable is not the memo's.",
    advice="Look for a later memo, or correct the file.",
    field="outcome",
)
MEMO_TO_DOWNLOAD = Code(
    "memo_to_download",
    Severity.REVIEW,
    "OCC's index lists memo #{number} on {root}, which is not loaded.",
    meaning="In `reconcile`, OCC's index lists a memo on a known root that is not loaded.",
    advice="Download it from `url`, and add it.",
    field="outcome",
)
SHARES_BEFORE_EVENT = Code(
    "shares_before_event",
    Severity.REVIEW,
    "The positions are of {date}, and an adjustment since has changed the shares of {ticker}. Export them "
    "again.",
    meaning="The shares in a file are from before an adjustment of its calls, so `held` is null.",
    advice="Export the positions again, or ask as of the file's date.",
)
SHARES_NOT_COUNTED = Code(
    "shares_not_counted",
    Severity.REVIEW,
    "The shares of {ticker} cannot be counted from {rows}. Keep one row, with a plain number.",
    meaning="A quantity of shares cannot be read, or rows may count the same shares, so `held` is null.",
    advice="Correct the rows.",
)
NO_SHARES_HELD = Code(
    "no_shares_held",
    Severity.NOTE,
    "No row of the account lists shares of {ticker}.",
    meaning="No row names the shares that short calls would deliver, so `held` is 0.",
    advice="If the export has only options, give that of the shares too.",
)
ROWS_NOT_PROCESSED = Code(
    "rows_not_processed",
    Severity.REVIEW,
    "{account} lacks {rows} that could not be processed.",
    meaning="An account's total lacks rows that gave an error. The error makes the exit status 1.",
    advice="Correct the rows that the errors name.",
    field="bad_rows",
)

# Findings about the whole run.

_NO_BOOK = "{path}: there is no book here. Check the path, or start one with {hints.ADD}."
NO_BOOK = Code(
    "no_book",
    Severity.NOTE,
    _NO_BOOK,
    meaning="The book that was named does not exist.",
    advice="Check the path.",
    of_the_run=True,
)
NO_BOOK_TO_READ = Code(
    "no_book",
    Severity.REVIEW,
    _NO_BOOK,
    meaning="The book that was named does not exist, and the command lists, rereads or compares its "
    "contents.",
    advice="Check the path.",
    of_the_run=True,
)
ENTERED_TERMS_REPLACED = Code(
    "terms_replaced",
    Severity.NOTE,
    "{root}: the deliverable that you had entered for {date} ({old}) was replaced by a file's ({new}).",
    meaning="A backup holds other terms than those that you entered for the same root and date.",
    advice="If the replaced terms were the right ones, enter them again with `add --root`.",
    of_the_run=True,
)
QUOTE_NOT_USED = Code(
    "quote_not_used",
    Severity.NOTE,
    "{argument} {tickers} matched no ticker that needs a price, and was not used.",
    meaning="A cash-in-lieu price matches no fraction, or a quote matches nothing while one is missing.",
    advice="Check the ticker's spelling.",
    of_the_run=True,
)
QUOTE_LOST_A_DIGIT = Code(
    "quote_lost_a_digit",
    Severity.NOTE,
    "The quote {price} may be what the shell left of a price such as $6{price}. Leave out the $, "
    "or write 0{price} if it is right.",
    meaning="A `--quote` begins with its decimal point.",
    advice="Leave out the dollar sign.",
    of_the_run=True,
)
NO_ROOTS = Code(
    "no_roots",
    Severity.NOTE,
    "No root is known, so no memo can be missing. Add memos, or give {hints.POSITIONS:FILE}.",
    meaning="`reconcile` has no roots to look for in OCC's index.",
    advice="Add memos, or give `--positions`.",
    of_the_run=True,
)
INDEX_CUT = Code(
    "index_cut",
    Severity.NOTE,
    "{file} has {rows:,} rows, where OCC's search cuts an export off. "
    "Older memos may be missing: export shorter spans.",
    meaning="OCC's index has as many rows as its search ever exports.",
    advice="Export shorter date ranges.",
    of_the_run=True,
)
