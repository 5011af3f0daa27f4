"""Take commands as people first type them.

What has one meaning is accepted; for the rest, show the command.
"""

import os
import shlex
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from occadj.engine.arguments import names_a_contract
from occadj.errors import UsageError, excerpt
from occadj.patterns import Pattern
from occadj.symbols.options import parse_option

_FORMAT_FLAGS = {"--json": "json", "--csv": "csv"}
# Words that people try, and the command or flag that they mean. None is accepted, so that none is promised.
# A key with a command holds only for that one.
_COMMANDS_MEANT = {
    **dict.fromkeys(("value", "quote", "intrinsic", "pnl", "breakeven"), "price"),
    **dict.fromkeys(("exercise", "assign", "assignment"), "settle"),
    **dict.fromkeys(("deliverable", "info", "lookup"), "show"),
    "read": "parse",
    "import": "add",
    "portfolio": "positions",
    "coverage": "positions --coverage",
}
_FLAGS_MEANT = {
    **dict.fromkeys(("--price", "--spot", "--stock", "--stock-price", "--underlying"), "--quote"),
    **dict.fromkeys(("--paid", "--cost", "--credit"), "--premium"),
    **dict.fromkeys(("--qty", "--quantity", "-n"), "--contracts"),
    **dict.fromkeys(("--pdf", "--memos"), "--memo"),
    "--exercise": "--exercised",
    "--assign": "--assigned",
    "--covered": "--coverage",
    "price --date": "--as-of",
    "positions --date": "--as-of",
}
# Flags for which no other can simply stand.
_ADVICE_ON_FLAGS = {
    **dict.fromkeys(
        ("--split", "--ratio"),
        "If you got fewer shares, give --reverse-split 1:N. If you got more, the strike changed: give the "
        "memo with --memo FILE, and --since DATE for the day on which you opened it.",
    ),
    **dict.fromkeys(
        ("--expiry", "--expiration"), "Put it in the symbol, as in 'ROOT MM/DD/YYYY STRIKE put'."
    ),
    **dict.fromkeys(("--shares", "--cash"), "Give both as --deliverable 'SHARES TICKER + $CASH'."),
    "price --short": "Give --contracts with a minus sign.",
    "settle --short": "Give --assigned.",
    "settle --quote": "An exercise does not depend on it: leave it out. `occadj price` gives the value.",
    "adjust --reverse-split": "It changes no strike and no count. `occadj price` takes it, for the value.",
}
_PRICE_FLAGS = ("--quote", "--cil-price")
_PRICE = Pattern(r"\$? [\d,]* \.? \d+")
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".xml", ".ofx", ".qfx", ".gz")
_MEMO_SUFFIXES = (".pdf", ".txt", ".htm", ".html", ".eml", ".json", ".jsonl", ".png", ".jpg", ".jpeg")
_MOST_WORDS_IN_A_TICKER = 3
_MOST_WORDS_IN_A_SYMBOL = 10


class Operands(NamedTuple):
    """The words after a command that takes symbols, sorted by what they are."""

    symbols: list[str]
    memos: list[str]
    tables: list[str]


def as_released(arguments: Sequence[str], commands: Collection[str]) -> list[str]:
    """Rewrite a command line in the spelling that the commands declare."""
    words = [_unhyphenated(word) for word in _with_whole_flags(arguments)]
    _refuse_other_words(words)
    if not words or words[0] in commands or (words[0].startswith("-") and words[0] != "-"):
        return words
    first, *rest = words
    if first == "help":
        return [*rest[:1], "--help"]
    if first.lower() in commands:
        return [first.lower(), *rest]
    if _is_table(first):
        raise UsageError(f"To value the options in that file: occadj positions {shlex.join(arguments)}")
    if _is_file(first) and "--quote" in rest:
        raise UsageError(f"To price it: occadj price {shlex.join(arguments)}")
    if first == "-" or _is_file(first) or os.path.lexists(first):
        return ["parse", *words]
    if first.lstrip("#").isdigit():
        raise UsageError(f"To see a memo of the book by its number: occadj show {first.lstrip('#')}")
    if not first.isalpha() and names_a_contract(first):
        raise UsageError(
            f"Put a command first: `occadj price {shlex.join(arguments)}` for its value, "
            f"`occadj show {shlex.quote(first.strip())}` for its terms, or `occadj settle` for an exercise."
        )
    return words


def operands(words: Sequence[str] | None) -> Operands:
    """Sort words into symbols, memo files and tables. An option in several words becomes one symbol."""
    files = [word for word in words or () if _is_file(word)]
    symbols = list(_joined_symbols([word for word in words or () if word not in files]))
    return Operands(symbols, [each for each in files if not _is_table(each)], list(filter(_is_table, files)))


