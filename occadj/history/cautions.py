"""What an answer must say about one memo."""

from occadj.contracts.basis import sentence_case
from occadj.model import UNREAD, Memo, Notice

USER_SUPPLIED = "user_supplied"
STALE = "stale"
_PASSED_ON = ("unusual", "scan", "ticker_made_up", "note_applied", USER_SUPPLIED)


def named(memo: Memo) -> str:
    """The memo's name at the start of a sentence."""
    return sentence_case(memo.label)


def doubts_about(memo: Memo) -> list[Notice]:
    """Why a memo is `partial` or `conflict`, in words that stand on their own."""
    failed = [
        Notice("conflict", f"{named(memo)} contradicts itself: {check.detail}.")
        for check in memo.checks
        if not check.passed
    ]
    unread = [
        Notice("partial", f"{named(memo)} was only partly read. {warning.message}", warning.text)
        for warning in memo.warnings
        if warning.code == UNREAD
    ]
    if memo.flagged and not failed and not unread:
        return [Notice(memo.status, f"{named(memo)} is marked {memo.status}.")]
    return failed + unread


def cautions_about(memo: Memo) -> list[Notice]:
    """All that an answer must say about the memo that it rests on."""
    notices = doubts_about(memo) + [each for each in memo.warnings if each.code in _PASSED_ON]
    if "acceleration" in memo.events and not any(terms.accelerated_to for terms in memo.terms):
        message = f"{named(memo)} accelerates expirations, but the new day was not found in it."
        notices.append(Notice("acceleration_unknown", message))
    return notices


def unread_later(memo: Memo, root: str) -> Notice:
    fault = "was only partly read (partial)" if memo.status == "partial" else "contradicts itself (conflict)"
    return Notice(
        STALE, f"{named(memo)} is later, but {fault}, so these terms may be stale. See `occadj show {root}`."
    )
