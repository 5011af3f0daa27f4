"""The title of each kind of event, and the sentence that tells it."""

from tests.simulator.figures import dollars, printed

_CONVERTED = "each {old} share {is_} converted into the right to receive"
_MERGER = "The merger of {company} {with_whom} {has_closed}, and " + _CONVERTED
_DIVIDEND = "Cash Distribution", "{company} declared a Special Cash Dividend of {cash} per share."
_SPLIT = (
    "{above} For {below} Stock Split",
    "The board of {company} approved a {above} for {below} stock split.",
)
_WORDS = {
    "whole split": _SPLIT,
    "odd split": _SPLIT,
    "reverse split": ("Reverse Split", "{company} is carrying out a 1-for-{below} reverse stock split."),
    "stock merger": ("Contract Adjustment", _MERGER + " {ratio} {new} Common Shares."),
    "mixed merger": ("Contract Adjustment", _MERGER + " {ratio} {new} Common Shares plus {cash} Cash."),
    "cash merger": ("Cash Settlement", _MERGER + " {cash} in cash."),
    "spin-off": (
        "Distribution",
        "{company} will spin off {other}, in a distribution of {ratio} {new} shares for each {old} share.",
    ),
    "strike reduction": _DIVIDEND,
    "cash dividend": _DIVIDEND,
    "rename": ("Name/Symbol Change", "{company} takes a new name and trading symbol: {other}."),
    "worthless": (
        "Bankruptcy",
        "The bankruptcy plan of {company} took effect, and all {old} shares were cancelled without payment.",
    ),
}


def title_and_sentence(event, anticipated, delayed=False):
    other, ratio = [(event.company, 1), *event.shares.items()][-1]
    title, sentence = _WORDS[event.kind]
    if anticipated:
        title = "Anticipated " + title.removeprefix("Contract ")
    words = {
        "company": event.company,
        "old": event.company.ticker,
        "other": other,
        "new": other.ticker,
        "ratio": "a number of" if delayed else printed(ratio),
        "above": ratio.numerator,
        "below": ratio.denominator,
        "cash": dollars(event.cash),
        "with_whom": f"into {other}" if event.shares else "with a private buyer",
        "has_closed": "awaits a vote" if anticipated else "is complete",
        "is_": "will on approval be" if anticipated else "was",
    }
    return title.format(**words), sentence.format(**words)
