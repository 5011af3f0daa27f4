"""Remove what Markdown, LaTeX and HTML leave in a text. Every line keeps its number."""

from occadj.patterns import Match, Pattern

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


def is_web_page(data: bytes) -> bool:
    opening = data[:1000].lower()
    return b"<html" in opening or b"<!doctype html" in opening


def strip_html(text: str) -> str:
    if "<" in text:
        text = _INLINE_TAG.sub(_line_breaks, _strip_hidden(text))
        text = _BLOCK_TAG.sub(lambda tag: " " + _line_breaks(tag), text)
    if "&" in text and ";" in text:
        import html

        text = html.unescape(text)
    return text


def strip_latex(text: str) -> str:
    text = text.replace("$$", " ")
    if "\\" in text:
        text = _LATEX_LINE.sub(_plain_math, text)
        text = _LATEX_INLINE.sub(r"\g<math>", text)
        text = _ESCAPE.sub("", _LATEX_SPACING.sub(" ", text)).replace("\\", " ")
    return _DELIMITER.sub(" ", text) if "$" in text else text


def strip_markdown(text: str) -> str:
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


def _plain_math(line: Match) -> str:
    math = _BARE_DOLLAR.sub(" ", line[0]) if "\\$" in line[0] else line[0]
    math = _LATEX_WRAPPER.sub(r"\g<words>", math.replace("{,}", ","))
    return _LATEX_TIMES.sub(" x ", math).replace("{", "").replace("}", "").replace("~", " ")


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
