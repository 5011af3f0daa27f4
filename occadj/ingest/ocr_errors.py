"""Correct the OCR errors that have only one possible meaning. No correction makes or changes an amount."""

from occadj.patterns import Match, Pattern
from occadj.symbols.roots import root_ticker

_LOOK_ALIKES = str.maketrans("OQDILJTSBZGCUFY", "000111158266VPV")
_WORD = Pattern(r"\b[A-Z\d]{2,9}\b")
# What a 1 is taken for.
_STROKE = r"[Il!|\]{\u2018]"
_CORRECTIONS = (
    # No date is spelt with these alone.
    (Pattern(r"(?m)(?<=Date:\ ) [?27]{2,4} \ ?$"), "???"),
    (Pattern(r"(?<=[A-Z]) l (?=[A-Z]{1,4}\d?\b) | (?<![A-Za-z\d]) [l|] (?=[A-Z]{2,4}\d?\b)"), "I"),
    (Pattern(r"(?<!\S) \{ (?=[^{}\n]{1,80}\))"), "("),
    # The slash between two events in a subject.
    (Pattern(r"(Adjustment|Split|Distribution|Settlement|Change) l? (?=[A-Z][a-z]{3})"), r"\1/"),
    (Pattern(r"\bS[uw]ike\b"), "Strike"),
    (Pattern(r"(?m) (Multiplier|Divisor) [.;,] (?=\ \S{1,8}$)"), r"\1:"),
    # The one digit that is a single stroke.
    (Pattern(rf"(?m) ((?i:Multiplier:|Divisor:)) \ {_STROKE} (?=$|\ [A-Z])"), r"\1 1"),
    (Pattern(r"(?m) ^(\#\d{4}) \ (\d) $"), r"\1\2"),
    (Pattern(r"(?m) ((?i:Symbol:|changes\ to)\ \d?[A-Z]{1,6}) \ (\d) $"), r"\1\2"),
    (Pattern(r"(?<=\ ) (?:--|~|—-|-—) (?=\ )"), "-"),
    (Pattern(r"(?<=\d) \ ? [x×X] (?=\$)"), " x "),
    (Pattern(r"(?m) ^[|_]\ | \ [|_]$ | (?<=:)\ [=_](?=\ )"), ""),
)
_ONE_APART = r"\ 1 (?! [)\d/-] | [.,]\d | \ [Ff][Oo][Rr] )"
_ROOT = Pattern(rf"""
    (?<![A-Za-z\d\[]) (?P<flex>\d?) (?P<stem>[A-Z]{{1,6}}?)
    (?P<one> {_STROKE}1? | 1{_STROKE} | {_ONE_APART} ) (?P<future>[A-Z]?)
    (?! [A-Za-z\d] | {_STROKE} | {_ONE_APART} )
""")
_BEFORE_A_ONE = Pattern(rf"\b (?P<name>\d?[A-Z]{{1,6}}) {_ONE_APART} (?![A-Za-z])")
_LETTER_FOR_DIGIT = Pattern(r"\d? [A-Z]{1,6} (?:[ILTZSG] | I[A-Z])")
_CUSIP = Pattern(r"(?<=:\ ) (?:[A-Z\dl]\ ?){8} [\dOIl] (?![A-Za-z\d]|\.\d)")
# CUSIPs have no I and no O, just so that these cannot be confused.
_NEVER_IN_A_CUSIP = str.maketrans("OIl", "011", " ")


def correct_errors(text: str, other_pass: str) -> str:
    """Correct labels, punctuation, roots and CUSIPs in one OCR pass. The other pass confirms roots."""
    for pattern, replacement in _CORRECTIONS:
        text = pattern.sub(replacement, text)
    both = f"{text}\n{other_pass}"
    known = {word[0] for word in _WORD.finditer(both)}

    def root(found: Match) -> str:
        """Restore a root's 1 if it is read so elsewhere or follows a ticker, and is no ticker's own I."""
        letters = found["stem"]
        word = f"{found['flex']}{letters}1{found['future']}"
        is_a_ticker = "I" in found["one"].replace("l", "I") and f"({letters}I" in both
        # A short ticker and an I may be a plain word, and a 1 that stands apart may be a quantity.
        follows_ticker = len(letters) > 2 and f"({letters})" in both and " " not in found["one"]
        return word if (word in known or follows_ticker) and not is_a_ticker else found[0]

    return _CUSIP.sub(_cusip, _ROOT.sub(root, text))


def may_hide_a_digit(root: str, text: str) -> bool:
    """Whether a root's digit may have come loose, or have been read as a letter that no ticker has."""
    if any(found["name"] == root for found in _BEFORE_A_ONE.finditer(text)):
        return True
    if root.startswith(("I", "L")) and f"({root_ticker(root[1:])})" in text:
        return f"({root_ticker(root)})" not in text
    return bool(_LETTER_FOR_DIGIT.fullmatch(root)) and f"({root_ticker(root)})" not in text


def look_alike(one: str, other: str) -> bool:
    """Whether OCR could take one name for the other."""
    return len(one) > 1 and one.translate(_LOOK_ALIKES) == other.translate(_LOOK_ALIKES)


def _cusip(found: Match) -> str:
    from stdnum.cusip import is_valid

    cusip = found[0].translate(_NEVER_IN_A_CUSIP)
    return cusip if sum(map(str.isdigit, found[0])) > 4 and is_valid(cusip) else found[0]
