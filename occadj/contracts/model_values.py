"""An option's model value, implied volatility and Greeks, from QuantLib.

An adjusted option is an option on the value of its securities, struck at the strike less the deliverable's
cash. Floats stay inside this module.
"""

import datetime
import math
import threading
from decimal import Decimal, InvalidOperation
from importlib import import_module
from typing import Any, NamedTuple

from msgspec import Struct
from msgspec.structs import asdict, replace

from occadj import findings, hints
from occadj.contracts.pricing import Price
from occadj.errors import UsageError, excerpt
from occadj.findings import Finding, with_findings
from occadj.money import ZERO, exactly, trimmed
from occadj.symbols.roots import is_binary, is_european, is_volatility_index

YearlyRate = Decimal | float | int | str

# Without a percent sign, more than these is probably meant as a percentage.
_LARGEST_BARE_VOL = Decimal(10)
_LARGEST_BARE_RATE = Decimal("0.5")
_LARGEST_VOL = Decimal(50)
_SMALLEST_VOL = Decimal("0.001")
_LARGEST_RATE = Decimal(10)

_DAYS_A_YEAR = 365
_PLACES = 6
_PRICE_PLACES = _HEDGE_PLACES = 4
# At this standard deviation to expiration, an option is worth all that it can be.
_LARGEST_DEVIATION = 10.0
_FIRST_GUESS = 0.5
_SMALLEST_IMPLIED_VOL = 0.001
_VOL_ACCURACY = 1e-7
# QuantLib's American engines give few Greeks, so inputs are moved by this part of their scale.
_BUMP = 0.005


class ModelInputs(Struct, frozen=True):
    """Yearly figures, continuously compounded. A rate or yield of None is assumed to be 0."""

    vol: Decimal | None = None
    rate: Decimal | None = None
    dividend_yield: Decimal | None = None

    @property
    def assumed(self) -> tuple[str, ...]:
        """The names of the inputs that default to 0."""
        return tuple(name for name in ("rate", "dividend_yield") if getattr(self, name) is None)


class ModelValues(Struct, frozen=True, kw_only=True):
    """What the model gives for one option, as it is quoted. `hedge` is in shares for one long contract."""

    model_price: Decimal | None = None
    implied_vol: Decimal | None = None
    delta: Decimal | None = None
    gamma: Decimal | None = None
    vega: Decimal | None = None
    theta: Decimal | None = None
    hedge: dict[str, Decimal] | None = None
    assumed: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()


def model_inputs(
    vol: YearlyRate | None, rate: YearlyRate | None, dividend_yield: YearlyRate | None, greeks: bool
) -> ModelInputs | None:
    """Read the model's arguments, each as `35%` or `0.35`. None if no model values are asked for."""
    if not greeks and all(each is None for each in (vol, rate, dividend_yield)):
        return None
    inputs = ModelInputs(
        _yearly(vol, hints.VOL, _LARGEST_BARE_VOL, (_SMALLEST_VOL, _LARGEST_VOL)),
        _yearly(rate, hints.RATE, _LARGEST_BARE_RATE, (-_LARGEST_RATE, _LARGEST_RATE)),
        _yearly(dividend_yield, hints.DIVIDEND_YIELD, _LARGEST_BARE_RATE, (-_LARGEST_RATE, _LARGEST_RATE)),
    )
    _import_quantlib()
    return inputs


@exactly
def _yearly(
    value: YearlyRate | None, argument: hints.Hint, largest_bare: Decimal, bounds: tuple[Decimal, Decimal]
) -> Decimal | None:
    if value is None:
        return None
    text = str(value).strip()
    try:
        number = Decimal(text.removesuffix("%"))
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite():
        raise UsageError(f"{argument}: {excerpt(text)} is not a number. Write it as 5% or 0.05.")
    if text.endswith("%"):
        low, high = (each * 100 for each in bounds)
    elif number.copy_abs() > largest_bare:
        raise UsageError(
            f"{argument}: {excerpt(text)} is too large for a fraction of 1. "
            f"For a percentage, write {argument:{text[:20]}%}."
        )
    else:
        low, high = bounds
    if not low <= number <= high:
        raise UsageError(f"{argument} must be from {bounds[0]:,%} to {bounds[1]:,%}, not {excerpt(text)}.")
    return number.scaleb(-2) if text.endswith("%") else number


