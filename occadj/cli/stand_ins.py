"""ASCII stand-ins for what a narrow encoding, such as Windows-1252, cannot print."""

_STAND_INS = {
    "→": "->",
    "←": "<-",
    "…": "...",
    "×": "x",
    "÷": "/",
    "≈": "~",
    "≤": "<=",
    "≥": ">=",
    **dict.fromkeys("−–—─━═╌", "-"),
    **dict.fromkeys("│┃║", "|"),
    **dict.fromkeys("•·", "*"),
    **dict.fromkeys("\u2018’", "'"),
    **dict.fromkeys("“”", '"'),
}
# Corners and joints of boxes, blocks and shapes, and the Braille dots that charts are drawn with.
_RANGES = (("\u2500", "\u257f", "+"), ("\u2580", "\u25ff", "#"), ("\u2801", "\u28ff", "*"))
_COLUMN_GAP = "  "


def fitted(text: str, encoding: str | None) -> str:
    """The text, in characters that the encoding has."""
    encoding = encoding or "utf-8"
    if _fits(text, encoding):
        return text
    lacking = {each: _stand_in(each) for each in set(text) if not _fits(each, encoding)}
    table = str.maketrans(lacking)
    return "\n".join(_in_columns(line, table) for line in text.split("\n"))


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _stand_in(character: str) -> str:
    import unicodedata

    drawn = next((mark for first, last, mark in _RANGES if first <= character <= last), None)
    unaccented = unicodedata.normalize("NFD", character).encode("ascii", "ignore").decode()
    return _STAND_INS.get(character) or drawn or unaccented or character.encode("unicode_escape").decode()


def _in_columns(line: str, table: dict[int, str]) -> str:
    """A wider stand-in takes its room from the gaps after it, so that columns stay aligned."""
    first, *rest = line.split(_COLUMN_GAP)
    shown, width = first.translate(table), len(first)
    for cell in rest:
        width += len(_COLUMN_GAP)
        least = len(shown) + bool(cell and not shown.endswith(" "))
        shown = shown.ljust(max(width, least)) + cell.translate(table)
        width += len(cell)
    return shown