def refuse_tables(given: Operands, instead: str) -> None:
    """Refuse an export where a command takes only symbols, and name the command that takes it."""
    if given.tables:
        table = shlex.quote(given.tables[0])
        raise UsageError(
            f"{excerpt(given.tables[0])} is a file, where a symbol belongs. {instead.format(file=table)}"
        )


def _refuse_other_words(words: list[str]) -> None:
    """Show the command that was meant by one with another name, or with another name for a flag."""
    if not words or os.path.lexists(words[0]) or "--" in words:
        return
    command = _COMMANDS_MEANT.get(words[0], words[0]).split(" ")

    def look_up(table: dict[str, str], word: str) -> str | None:
        return table.get(f"{command[0]} {word}") or table.get(word)

    for word in words[1:]:
        if advice := look_up(_ADVICE_ON_FLAGS, word):
            raise UsageError(f"There is no {word} here. {advice}")
    unknown = [word for word in words[1:] if look_up(_FLAGS_MEANT, word)]
    if unknown or words[0] in _COMMANDS_MEANT:
        meant = shlex.join([*command, *(look_up(_FLAGS_MEANT, word) or word for word in words[1:])])
        wrong = words[0] if words[0] in _COMMANDS_MEANT else unknown[0]
        raise UsageError(f"There is no {wrong} here. Try: occadj {meant}")


def _is_table(word: str) -> bool:
    return word.lower().endswith(_TABLE_SUFFIXES)


def _is_file(word: str) -> bool:
    """Whether a word names a file or an address. One that reads as a symbol is a symbol."""
    looks_like_one = "://" in word or word.lower().endswith((*_TABLE_SUFFIXES, *_MEMO_SUFFIXES))
    return (looks_like_one or os.path.lexists(word)) and not names_a_contract(word)


def _joined_symbols(words: list[str]) -> Iterator[str]:
    """Join the words of each option. Words that are all symbols by themselves stay apart."""
    if all(map(names_a_contract, words)):
        yield from words
        return
    start = 0
    while start < len(words):
        ends = range(min(len(words), start + _MOST_WORDS_IN_A_SYMBOL), start, -1)
        end = next((end for end in ends if names_a_contract(" ".join(words[start:end]))), start + 1)
        symbol = " ".join(words[start:end])
        if not names_a_contract(symbol):
            _refuse_stray_word(symbol, words)
        yield symbol
        start = end


def _refuse_stray_word(word: str, words: list[str]) -> None:
    """Say which flag a word lacks, if it is a price."""
    ticker, _, price = words[-1].rpartition("=")
    if ticker and _PRICE.fullmatch(price):
        quotes = [each for each in words if "=" in each]
        # Outside quotes, the last word of `WCC PR A=26.40` is not the whole ticker.
        is_whole = len(ticker) > 1 and words[1:] == quotes
        flags = (
            " ".join(f"--quote {shlex.quote(each)}" for each in quotes)
            if is_whole
            else "--quote 'TICKER=PRICE'"
        )
        raise UsageError(f"{excerpt(words[-1])} is no symbol. Write share prices as {flags}")
    if _PRICE.fullmatch(word) and len(words) == 2:
        number = shlex.quote(word)
        raise UsageError(
            f"{excerpt(word)} needs a flag: --quote {number} for the share price, "
            f"or --strike {number} with --call or --put."
        )
    if len(words) > 1 and any(each.upper() in ("C", "P", "CALL", "PUT") for each in words):
        raise UsageError(
            f"{excerpt(' '.join(words))} is no whole option. Give its root, expiration, strike and "
            "call or put in "
            "single quotes, as in 'ROOT Jan 15 2027 $2.50 call': outside them, a shell drops the $2."
        )


def _with_whole_flags(arguments: Sequence[str]) -> Iterator[str]:
    """Spell out --json and --csv, and join a price typed in several words, as in `--quote QLN 20`."""
    words = list(arguments)
    while words:
        word = words.pop(0)
        if word == "--":
            yield from (word, *words)
            return
        yield from ("--format", _FORMAT_FLAGS[word]) if word in _FORMAT_FLAGS else (word,)
        if word in _PRICE_FLAGS and (count := _words_of_a_quote(words)) > 1:
            *ticker, last = (words.pop(0) for _ in range(count))
            yield f"{' '.join(ticker)} {last}" if "=" in last else f"{' '.join(ticker)}={last}"


def _words_of_a_quote(words: list[str]) -> int:
    """How many of the next words make up one ticker and its price; 0 if none do."""
    for count, word in enumerate(words[: _MOST_WORDS_IN_A_TICKER + 1], start=1):
        if word.startswith("-"):
            break
        if "=" in word or _PRICE.fullmatch(word):
            return count
    return 0


def _unhyphenated(word: str) -> str:
    """Put a space before Fidelity's `-WCC1210115C95`, which would otherwise pass for a flag."""
    is_symbol = word.startswith("-") and not word.startswith("--") and parse_option(word)
    return f" {word}" if is_symbol else word