def _import_quantlib() -> Any:
    try:
        return import_module("QuantLib")
    except ImportError:
        raise UsageError(
            "Model values need QuantLib, which comes with the extra occadj[greeks]. "
            'In a clone of occadj, run: pip install ".[greeks]"'
        ) from None


class _Option(NamedTuple):
    """An option on the securities alone. `sign` is 1 for a call and -1 for a put."""

    sign: int
    european: bool
    spot: float
    strike: float
    years: float
    rate: float
    dividend_yield: float

    @property
    def is_certain(self) -> bool:
        """Whether it is known already that the option ends in the money, or that it does not."""
        return self.years == 0 or self.strike <= 0 or self.spot <= 0


class _Greeks(NamedTuple):
    """A value and its derivatives: by 1.00 of the spot, 1.00 of volatility and one year."""

    value: float
    delta: float
    gamma: float = 0.0
    vega: float = 0.0
    theta: float = 0.0


class _Engines:
    """QuantLib's objects, built once.

    Every option is scaled to a strike of 1 and a life of one year, which leaves its value the same. That
    year is far ahead, so QuantLib's evaluation date, which belongs to the caller, is never set.
    """

    def __init__(self) -> None:
        ql = _import_quantlib()
        start, day_count = ql.Date(1, 1, 2198), ql.Actual365Fixed()
        end = start + _DAYS_A_YEAR
        quotes = [ql.SimpleQuote(1.0) for _ in range(4)]
        self._spot, self._rate, self._yield, self._vol = quotes
        spot, rate, dividend_yield, vol = map(ql.QuoteHandle, quotes)
        process = ql.BlackScholesMertonProcess(
            spot,
            ql.YieldTermStructureHandle(ql.FlatForward(start, dividend_yield, day_count)),
            ql.YieldTermStructureHandle(ql.FlatForward(start, rate, day_count)),
            ql.BlackVolTermStructureHandle(ql.BlackConstantVol(start, ql.NullCalendar(), vol, day_count)),
        )
        american = ql.AmericanExercise(start, end)
        methods = {
            "european": (ql.EuropeanExercise(end), ql.AnalyticEuropeanEngine(process)),
            "american": (american, ql.QdFpAmericanEngine(process, ql.QdFpAmericanEngine.fastScheme())),
            "grid": (american, ql.FdBlackScholesVanillaEngine(process, 200, 400)),
        }
        self._instruments = {}
        for sign, right in ((1, ql.Option.Call), (-1, ql.Option.Put)):
            for method, (exercise, engine) in methods.items():
                instrument = ql.VanillaOption(ql.PlainVanillaPayoff(right, 1.0), exercise)
                instrument.setPricingEngine(engine)
                self._instruments[sign, method] = instrument
        self._solver = ql.Brent()

    def value(self, option: _Option, vol: float) -> float:
        """The option's value at a volatility."""
        return float(self._instrument(option, vol).NPV()) * option.strike

    def greeks(self, option: _Option, vol: float) -> _Greeks:
        """The option's value and its derivatives at a volatility."""
        spot, years = option.spot, option.years
        value = self.value(option, vol)
        if _method(option) == "european":
            priced, strike = self._instrument(option, vol), option.strike
            vega, theta = priced.vega() * strike * math.sqrt(years), priced.theta() * strike / years
            return _Greeks(value, priced.delta(), priced.gamma() / strike, vega, theta)
        step = _BUMP * spot * min(vol * math.sqrt(years), 1.0)
        up, down = (self.value(option._replace(spot=spot + move), vol) for move in (step, -step))
        high, low = (self.value(option, vol * (1 + move)) for move in (_BUMP, -_BUMP))
        longer, shorter = (
            self.value(option._replace(years=years * (1 + move)), vol) for move in (_BUMP, -_BUMP)
        )
        return _Greeks(
            value,
            delta=(up - down) / (2 * step),
            gamma=max(up - 2 * value + down, 0.0) / step**2,
            vega=max(high - low, 0.0) / (2 * _BUMP * vol),
            theta=(shorter - longer) / (2 * _BUMP * years),
        )

    def implied_vol(self, option: _Option, quote: float) -> float:
        """The volatility at which the option is worth a quote: 0 if each gives more, and infinity if less."""
        instrument, scale = self._instrument(option, _FIRST_GUESS), math.sqrt(option.years)
        errors: dict[float, float] = {}

        def error(vol: float) -> float:
            if vol not in errors:  # The solver asks again for the ends of its bracket.
                self._vol.setValue(vol * scale)
                errors[vol] = instrument.NPV() * option.strike - quote
            return errors[vol]

        # Near no volatility the American engine's own error can pass for time value, so go there last.
        low = high = _FIRST_GUESS
        while error(low) >= 0:
            if low < _SMALLEST_IMPLIED_VOL:
                return 0.0
            low, high = low / 2, low
        while error(high) < 0:
            if high * scale > _LARGEST_DEVIATION:
                return math.inf
            low, high = high, high * 2
        return float(self._solver.solve(error, _VOL_ACCURACY, (low + high) / 2, low, high))

    def _instrument(self, option: _Option, vol: float) -> Any:
        self._spot.setValue(option.spot / option.strike)
        self._rate.setValue(option.rate * option.years)
        self._yield.setValue(option.dividend_yield * option.years)
        self._vol.setValue(vol * math.sqrt(option.years))
        return self._instruments[option.sign, _method(option)]


