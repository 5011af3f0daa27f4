"""Rows that sum up a spread or another strategy, above its legs."""

from decimal import Decimal
from typing import NamedTuple

from occadj.patterns import Pattern
from occadj.symbols.options import Option
from occadj.tables.exports.descriptions import Facts, shows_option

_STRATEGY_NAME = r"""(?:
    vertical | spread | straddle | strangle | (?:iron\ )?(?:condor|butterfly) | calendar | diagonal | collar
    | combo | covered\ (?:stock|call|put) | custom
)"""
STRATEGY = Pattern(rf"(?i) \b {_STRATEGY_NAME} \b")
_NAMED_STRATEGY = Pattern(rf"(?i) (?P<ticker>[A-Z][A-Z\d.]{{0,7}}) (?: \ {_STRATEGY_NAME} ){{1,2}}")
_LOWEST_STRIKE = Decimal("0.5")
_LETTERS = Pattern(r"[A-Za-z]{1,6}")


class Strategy(NamedTuple):
    """A row that sums up the legs below it, which are on `ticker`. Those of a straddle share its `strike`."""

    ticker: str
    text: str
    strike: Decimal | None = None

    def has_leg(self, option: Option) -> bool:
        return option.root.startswith(self.ticker) and self.strike in (None, option.strike)


def strategy_in(texts: list[str], spelt: list[Facts], thousandths: bool) -> Strategy | None:
    """moomoo gives `XYZ Covered Stock` a symbol that could be an option's, but not in thousandths."""
    ticker = _LETTERS.search(texts[0].removeprefix("US.")) if texts else None
    is_sure = spelt and not thousandths and not any("covered stock" in text.lower() for text in texts)
    if ticker is None or is_sure:
        return None
    named = (found["ticker"] for text in texts if (found := _NAMED_STRATEGY.fullmatch(text)))
    described = any(map(STRATEGY.search, texts)) and any(map(shows_option, texts))
    too_low = len(spelt) == 1 and (spelt[0].strike or 0) < _LOWEST_STRIKE
    is_strategy = described or too_low or any(map(texts[0].startswith, named))
    return Strategy(ticker[0].upper(), texts[0]) if is_strategy else None
