"""Put a question to occadj, from Python or at the command line. Both give records as JSON has them."""

from pathlib import Path

import msgspec

import occadj
from occadj.errors import OccadjError
from tests.simulator.writing import memo_text

_FILE = "rows.csv"
_WORDS = {
    "adjust_positions": ("adjust", "--positions"),
    "settle_activity": ("settle", "--activity"),
}


def parsed(notice):
    (memo,) = occadj.parse_text(memo_text(notice), source=f"{notice.number}.txt")
    return memo


def saved(notices):
    for notice in notices:
        Path(f"{notice.number}.txt").write_text(memo_text(notice))
    return [f"{notice.number}.txt" for notice in notices]


def from_python(**source):
    """`source` is `memos` or `book`. What is refused has no record."""

    def ask(question):
        options = question.options | source
        if isinstance(question.subject, list):
            options["on_error"] = lambda error: None
        try:
            answer = getattr(occadj, question.command)(*_subject(question), **options)
        except OccadjError:
            return []
        answer = answer[0] if question.command == "settle_activity" else answer
        return msgspec.json.decode(msgspec.json.encode(answer if isinstance(answer, list) else [answer]))

    return ask


def arguments(question):
    words = [*_WORDS.get(question.command, [question.command]), *_subject(question)]
    for name, value in question.options.items():
        if name == "quotes":
            words += [f"--quote={ticker}={quote}" for ticker, quote in value.items()]
        else:
            words.append(f"--{value}" if name == "side" else f"--{name.replace('_', '-')}={value}")
    return words


def as_typed(question):
    """Short of its many quotes."""
    return " ".join(word for word in arguments(question) if not word.startswith("--quote"))


def _subject(question):
    if isinstance(question.subject, list):
        Path(_FILE).write_text("\n".join(question.subject) + "\n")
        return [_FILE]
    return [question.subject] if question.subject else []