# QuantLib's objects hold the inputs of the option in hand, so threads cannot share them.
_THREAD = threading.local()


def _engines() -> _Engines:
    if not hasattr(_THREAD, "engines"):
        _THREAD.engines = _Engines()
    engines: _Engines = _THREAD.engines
    return engines


def _method(option: _Option) -> str:
    """Which of QuantLib's engines values an option."""
    # Early exercise earns the yield and forgoes the rate for a call, and the reverse for a put.
    earned, forgone = (option.dividend_yield, option.rate)[:: option.sign]
    if option.european or earned <= min(forgone, 0.0):
        return "european"
    # With both negative there are two exercise boundaries, which the faster engine refuses.
    return "grid" if earned < 0 else "american"


@exactly
def model_values(
    price: Price,
    inputs: ModelInputs,
    *,
    bid: Decimal | None = None,
    ask: Decimal | None = None,
    last_day: datetime.date | None = None,
) -> ModelValues:
    """Value a priced option. Later expirations were accelerated to `last_day`.

    A figure that cannot be given is None, with the reason in `findings` unless `price` has it already.
    """
    if price.exact is None or price.strike is None or price.day is None:
        return ModelValues()
    if is_binary(price.root):
        return ModelValues(findings=(findings.BINARY_NOT_MODELLED(root=price.root),))
    if price.expiration is None:
        return ModelValues(findings=(findings.MODEL_NEEDS_EXPIRATION(),))
    ends = min(price.expiration, last_day or price.expiration)
    if ends < price.day:
        return ModelValues(findings=(findings.MODEL_OF_EXPIRED(date=ends),))
    cash = sum((leg.value or ZERO for leg in price.legs if leg.ticker is None), ZERO)
    option = _Option(
        sign=1 if price.right == "call" else -1,
        european=is_european(price.root),
        spot=float(price.exact - cash),
        strike=float(price.strike - cash),
        years=(ends - price.day).days / _DAYS_A_YEAR,
        rate=float(inputs.rate or 0),
        dividend_yield=float(inputs.dividend_yield or 0),
    )
    try:
        return _values(price, option, inputs, bid, ask)
    except (RuntimeError, OverflowError):  # QuantLib raises the first, whatever went wrong.
        return ModelValues(findings=(findings.MODEL_FAILED(),))


def with_model_values(price: Price, values: ModelValues) -> Price:
    """A price with its model values, and with what they assume and find."""
    figures = asdict(replace(values, assumed=(*price.assumed, *values.assumed)))
    del figures["findings"]
    return with_findings(replace(price, **figures), values.findings)


