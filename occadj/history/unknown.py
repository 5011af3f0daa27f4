"""Why a root has no terms on a day, and the way out."""

from occadj.history.cautions import doubts_about, named
from occadj.history.history import History
from occadj.history.in_force import Question
from occadj.history.periods import Ending
from occadj.history.remarks import call_off_remarks
from occadj.symbols.roots import looks_adjusted, standard_contract, stem

_STANDARD = "An option that was never adjusted delivers 100 shares; `occadj positions` values those."


def why_unknown(history: History, question: Question) -> str:
    root, day = question.root, question.terms_day
    timeline = history.timeline(root)
    period = timeline.on(day)
    if period and not period.is_standard:
        return (
            f"The terms of {root} on {day} were not fixed until {period.source.label}. "
            "Leave out --as-of, or add the earlier memo."
        )
    if ending := timeline.last_ending(day):
        return _became(root, ending)
    if first := next((each for each in timeline.periods if each.first_day > day), None):
        memo = first.source.memo
        cited = "".join(
            f", such as #{number}, which it cites" for number in (memo.references[:1] if memo else ())
        )
        way_out = f"Add an earlier memo{cited}." if looks_adjusted(root) else _STANDARD
        sample = "the bundled sample of " * (first.source.kind == "sample")
        return (
            f"The terms of {root} on {day} are not known: the first known are from {first.first_day} "
            f"({sample}{first.source.label}). {way_out}"
        )
    if announced := history.announced(root):
        return f"The terms of {root} on {day} are not known: {announced[0].source.label} is later."
    for fate in (*timeline.withdrawn, *timeline.anticipated):
        for remark in call_off_remarks(fate, fate.entry.origin or root):
            return f"{root} has no terms. {remark.notice.message}"
    if flagged := [memo for memo in timeline.memos if memo.flagged]:
        fault = doubts_about(flagged[-1])[0].message
        return f"No terms are known for {root}. {fault} Give its whole text or PDF."
    notices = [f"{named(memo)} names it, but sets no terms." for memo in timeline.memos[-1:]]
    return " ".join([_ways_in(root), *notices, *[_STANDARD] * (not looks_adjusted(root))])


def _became(root: str, ending: Ending) -> str:
    standard = f"--deliverable '100 {standard_contract(root).ticker}'"
    relisted = f" {root} options listed since then are standard: give {standard}." * ending.relisted
    return (
        f"{root} became {ending.became} on {ending.day} ({ending.memo.label}).{relisted} "
        f"To carry an older symbol over, use `occadj adjust`, or `price --since DATE`; for the new terms, "
        f"ask for {ending.became}."
    )


def _ways_in(root: str) -> str:
    example = f"12 {standard_contract(stem(root)).ticker} + $8.18"
    return (
        f"No memo with terms for {root} is known. Give `price` or `settle` the deliverable that your broker "
        f"shows, as in --deliverable '{example}'; or `occadj add` OCC's Equity Special Settlements report, "
        "which lists every adjusted root; or find the memo at https://infomemo.theocc.com and pass it with "
        "--memo FILE."
    )
