"""How people and brokers write the parts of a deliverable. Patterns see capitals and single spaces."""

from occadj.patterns import Pattern

_NUMBER = r"(?: [1-9]\d{0,2}(?:,\d{3}){1,3}(?!\d) | 0(?!\d) | [1-9]\d{0,11} ) (?:\.\d{1,18})?"
_COUNT = rf"(?P<count>{_NUMBER})"
_DOLLARS = r"(?: US\ ?\$ | USD\ ?\$? | \$ )"
_IN_LIEU = r"(?: CASH[ -]IN[ -]LIEU | CIL )"
_SHARES = r"(?: (?:NEW\ |COMMON\ |ORDINARY\ )? (?: SHARES? | SHS? | STOCK | ADRS? | ADSS? ) \b )"
_OF_SHARES = rf"(?:FRACTIONAL\ )? (?:{_SHARES}\ OF\ )?"
_MONEY = r"(?: (?:IN\ )? (?: CASH(?![ -]IN[ -]LIEU) | USD | DOLLARS ) \b )"
_CASH_WORDS = rf"(?: {_IN_LIEU} (?:\ OF\ (?:FRACTIONAL\ )?{_SHARES})? \b | {_MONEY} )"
_CASH_LABEL = rf"(?: {_CASH_WORDS} (?:\ OF|:)? \ ? )"

_OTHER_CURRENCIES = r"AUD | BRL | CAD | CHF | CNY | DKK | EUR | GBP | HKD | JPY | MXN | NOK | SEK | ZAR"
_WORDS = r"AND | PLUS | OF | IN | PER | CIL | USD | CENTS? | SHARES? | SHS | STOCK | COMMON | RIGHTS"
_SUFFIX = (
    r"(?: \ PR\ ?[A-Z]?\b | \ (?:W[ST]|RTS?|UN|[A-Z])\b (?:\ [A-Z]\b)? | [./^-][A-Z]{1,3}\b (?:\.[A-Z]\b)? )"
)
_TICKER = rf"""
    (?! (?: {_WORDS} | {_OTHER_CURRENCIES} ) \b | CASH[ -]IN )
    (?P<ticker> (?: [A-Z]{{1,6}} | [A-Z]{{1,5}}p[A-Z]? ) \b {_SUFFIX}? )
"""
_KIND = rf"(?: \ (?: (?P<warrants>WARRANTS?) | (?P<rights>RIGHTS?) | UNITS? | {_SHARES} ) \b )?"
_COMPANY = r"[A-Z(][A-Z .,&'()-]{2,60}?"
_FOR_A_FRACTION = rf"""
    {_IN_LIEU} \ (?:OF|FOR) \ 0?\.\d{{1,18}} \ (?:FRACTIONAL\ )?
    (?:{_SHARES} | [A-Z]{{1,6}}\b (?:\ {_SHARES})?)
"""

CASH = (
    Pattern(
        rf"{_DOLLARS} \ ? (?P<amount>{_NUMBER}) \ (?: {_FOR_A_FRACTION} | (?:CASH\ )?\({_FOR_A_FRACTION}\) )"
    ),
    Pattern(rf"{_CASH_LABEL}? {_DOLLARS} \ ? (?P<amount>{_NUMBER}|\.\d\d?) (?:\ {_CASH_WORDS})?"),
    Pattern(rf"(?P<amount>{_NUMBER}) \ ? (?: \$(?!\ ?\d) | {_MONEY} | {_IN_LIEU}(?=$|\ ?[+,;&]) )"),
    Pattern(rf"CASH :? \ (?P<amount>{_NUMBER}) (?!\ ?[A-Z\d.])"),
)
UNKNOWN_CASH = Pattern(rf"{_CASH_WORDS} (?:\ OF\ UNKNOWN\ AMOUNT|\ TBD)?")
FRACTION = Pattern(
    rf"{_IN_LIEU} \ (?:OF\ |FOR\ )? (?P<count>0?\.\d{{1,18}}) \ {_OF_SHARES} {_TICKER} {_KIND}"
)
SECURITIES = (
    Pattern(rf"{_COUNT} \ {_COMPANY} \((?!NEW\)) {_TICKER} \) (?:\ CLASS\ [A-Z]\b)? {_KIND}"),
    Pattern(rf"{_COUNT} \ ? (?: [X×]\ (?=[A-Z]) | {_SHARES}\ (?:OF\ )? )? {_TICKER} {_KIND}"),
    Pattern(rf"{_COUNT} \ {_SHARES}"),
    Pattern(rf"{_TICKER} :? \ {_COUNT} (?=\ ?(?:[+,;&)]|$))"),
)
BETWEEN = Pattern(r"\ ? (?: [,;]\ ?(?:AND\ )? | [+&]\ ? | (?:AND|PLUS)\ )? (?:\d\)\ )?")

# Schwab puts the deliverable after REPS, at the end of a description.
FILLER = Pattern(r"""
    ^ (?: .*REPS\b[ :]* | ADJ\b[ :]* | DELIVERABLES?:\ ? )? (?: \.{2,}\ ? | …\ ? | 1\)\ )?
    | \ (?:PER|A)\ CONTRACT\b | \.$
""")
# A plus marks a warrant only where its share was named before; else a `$8` may be gone from behind it.
WARRANT_BY_PLUS = Pattern(
    r"\b (?P<head> (?P<share>[A-Z]{1,6}) \b .{1,200}? \d\ (?P=share) ) \+ (?=$|\ ?[+,;])"
)
# thinkorswim: shares / multiplier, then further components.
SHARES_OVER_MULTIPLIER = Pattern(rf"""
    {_COUNT} (?:/(?P<multiplier>{_NUMBER}))? (?:\ ?\((?:WEEKLYS|QUARTERLYS)\))?
    (?:\ ?\((?P<more>[^()]{{1,400}})\))?
""")
# What a shell leaves of an amount: `$8.18` becomes `.18`, and `$0.87` becomes `bash.87`.
EATEN = Pattern(r"(?: -?[/A-Z]{0,12}SH )? [\d,.]{0,30} (?:\ CASH.*)? (?:\ ?[+,;&].*)?")