def _values(
    price: Price, option: _Option, inputs: ModelInputs, bid: Decimal | None, ask: Decimal | None
) -> ModelValues:
    found = [findings.VOLATILITY_INDEX(root=price.root)] if is_volatility_index(price.root) else []
    implied = _implied_vol(option, bid, ask) if bid or ask else None
    if isinstance(implied, Finding):
        found.append(implied)
        implied = None
    elif implied is None and inputs.vol is None and not option.is_certain:
        found.append(findings.NO_OPTION_QUOTE(reason="there is no bid or ask above 0"))
    vol = implied if inputs.vol is None else float(inputs.vol)
    if option.is_certain:
        greeks = _certain_greeks(option)
    elif vol is None:
        return ModelValues(assumed=inputs.assumed, findings=tuple(found))
    else:
        greeks = _engines().greeks(option, vol)
    ratios = {leg.ticker: float(leg.coefficient) for leg in price.legs if leg.ticker and leg.coefficient}
    delta = greeks.delta if ratios else 0.0  # Cash alone does not move.
    return ModelValues(
        model_price=None if inputs.vol is None else _decimal(greeks.value, _PRICE_PLACES),
        implied_vol=None if implied is None else _decimal(implied),
        delta=_decimal(delta),
        gamma=_decimal(greeks.gamma),
        vega=_decimal(greeks.vega / 100),
        theta=_decimal(greeks.theta / _DAYS_A_YEAR),
        hedge=None if price.multiplier is None else _hedge(delta * float(price.multiplier), ratios),
        assumed=inputs.assumed,
        findings=tuple(found),
    )


def _hedge(contract_delta: float, ratios: dict[str, float]) -> dict[str, Decimal]:
    return {ticker: _decimal(contract_delta * ratio, _HEDGE_PLACES) for ticker, ratio in ratios.items()}


def _certain_greeks(option: _Option) -> _Greeks:
    """Value an option without volatility: as a forward that is exercised at the best time, or not at all."""
    best = max((_forward(option, years) for years in _exercise_times(option)), key=lambda each: each.value)
    if best.value == 0 and option.spot > 0:  # At the money as it expires.
        return _Greeks(0.0, best.delta / 2)
    return best if best.value >= 0 else _Greeks(0.0, 0.0)


def _exercise_times(option: _Option) -> list[float]:
    """When exercise can be best without volatility: at either end, or when interest and dividends balance."""
    if option.european:
        return [option.years]
    interest, dividends = option.rate * option.strike, option.dividend_yield * option.spot
    if interest * dividends <= 0 or option.rate == option.dividend_yield:
        return [0.0, option.years]
    balanced = math.log(interest / dividends) / (option.rate - option.dividend_yield)
    return [0.0, option.years, min(max(balanced, 0.0), option.years)]


def _forward(option: _Option, years: float) -> _Greeks:
    """The value today of exercising after some years, whatever the price is then."""
    delta = option.sign * math.exp(-option.dividend_yield * years)
    securities, strike = delta * option.spot, option.sign * option.strike * math.exp(-option.rate * years)
    theta = option.dividend_yield * securities - option.rate * strike if years else 0.0
    return _Greeks(securities - strike, delta, theta=theta)


def _implied_vol(option: _Option, bid: Decimal | None, ask: Decimal | None) -> float | Finding:
    """The volatility that gives the mid, or why none does. An ask of 0 is a vendor's way to write none."""
    if bid and ask and bid > ask:
        return findings.NO_OPTION_QUOTE(reason=f"the bid {bid:f} is above the ask {ask:f}")
    if option.is_certain:
        return findings.VOLATILITY_HAS_NO_EFFECT(reason=_why_certain(option))
    mid = (bid + ask) / 2 if bid is not None and ask else bid or ask or ZERO
    quote, least = float(mid), _certain_greeks(option).value
    # Floats put a quote at parity a hair to either side.
    vol = _engines().implied_vol(option, quote) if quote > least + 1e-9 * option.strike else 0.0
    if vol == 0:
        return findings.QUOTE_TOO_LOW(quote=mid, least=trimmed(_decimal(least, _PRICE_PLACES)))
    return findings.QUOTE_TOO_HIGH(quote=mid) if math.isinf(vol) else vol


def _why_certain(option: _Option) -> str:
    if option.spot <= 0:
        return "the deliverable's value is all cash"
    return "the deliverable's cash covers the strike" if option.strike <= 0 else "it expires on this day"


def _decimal(value: float, places: int = _PLACES) -> Decimal:
    """Round a float. The result is never a negative zero."""
    if not math.isfinite(value):
        raise OverflowError(value)
    return Decimal(f"{value:z.{places}f}")
