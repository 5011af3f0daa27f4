"""Remove what pages and e-mail put around a text. Every line keeps its number."""

from collections import Counter

from occadj.patterns import Pattern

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


def strip_page_furniture(text: str) -> str:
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
    """The first and last lines of a page, with digits masked so that page numbers compare equal."""
    filled = [index for index, line in enumerate(page) if line.strip()]
    return {
        index: _DIGITS.sub("0", page[index].strip()) for index in filled[:_EDGE_LINES] + filled[-_EDGE_LINES:]
    }


def strip_mail(text: str) -> str:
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
            if "FROM:" in block and len(block) > 1 and not _addresses_members(lines, block):
                for header in block.values():
                    lines[header] = ""
            block = {}
        if field:
            block[name] = index
    return "\n".join(lines)


def _addresses_members(lines: list[str], block: dict[str, int]) -> bool:
    """Older memos have a TO and FROM heading of their own, which must stay."""
    return "TO:" in block and "MEMBERS" in lines[block["TO:"]].upper() and "@" not in lines[block["FROM:"]]
