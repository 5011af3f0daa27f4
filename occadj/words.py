"""Small helpers for the wording of messages."""


def sentence_case(words: str) -> str:
    """The words with a capital first letter."""
    return words[:1].upper() + words[1:]


def plural(count: int, noun: str) -> str:
    """A count with its noun: `1 row`, `2,500 rows`."""
    return f"{count:,} {noun}" if abs(count) == 1 else f"{count:,} {noun}s"
