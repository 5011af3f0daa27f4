"""Clean a text of markup, headers, footers and odd characters, keeping a map back to its lines and pages.

Line breaks carry no meaning here, so a memo reads the same however it was wrapped.
"""

import unicodedata
from bisect import bisect_right
from collections import Counter
from functools import cached_property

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

PAGE_BREAK = "\n\f"
_EDGE_LINES = 3

_FOOTER = Pattern(r"""
    [BbPp] (?i: (?<=b)usiness\s+Sensitive | (?<=\bp)age\s+\d{1,3}\s+of\s+\d{1,3}\b )
""")
_PAGE_NUMBER = Pattern(r"""(?i) Page\ \d{1,3} | -\ ?\d{1,3}\ ?- | \d{1,3}\ (?:of|/)\ \d{1,3}""")
_DIGITS = Pattern(r"\d+")
# A line of a form can repeat at the edge of two pages without being a footer.
_CONTENT = Pattern(r"""(?i)
    ^[\d$(.] | :(?!//) | = | strike | shares | cash | contract | chang | remain | deliverable | number\ of
""")

_QUOTE_MARKS = Pattern(r"(?<![^\s>])>+")
_MAIL_FIELD = r"(?:From|Sent|To|Cc|Bcc|Date|Subject|Reply-To|Importance|Attachments)"
_MAIL_LINE = Pattern(rf"(?i)[ \t]*{_MAIL_FIELD}:")

_HIDDEN_OPENING = Pattern(r"(?i) <(?P<tag>script|style|head)\b | <!--")
_INLINE_TAG = Pattern(r"(?i) </?(?:u|b|i|em|strong|span|a|font|mark)(?:\s[^<>]{0,500})?>")
_BLOCK_TAG = Pattern(r"(?i) <[/!?]?[a-z][a-z0-9:]{0,15}(?:\s[^<>]{0,500})?/?>")

_LATEX_LINE = Pattern(r"(?m) ^ (?=.*\\(?:times|text|cdot|math)) .* $")
_LATEX_WRAPPER = Pattern(r"\\(?:text|math|operatorname)[a-z]{0,4}\s?\{ (?P<words>[^{}]{0,200}) \}")
_LATEX_TIMES = Pattern(r"\\(?:times|cdot)")
_LATEX_SPACING = Pattern(r"\\(?:left|right|q?quad|[,;!\[\] ]|(?:begin|end)\{[a-z*]{1,12}\})")
_LATEX_INLINE = Pattern(r"\\\( (?P<math>[^\n=]{1,200}=[^\n]{1,200}?) \\\)")
_BARE_DOLLAR = Pattern(r"(?<!\\)\$")
_ESCAPE = Pattern(r"\\(?=[$%&\#_*().+|\[\]-])")
# A dollar sign that no amount follows is a LaTeX delimiter.
_DELIMITER = Pattern(r"\$(?!\s?[\d.?])")

_LINK = Pattern(r"!?\[ (?P<words>[^\[\]\n]{0,200}) \] \( [^()\s]{1,500} \)")
_HEADING_MARK = Pattern(r"(?<!\S) \#{1,6}[ ](?!\d{4,6}\b)")
_STAR_AS_TIMES = Pattern(r"(?<=[\d)]) (?:[ ]\*[ ]|\*) (?=[$(\d.])")
_RULE = Pattern(r":?[-=]{3,}:?")
_BULLET = Pattern(r"(?m) ^[ \t]{0,12}[-+][ ](?=\(?\d{1,2}\)[ ])")

_LINE_BREAK = r"[ ]?\n[ ]{0,80}"
_BROKEN_AT_HYPHEN = Pattern(rf"""
    -(?<=[A-Za-z0-9]-) (?:{_LINE_BREAK}\w{{1,20}}-){{0,3}} {_LINE_BREAK} [A-Za-z0-9]\S{{0,40}}
""")


class CleanText:
    """A text as one line of plain words, whose offsets can be traced to the original's lines and pages.

    `words` keeps the case. Patterns read `upper`, which has the same offsets and only round brackets.
    """

    def __init__(self, raw: str, paged: bool = False) -> None:
        text = _strip_mail(_fold(_strip_html(raw)))
        text = _strip_headers_and_footers(_strip_markdown(_strip_latex(text)))
        if "-\n" in text or "- \n" in text:
            text = _BROKEN_AT_HYPHEN.sub(
                lambda word: "".join(word[0].split()) + "\n" * word[0].count("\n"), text
            )
        self._lined = text
        self._paged = paged
        self.words = " ".join(text.split())
        self.upper = _upper_in_place(self.words).replace("[", "(").replace("]", ")")
        self.last_word_whole = paged or raw[-1:].isspace()

    def locate(self, offset: int) -> tuple[int, int | None]:
        """Return the line and, in a PDF, the page of an offset."""
        starts, places = self._line_starts
        return places[max(bisect_right(starts, offset) - 1, 0)]

    def line_end(self, offset: int) -> int:
        """Return the offset at which the original line around `offset` ends."""
        starts, _ = self._line_starts
        following = bisect_right(starts, offset)
        return starts[following] - 1 if following < len(starts) else len(self.words)

    @cached_property
    def _line_starts(self) -> tuple[list[int], list[tuple[int, int | None]]]:
        starts: list[int] = []
        places: list[tuple[int, int | None]] = []
        offset = 0
        pages = self._lined.split("\f") if self._paged else [self._lined]
        for page_number, page in enumerate(pages, start=1):
            for line_number, line in enumerate(page.split("\n"), start=1):
                if words := line.split():
                    starts.append(offset)
                    places.append((line_number, page_number if self._paged else None))
                    offset += sum(map(len, words)) + len(words)
        return starts, places


