"""Apply the rules to each clause that is not harmless, and list the figures that nothing used."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice

from msgspec import Struct
from msgspec.structs import replace

from occadj.memo.claims import FindingAt, Reading, ValueRead, WorkedExample, unread
from occadj.memo.screening import rules
from occadj.memo.screening.amounts import MemoFacts
from occadj.memo.screening.harmless import is_harmless
from occadj.memo.screening.tags import CORRECTIONS, DEDUCTIONS, Cancellation, Clause, Tag, Tags
from occadj.model import UNUSED

_MOST_FINDINGS = 10
_MOST_CLAUSES = 2000

_CHANGED = "A sentence changes the terms, and was not applied."
_CORRECTED = "A sentence corrects the terms, and was not applied."
_TAKEN_BACK = "A sentence may take back the adjustment of a memo that this one cites."
_STOPPED = "A sentence delays or cancels something that the terms depend on."


class _Rule(Struct, frozen=True):
    """A test of the clauses that have one of `cues`, and its warning. Few rules hold under an "if"."""

    cues: tuple[Tag, ...]
    is_broken: Callable[[Clause, MemoFacts], bool]
    message: str
    holds_if_conditional: bool = False


_RULES = (
    _Rule(
        (Tag.RECEIVE, Tag.CONTAIN, Tag.HAND_OUT),
        rules.has_a_stray_asset,
        "A sentence names consideration that the deliverable neither holds nor excludes.",
        holds_if_conditional=True,
    ),
    _Rule(
        (Tag.AMOUNT,),
        rules.has_a_stray_amount,
        "A sentence gives an amount that the terms do not show.",
        holds_if_conditional=True,
    ),
    _Rule((Tag.DELAY, Tag.CANCEL, Tag.NOT), rules.delays_or_cancels, _STOPPED),
    _Rule((Tag.REJECT, Tag.NOT), rules.denies_the_event, _STOPPED),
    _Rule((Tag.NOT,), rules.denies_the_adjustment, _STOPPED),
    _Rule((Tag.WRONG,), rules.calls_the_terms_wrong, _CORRECTED, holds_if_conditional=True),
    _Rule(CORRECTIONS, rules.corrects, _CORRECTED),
    _Rule(
        (Tag.UNSURE,),
        rules.calls_the_terms_uncertain,
        "A sentence says that the terms are uncertain.",
        holds_if_conditional=True,
    ),
    _Rule((Tag.SYMBOL,), rules.names_another_root, "A sentence names a symbol that has no terms."),
    _Rule((Tag.MORE,), rules.adds, "A sentence adds to the deliverable, and was not applied."),
    _Rule(
        DEDUCTIONS, rules.deducts, "A sentence deducts something from the deliverable, and was not applied."
    ),
    _Rule((Tag.REMOVE, Tag.NOT), rules.removes, "A sentence leaves out what the deliverable holds."),
    _Rule((Tag.RESIZE, Tag.CHANGE, Tag.ADJUST), rules.resizes, _CHANGED),
    _Rule((Tag.RESIZE,), rules.resizes_the_consideration, _CHANGED),
    _Rule((Tag.FRACTION,), rules.waives_the_fraction, "A sentence says that a fraction brings no cash."),
    _Rule((Tag.RENAMING,), rules.renames_a_share, "A sentence gives a ticker that the terms do not."),
    _Rule((Tag.STRIKES,), rules.contradicts_the_strikes, _CHANGED),
    _Rule((Tag.FOREIGN,), rules.pays_in_another_currency, "A sentence speaks of another currency."),
    _Rule(
        (Tag.EFFECTIVE, Tag.HAPPEN, Tag.ADJUST, Tag.CHANGE, *CORRECTIONS),
        rules.moves_the_date,
        "A sentence gives a date that differs from that of the terms.",
    ),
)


def screen_sentences(reading: Reading) -> Iterator[FindingAt]:
    """Flag each sentence that may change the terms and was not applied.

    An unread deliverable is flagged already, and leaves nothing to compare with.
    """
    if any(each.deliverable is None for each in reading.terms):
        return
    clauses = [
        clause for clause in reading.claims(Clause) if _rules_for(clause.tags) and not is_harmless(clause)
    ]
    if len(clauses) > _MOST_CLAUSES:
        yield unread(f"The memo is past the limit of {_MOST_CLAUSES} sentences that may bear on its terms.")
    elif clauses:
        findings = (
            _broken_rules(reading, clauses) if reading.terms else _changes_in_a_notice(reading, clauses)
        )
        yield from islice({each.span: each for each in findings}.values(), _MOST_FINDINGS)


def unused_figures(reading: Reading) -> Iterator[ValueRead]:
    """The amounts in the prose that are neither in the terms nor part of a check."""
    facts = MemoFacts(reading)
    read = [value.span for value in reading.claims(ValueRead) if value.field != "called_off"]
    quotes = {quote for example in reading.claims(WorkedExample) for quote in example.quotes.values()}
    for clause in reading.claims(Clause)[:_MOST_CLAUSES]:
        for amount in clause.amounts:
            is_read = amount.value in quotes or any(start <= amount.span[0] < end for start, end in read)
            is_checked = amount.unit == "ratio" and rules.is_checked_as_a_split(amount, facts)
            is_shown = amount.could_be_a_term and facts.shows(amount, clause)
            if not (is_read or is_checked or is_shown):
                yield ValueRead(UNUSED, amount.words, clause.span)


@lru_cache(maxsize=1024)
def _rules_for(tags: Tags) -> list[_Rule]:
    is_conditional = Tag.IF in tags
    return [
        rule
        for rule in _RULES
        if not tags.isdisjoint(rule.cues) and (rule.holds_if_conditional or not is_conditional)
    ]


def _broken_rules(reading: Reading, clauses: list[Clause]) -> Iterator[FindingAt]:
    """Flag each clause for the first rule that it breaks."""
    facts = MemoFacts(reading)
    for clause in clauses:
        for rule in _rules_for(clause.tags):
            if rule.is_broken(clause, facts):
                yield _flag(rule.is_broken.__name__, rule.message, clause)
                break


def _changes_in_a_notice(reading: Reading, clauses: list[Clause]) -> Iterator[FindingAt]:
    """Flag the clauses that change terms in a notice, which sets none. It may restate them."""
    if not reading.announced or reading.claims(Cancellation):
        return
    cites_a_memo = any(clause.says(Tag.CITATION) for clause in reading.claims(Clause))
    for clause in clauses:
        if cites_a_memo and rules.withholds_the_adjustment(clause):
            yield _flag(rules.withholds_the_adjustment.__name__, _TAKEN_BACK, clause)
        if rules.changes_terms_in_a_notice(clause):
            yield _flag(rules.changes_terms_in_a_notice.__name__, _CHANGED, clause)


def _flag(rule: str, message: str, clause: Clause) -> FindingAt:
    """Flag a clause's sentence. A rule goes by the name of its function, in plain words."""
    return replace(unread(message, clause.span), rule=rule.replace("_", " "))
