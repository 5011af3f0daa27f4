"""Fold Unicode look-alikes to the ASCII that the patterns know."""

import unicodedata

from occadj.patterns import Match, Pattern

_DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\u2043\u2212\ufe58\ufe63\uff0d"
# PDFium writes these for a hyphen at the end of a line.
_LINE_END_HYPHENS = "\x02\ufffe"
_FOLDED = {
    **dict.fromkeys(_DASHES + _LINE_END_HYPHENS, "-"),
    **dict.fromkeys("\u2018\u2019\u201b\u2032", "'"),
    **dict.fromkeys("\u201c\u201d\u201e\u2033", '"'),
    **dict.fromkeys("\u2022\u25aa\u25cf\u00b7\uf0b7\u2028\u2029\x85\x0b\u00ae\u2122\u2120", " "),
    "\u00d7": " x ",
}
_COLOUR_CODE = Pattern(r"\x1b\[[\d;]{0,40}[mK]")
_UNUSUAL = Pattern(r"[^\n\t\f -~]")


def fold(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii() and text.replace("\n", "").isprintable():
        return text
    return _UNUSUAL.sub(_fold_character, _COLOUR_CODE.sub("", text) if "\x1b" in text else text)


def _fold_character(found: Match) -> str:
    character = found[0]
    if character in _FOLDED:
        return _FOLDED[character]
    category = unicodedata.category(character)
    if category.startswith("C"):
        return ""
    # A footnote's raised 1 must not become a digit of the amount before it.
    if category == "No" and unicodedata.decomposition(character).startswith("<super>"):
        return " "
    return unicodedata.normalize("NFKC", character)
