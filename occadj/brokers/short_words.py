"""The words that mark a short (written) position, and where in an export each one counts.

The places differ because the risk does. Under a header that says Side, "w" can only mean written; in a column
of unknown meaning it could be anything.
"""

from enum import Flag, auto

from occadj.patterns import any_of


class Where(Flag):
    """A place in an export where a word can mark a short position."""

    # A whole cell of a column that gives the side, or may. Brokers' abbreviations are safe here.
    SIDE_COLUMN = auto()
    # A whole cell of any other column. Beside a long quantity it stops the file, so few abbreviations count.
    OTHER_COLUMN = auto()
    # After the number in a quantity cell: "3 S". Only "short" may also stand before it.
    QUANTITY = auto()
    # The first word of a description: "SOLD 3 XYZ ...".
    DESCRIPTION = auto()
    # A whole cell beside an exercise in an activity file. "Sell" there may be the trade in the shares.
    ACTIVITY = auto()
    # Before call or put in the column of the right: "Naked put". It is only skipped, to find the right.
    BEFORE_RIGHT = auto()
    # A heading, alone or with nouns after it: "Written", "Short option positions".
    HEADING = auto()
    # A heading only with a noun after it: "Covered calls". "Sold" alone may head closed positions.
    HEADING_PREFIX = auto()
    # The end of a heading: "Options (written)".
    HEADING_SUFFIX = auto()


_ANY_COLUMN = Where.SIDE_COLUMN | Where.OTHER_COLUMN
_SHORT_WORDS = {
    ("short",): ~Where.HEADING_PREFIX,
    ("s",): _ANY_COLUMN | Where.QUANTITY,
    ("written",): _ANY_COLUMN | Where.HEADING | Where.HEADING_SUFFIX,
    ("sold",): _ANY_COLUMN | Where.DESCRIPTION | Where.HEADING_PREFIX | Where.HEADING_SUFFIX,
    ("sell",): _ANY_COLUMN | Where.DESCRIPTION,
    ("sld", "sto", "sell to open", "writer"): _ANY_COLUMN,
    ("covered call", "naked call", "naked put", "cash secured put", "cash-secured put"): _ANY_COLUMN,
    ("sh", "sht", "ss", "w", "write", "sell open", "sell short", "sold short"): Where.SIDE_COLUMN,
    ("short sell", "short sale", "margin short", "cash secured call", "cash-secured call"): Where.SIDE_COLUMN,
    # A side column allows a noun after any of its words, and so reads "short call" too.
    ("short call", "short put", "csp"): Where.OTHER_COLUMN,
    ("naked", "cash secured", "cash-secured"): Where.HEADING_PREFIX | Where.BEFORE_RIGHT,
    ("covered",): Where.HEADING_PREFIX,
}


def short_words(where: Where) -> tuple[str, ...]:
    """The words, in lower case, that mark a short position in that place."""
    return tuple(word for words, places in _SHORT_WORDS.items() if where in places for word in words)


def short_pattern(where: Where) -> str:
    """The same words as one alternative of a verbose pattern."""
    return any_of(*short_words(where))
