"""Compare the records of an answer with the truth."""

from dataclasses import dataclass
from fractions import Fraction

from tests.simulator.questions import Question, Truth

_WORDS = ("root", "symbol", "settles_on", "shares_settle_on")


@dataclass(frozen=True)
class Mark:
    """`given` is None where the question was refused."""

    question: Question
    truth: Truth
    given: dict | None
    complete: bool
    warnings: list

    @property
    def right(self):
        return self.given == self.truth.figures

    @property
    def wrong(self):
        """Cash that is said to be still open is no figure, and neither are terms that `show` leaves out."""
        return self.given not in (None, self.truth.figures, self.truth.figures | {"net_cash": None})

    @property
    def misleads(self):
        return self.complete and self.wrong


def marks(question, records):
    key = "root" if question.command == "terms" else "account"
    for name, truth in question.truths.items():
        rows = [each for each in records if each.get(key) == name]
        given = _figures(question.command, rows, truth.figures) if rows else None
        warnings = [warning["message"] for each in rows for warning in each.get("warnings", ())]
        yield Mark(question, truth, given, bool(rows) and all(map(_is_complete, rows)), warnings)


def _is_complete(record):
    return record["complete"] if "complete" in record else record["doubt"] is None


def _figures(command, rows, names):
    if command == "terms":
        return _terms(rows, rows[0]["multiplier"])
    (record,) = rows
    if command == "show":
        terms = record["terms"]
        return terms and _terms(terms["deliverable"] or (), terms["multiplier"])
    return {name: _exact(name, record[name]) for name in names}


def _exact(name, value):
    if value is None or name in _WORDS:
        return value.replace(" ", "") if value else None
    return _quantities(value) if name == "shares" else Fraction(value)


def _quantities(parts):
    return {part["ticker"]: _exact("quantity", part["quantity"]) for part in parts}


def _terms(parts, multiplier):
    return {
        "multiplier": _exact("multiplier", multiplier),
        "shares": _quantities(part for part in parts if part["kind"] == "security"),
        "fractions": _quantities(part for part in parts if part["kind"] == "cash_in_lieu"),
        "cash": sum(Fraction(part["amount"]) for part in parts if part["kind"] == "cash"),
    }
