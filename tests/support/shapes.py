"""The shapes in which a memo reaches a user. Each takes a memo with one label and value on a line."""

import html
import re
import textwrap

LABEL = re.compile(
    r"""^((?:Effective\ |Ex-)?Date|Subject|(?:New\ |Adjusted\ )*(?:Options?\ |Futures\ )?Symbols?
    |Underlying\ Security|(?:Strike|Settlement)\ (?:Prices|Divisor|Allocation)|Number\ of\ Contracts
    |(?:New\ |Contracts?\ )?Multiplier|(?:New\ )?Deliverable\ Per\ Contract|(?:New\ )?CUSIPs?):\s*(.*)""",
    re.VERBOSE | re.IGNORECASE,
)
CONTINUES_A_VALUE = re.compile(r"\d\) |[\dA-Z ]+(\(New\))?: |\w+ (changes to|remains) |\d+[-/]\d|[a-z(]")


def rows(text):
    """The lines as (label, value); a line without a label has an empty one."""
    return [
        found.groups() if (found := LABEL.match(line)) else ("", line)
        for line in text.replace(" New Symbol:", "\nNew Symbol:").splitlines()
    ]


def stacked(text):
    """Every run of labels first, then the run of their values."""
    lines, labels, values = [], [], []
    for label, value in [*rows(text), ("", "")]:
        if label or (labels and CONTINUES_A_VALUE.match(value)):
            labels += [f"{label}:"] if label else []
            values.append(value)
        else:
            lines += [*labels, *values, value]
            labels, values = [], []
    return "\n".join(lines)


def values_below(text):
    return "\n".join(
        f"{label.replace(' ', chr(10), 1)}:\n{value}" if label else value for label, value in rows(text)
    )


def without_colons(text):
    return "\n".join(f"{label} {value}" for label, value in rows(text))


def markdown(text):
    lines = []
    for label, value in rows(text):
        value = value.replace("$", r"\$")
        if " = " in value and not label and re.match(r"[\w.]+ [=x] ", value):
            value = (
                "$$" + re.sub(r"\b([A-Z]{2,}\d?)\b", r"\\text{\1}", value).replace(" x ", r" \times ") + "$$"
            )
        elif not label and value.istitle() and len(value.split()) < 3 and not re.search(r"\d", value):
            value = f"## **{value}**"
        lines.append(f"**{label}:** {value}" if label else value)
    return "\n\n".join(lines)


def markdown_table(text):
    return "\n".join(f"| {label}: | {value} |\n|---|---|" if label else value for label, value in rows(text))


def web_page(text):
    body = (
        f"<tr><td><b>{label}:</b></td><td>{html.escape(value)}</td></tr>"
        if label
        else f"<p>{html.escape(value)}</p>"
        for label, value in rows(text)
    )
    return "<html><head><style>td { width: 100px }</style></head><body>" + "".join(body) + "</body></html>"


def forwarded(text):
    head = (
        "From: desk@example.com\nDate: Mon, 3 Jun 2024 09:00\nSubject: Fwd: option adjustment\nTo: "
        "ops@example.com\n"
    )
    return head + "\nThis hits one of our accounts.\n\n" + textwrap.indent(text, "> > ", lambda _: True)


def typographic(text):
    return (
        text.replace(" - ", " \u2013 ")
        .replace("-for-", "\u2011for\u2011")
        .replace(" ", "\u00a0")
        .replace("\n", "\r\n")
    )


def coloured(text):
    return "".join(f"\x1b[1;32m{line}\x1b[0m\n" for line in text.splitlines())


def wrapped(width):
    return lambda text: textwrap.fill(" ".join(text.split()), width, break_long_words=False) + "\n"


SHAPES = {
    "upper case": str.upper,
    "one line": lambda text: " ".join(text.split()),
    "upper case on one line": lambda text: " ".join(text.upper().split()),
    "a word a line": wrapped(1),
    "wrapped at 37": wrapped(37),
    "values below": values_below,
    "stacked": stacked,
    "stacked on one line": lambda text: " ".join(stacked(text).upper().split()),
    "without colons": without_colons,
    "markdown": markdown,
    "markdown table": markdown_table,
    "web page": web_page,
    "forwarded": forwarded,
    "typographic": typographic,
    "coloured": coloured,
}