def is_web_page(data: bytes) -> bool:
    """Whether a file opens as HTML does."""
    opening = data[:1000].lower()
    return b"<html" in opening or b"<!doctype html" in opening


def _strip_html(text: str) -> str:
    if "<" in text:
        text = _INLINE_TAG.sub(_line_breaks, _strip_hidden(text))
        text = _BLOCK_TAG.sub(lambda tag: " " + _line_breaks(tag), text)
    if "&" in text and ";" in text:
        import html

        text = html.unescape(text)
    return text


def _strip_hidden(text: str) -> str:
    """Drop scripts, styles and comments. One that is never closed ends the search."""
    kept = []
    position = 0
    while opening := _HIDDEN_OPENING.search(text, position):
        closing = f"</{opening['tag']}>" if opening["tag"] else "-->"
        end = text.find(closing, opening.end())
        if end < 0:
            break
        kept += [text[position : opening.start()], "\n" * text.count("\n", opening.start(), end)]
        position = end + len(closing)
    return "".join([*kept, text[position:]])


def _line_breaks(found: Match) -> str:
    return "\n" * found[0].count("\n")


def _fold(text: str) -> str:
    """Replace typographic characters with plain ones, and drop control characters."""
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


def _strip_mail(text: str) -> str:
    """Drop quote marks, and each block of e-mail headers: it has a Date and a Subject of its own."""
    if ">" in text:
        text = _QUOTE_MARKS.sub(" ", text)
    if "From:" not in text and "FROM:" not in text:
        return text
    lines = text.split("\n")
    block: dict[str, int] = {}
    for index, line in enumerate([*lines, ""]):
        field = _MAIL_LINE.match(line) if len(line) < 300 else None
        name = field[0].strip().upper() if field else ""
        if not field or name in block:
            is_mail_header = "FROM:" in block and len(block) > 1 and not _addresses_members(lines, block)
            if is_mail_header:
                for header in block.values():
                    lines[header] = ""
            block = {}
        if field:
            block[name] = index
    return "\n".join(lines)


def _addresses_members(lines: list[str], block: dict[str, int]) -> bool:
    """Whether a block is the TO and FROM heading of an older memo, which must stay."""
    return "TO:" in block and "MEMBERS" in lines[block["TO:"]].upper() and "@" not in lines[block["FROM:"]]


def _strip_latex(text: str) -> str:
    text = text.replace("$$", " ")
    if "\\" in text:
        text = _LATEX_LINE.sub(_plain_math, text)
        text = _LATEX_INLINE.sub(r"\g<math>", text)
        text = _ESCAPE.sub("", _LATEX_SPACING.sub(" ", text)).replace("\\", " ")
    return _DELIMITER.sub(" ", text) if "$" in text else text


def _plain_math(line: Match) -> str:
    math = _BARE_DOLLAR.sub(" ", line[0]) if "\\$" in line[0] else line[0]
    math = _LATEX_WRAPPER.sub(r"\g<words>", math.replace("{,}", ","))
    return _LATEX_TIMES.sub(" x ", math).replace("{", "").replace("}", "").replace("~", " ")


def _strip_markdown(text: str) -> str:
    if "](" in text:
        text = _LINK.sub(r"\g<words>", text)
    if "# " in text:
        text = _HEADING_MARK.sub("", text)
    if "*" in text:
        text = _STAR_AS_TIMES.sub(" x ", text.replace("***", " ").replace("**", "")).replace("*", " ")
    if "---" in text or "===" in text:
        text = _RULE.sub(" ", text)
    if "\n- " in text or " - 1)" in text:
        text = _BULLET.sub("", text)
    return text.replace("|", " ").replace("`", "").replace("_", " ")


def _strip_headers_and_footers(text: str) -> str:
    """Blank out page numbers, and the lines that repeat at the top or bottom of pages."""
    lowered = text.lower()
    if "sensitive" in lowered or "page" in lowered:
        text = _FOOTER.sub(lambda found: "\n" * found[0].count("\n"), text)
    if "\f" not in text:
        return text
    pages = [page.split("\n") for page in text.split("\f")]
    edges = [_edge_lines(page) for page in pages]
    repeats = Counter(shape for edge in edges for shape in set(edge.values()))
    least = max(len(pages) // 2, 2)
    for number, (page, edge) in enumerate(zip(pages, edges, strict=True), start=1):
        for index, shape in edge.items():
            line = page[index].strip()
            running = repeats[shape] >= least and shape.strip("#") != "0" and not _CONTENT.search(line)
            own_number = line == str(number) and index in (min(edge), max(edge)) and repeats[shape] > 1
            if running or own_number or _PAGE_NUMBER.fullmatch(line):
                page[index] = ""
    return "\f".join("\n".join(page) for page in pages)


def _edge_lines(page: list[str]) -> dict[int, str]:
    """Return the first and last lines of a page, with digits masked so that page numbers compare equal."""
    filled = [index for index, line in enumerate(page) if line.strip()]
    return {
        index: _DIGITS.sub("0", page[index].strip()) for index in filled[:_EDGE_LINES] + filled[-_EDGE_LINES:]
    }


def _upper_in_place(words: str) -> str:
    """Return the words in upper case, except for letters such as ß that would move the offsets."""
    upper = words.upper()
    if len(upper) == len(words):
        return upper
    return "".join(letter.upper() if len(letter.upper()) == 1 else letter for letter in words)
