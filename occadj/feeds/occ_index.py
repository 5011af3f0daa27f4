"""Read OCC's memo index: the CSV that the memo search on its site exports.

number,post date,ex/eff date, title
70001,Mar-10-2026,,Example Inc. - Cash In Lieu Settlement Adjusted Option Symbol: ABC1
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from occadj.errors import InputError, excerpt
from occadj.files.tables import Table
from occadj.patterns import Pattern

# The search cuts its export here, without a word.
MOST_ROWS = 2500

_SYMBOL_LABEL = Pattern(r"(?i) \b SYMBOLS? (?:\(S\))? \ ? : | \b (?:OPTION|FUTURES?)\ SYMBOLS? \ (?!CHANGE)")
_LABEL_WORDS = r"(?: NEW | ADJUSTED | OPTIONS? | FUTURES? | FLEX | ROOT )"
_NO_ROOTS = Pattern(rf"""(?i)
    \b (?: {_LABEL_WORDS} [\ /] ){{0,4}} SYMBOLS? \b | \b DATE \b | \d+/\d+(?:/\d+)? | \b N/A \b | \* [^*]* \*
    | \b (?: REMAINS? | BECOMES? | CHANGES?\ TO | AND | UPDATED? | TBD ) \b
""")
_ROOT = Pattern(r"(?<![\w.]) \d?[A-Z][A-Z\d]{0,6} (?![\w'])")


class IndexedMemo(NamedTuple):
    """One row of the index, with the option roots that its title names."""

    number: int
    title: str
    roots: tuple[str, ...]


def is_index(table: Table) -> bool:
    """Whether a table has the index's header in its first rows."""
    return any(_columns(cells) for _, cells in islice(table.rows(), 5))


def read_index(table: Table) -> Iterator[IndexedMemo | InputError]:
    """Yield each memo of the index, or an error for a row without a memo number."""
    columns = None
    for line, cells in table.rows():
        if (header := _columns(cells)) or columns is None:
            columns = header
            continue
        number, title = (cells[index] if index < len(cells) else "" for index in columns)
        number = number.lstrip("#")
        if number.isascii() and number.isdigit() and len(number) < 10:
            yield IndexedMemo(int(number), title, _roots_in(title))
        else:
            yield InputError(
                f"{table.name}, line {line}: {excerpt(number)} is no memo number. Export it again."
            )


def _columns(cells: list[str]) -> tuple[int, int] | None:
    names = [cell.lower() for cell in cells]
    return (names.index("number"), names.index("title")) if "number" in names and "title" in names else None


def _roots_in(title: str) -> tuple[str, ...]:
    """The roots after a title's first symbol label. Before it, a company's name may look like one."""
    label = _SYMBOL_LABEL.search(title)
    rest = _NO_ROOTS.sub(" ", title[label.end() :][:2000]) if label else ""
    return tuple(dict.fromkeys(found[0] for found in _ROOT.finditer(rest)))
