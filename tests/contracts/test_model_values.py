"""Model values, against closed forms and a tree that share no code with the model."""

import datetime
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from math import exp, log, sqrt
from statistics import NormalDist

import pytest
import QuantLib
from pytest import approx

import occadj
from occadj.contracts.model_values import ModelInputs, model_values
from tests.findings.memos import abc1
from tests.support import FIXTURES
from tests.support.notices import adjustment, shares

DAY = datetime.date(2026, 6, 15)
GREEKS = ("model_price", "delta", "gamma", "vega", "theta")
NORMAL = NormalDist()


def value(option, *, days=365, root="QLN1", deliverable="50 QLN + $1000", quotes=None, **model):
    """Price an option such as `C60`. By default the shares are worth 50.00, and the cash 10.00."""
    symbol = f"{root}{DAY + datetime.timedelta(days):%y%m%d}{option}"
    return occadj.price(symbol, quotes or {"QLN": 100}, deliverable=deliverable, as_of=DAY, **model)


def figures(price):
    return [float(getattr(price, name)) for name in GREEKS]


def messages(price):
    return " ".join(warning.message for warning in price.warnings)


def black_scholes(sign, spot, strike, years, vol, rate, paid):
    """The value, delta, gamma, vega for a point and theta for a day. `paid` is the dividend yield."""
    deviation = vol * sqrt(years)
    d1 = (log(spot / strike) + (rate - paid) * years) / deviation + deviation / 2
    delta = sign * exp(-paid * years) * NORMAL.cdf(sign * d1)
    cash = sign * strike * exp(-rate * years) * NORMAL.cdf(sign * (d1 - deviation))
    density = exp(-paid * years) * NORMAL.pdf(d1)
    theta = -spot * density * vol / (2 * sqrt(years)) - rate * cash + paid * spot * delta
    vega = spot * density * sqrt(years)
    return [spot * delta - cash, delta, density / (spot * deviation), vega / 100, theta / 365]


def tree(sign, spot, strike, years, vol, rate, paid, steps=600):
    """An American option's value, delta, gamma and theta for a day, by Cox, Ross and Rubinstein."""
    step = years / steps
    up = exp(vol * sqrt(step))
    chance, discount = (exp((rate - paid) * step) - 1 / up) / (up - 1 / up), exp(-rate * step)
    exercised = [max(sign * (spot * up**power - strike), 0) for power in range(-steps, steps + 1)]
    levels = [exercised[::2]]
    for back in range(1, steps + 1):
        later = zip(levels[-1], levels[-1][1:], exercised[back::2], strict=False)
        levels.append([max(discount * (low + chance * (high - low)), now) for low, high, now in later])
    (low, middle, high), (down_once, up_once), (now,) = levels[-3:]
    above, below = spot * (up**2 - 1), spot * (1 - up**-2)
    gamma = ((high - middle) / above - (middle - low) / below) / ((above + below) / 2)
    return now, (up_once - down_once) / (spot * (up - 1 / up)), gamma, (middle - now) / (2 * step * 365)


RATES = [(0.05, 0), (0.05, 0.08), (0, 0), (0, 0.04), (-0.02, 0), (-0.01, -0.05), (-0.05, -0.01)]
both_rights = pytest.mark.parametrize(("right", "sign"), [("C", 1), ("P", -1)])


@both_rights
@pytest.mark.parametrize("days", [1, 45, 900])
@pytest.mark.parametrize(("rate", "paid"), RATES)
def test_a_european_option_is_black_scholes_at_the_strike_less_the_cash(right, sign, days, rate, paid):
    price = value(f"{right}61", root="2QLN1", days=days, vol=0.4, rate=rate, dividend_yield=paid)
    worth, *greeks = black_scholes(sign, 50, 51, days / 365, 0.4, rate, paid)
    assert figures(price) == [approx(worth, abs=1e-4), *(approx(each, abs=1e-6) for each in greeks)]


@both_rights
@pytest.mark.parametrize(("rate", "paid"), RATES)
def test_an_american_option_agrees_with_a_tree(right, sign, rate, paid):
    price = value(f"{right}62.5", days=500, vol=0.3, rate=rate, dividend_yield=paid)
    worth, delta, gamma, theta = tree(sign, 50, 52.5, 500 / 365, 0.3, rate, paid)
    # Moved so little, the volatility keeps the strike where it was among the tree's nodes.
    vega = (tree(sign, 50, 52.5, 500 / 365, 0.301, rate, paid)[0] - worth) * 10
    assert figures(price)[:2] == approx([worth, delta], rel=0.002)
    assert figures(price)[2:] == approx([gamma, vega, theta], rel=0.02)


@pytest.mark.parametrize(
    ("root", "is_european"),
    [
        ("QLN", False),
        ("1QLN1", False),
        ("2QLN", True),
        ("3SPX", False),
        ("4QLN1", True),
        ("SPXW", True),
        ("XEO", True),
        ("OEX", False),
    ],
)
def test_the_root_tells_the_style(root, is_european):
    # So deep in the money, an American put is exercised at once.
    price = value("P200", root=root, vol="10%", rate="5%")
    assert float(price.model_price) == approx(190 * exp(-0.05) - 50 if is_european else 140, abs=0.02)


@pytest.mark.parametrize("right", ["C", "P"])
def test_a_contract_and_its_restatement_as_a_standard_one_agree(right):
    model = {"vol": "45%", "rate": "4%", "dividend_yield": "1%"}
    adjusted = value(f"{right}65", bid=8, ask=9, **model)
    assert (adjusted.break_even, adjusted.equivalent_bid, adjusted.equivalent_ask) == (110, 16, 18)
    standard = value(f"{right}110", root="QLN", deliverable="100 QLN", bid=16, ask=18, **model)
    worth, delta, gamma, vega, theta = figures(standard)
    assert figures(adjusted) == approx([worth / 2, delta, gamma * 2, vega / 2, theta / 2], abs=1e-4)
    assert adjusted.implied_vol == standard.implied_vol is not None
    assert float(adjusted.hedge["QLN"]) == approx(float(standard.hedge["QLN"]) / 2, abs=1e-4)


def test_the_hedge_of_a_basket_has_each_ticker():
    price = value("C30", deliverable="100 PAR + 25 SPN", quotes={"PAR": 22, "SPN": 20}, vol="35%", rate="4%")
    delta = black_scholes(1, 27, 30, 1, 0.35, 0.04, 0)[1]
    hedge = {ticker: float(count) for ticker, count in price.hedge.items()}
    assert hedge == approx({"PAR": 100 * delta, "SPN": 25 * delta}, abs=1e-4)


@pytest.mark.parametrize(("vol", "days"), [(0.05, 700), (0.3, 30), (0.5, 365), (2.5, 90), (12, 2)])
def test_the_volatility_of_a_quote_is_found_again(vol, days):
    quote = f"{black_scholes(1, 50, 52, days / 365, vol, 0.03, 0)[0]:.8f}"
    price = value("C62", days=days, rate=0.03, ask=quote)
    assert float(price.implied_vol) == approx(vol, abs=2e-6)
    assert float(price.delta) == approx(black_scholes(1, 50, 52, days / 365, vol, 0.03, 0)[1], abs=2e-6)
    assert price.model_price is None


@pytest.mark.parametrize(("strike", "vol"), [(52, 0.3), (66, 0.22)], ids=["near the money", "near parity"])
def test_an_american_puts_volatility_is_that_of_the_tree(strike, vol):
    quote = f"{tree(-1, 50, strike, 1, vol, 0.03, 0)[0]:.4f}"
    assert float(value(f"P{strike + 10}", rate=0.03, bid=quote).implied_vol) == approx(vol, abs=0.002)


def test_the_mid_gives_the_volatility_and_a_given_one_the_greeks():
    mid, given = value("C62", bid=2, greeks=True), value("C62", vol=0.9)
    both = value("C62", bid=0, ask=4, vol=0.9)
    assert (both.implied_vol, both.delta) == (mid.implied_vol, given.delta)
    assert value("C62", bid=float("nan"), ask=2, greeks=True).implied_vol == mid.implied_vol


@pytest.mark.parametrize(
    ("option", "model", "says"),
    [
        ("P70", {"bid": 10, "rate": 0.05}, "no time value over 10,"),
        ("P70", {"bid": 10}, "no time value over 10,"),
        # Above parity, but below the shares less the discounted strike: 50 − 40 × exp(−0.05).
        ("C50", {"bid": 11, "rate": 0.05}, "no time value over 11.9508,"),
        ("C50", {"bid": 50.01}, "more than the option is worth"),
        ("P70", {"bid": 60.01, "rate": 0.05}, "more than the option is worth"),
    ],
)
def test_no_volatility_fits_a_quote_outside_the_bounds(option, model, says):
    price = value(option, greeks=True, **model)
    assert (price.implied_vol, price.delta, price.hedge) == (None, None, None)
    assert says in messages(price)


def test_a_chains_crossed_quote_implies_nothing_and_its_ask_of_0_is_none():
    price = value("C62")
    crossed, one_sided = (
        model_values(price, ModelInputs(), bid=Decimal(2), ask=Decimal(ask)) for ask in (1, 0)
    )
    assert (crossed.implied_vol, "above the ask" in crossed.findings[0].message) == (None, True)
    assert one_sided.implied_vol == value("C62", bid=2, greeks=True).implied_vol is not None


@pytest.mark.parametrize(
    ("option", "terms", "worth", "delta"),
    [
        ("C10", {}, 50, 1),
        ("C4", {}, 56, 1),
        ("C4", {"root": "2QLN1"}, 50 * exp(-0.02) + 6 * exp(-0.05), exp(-0.02)),
        ("P10", {}, 0, 0),
        ("P4", {}, 0, 0),
        ("C30", {"deliverable": "$4000"}, 10, 0),
        ("C30", {"deliverable": "$4000", "root": "2QLN1"}, 10 * exp(-0.05), 0),
        ("P45", {"deliverable": "$4000"}, 5, 0),
        ("C45", {"deliverable": "$4000"}, 0, 0),
        ("P45", {"quotes": {"QLN": 0}}, 35, -1),
        ("C55", {"days": 0}, 5, 1),
        ("P55", {"days": 0}, 0, 0),
        ("P60", {"days": 0}, 0, -0.5),
    ],
)
def test_an_option_whose_outcome_is_known(option, terms, worth, delta):
    price = value(option, vol=0.8, rate=0.05, dividend_yield=0.02, bid=1, **terms)
    assert figures(price)[:4] == approx([worth, delta, 0, 0], abs=1e-4)
    assert (price.implied_vol, price.complete) == (None, True)
    assert "does not depend on one" in messages(price)


def test_an_accelerated_option_is_valued_to_its_new_expiration():
    price, inputs = value("C62"), ModelInputs(vol=Decimal("0.4"))
    values = model_values(price, inputs, last_day=DAY + datetime.timedelta(30))
    assert float(values.model_price) == approx(black_scholes(1, 50, 52, 30 / 365, 0.4, 0, 0)[0], abs=1e-4)
    assert model_values(price, inputs, last_day=DAY - datetime.timedelta(1)).model_price is None


def test_a_memos_acceleration_ends_the_option():
    memo = FIXTURES / "memos" / "cash-merger-accelerated.txt"
    live, ended = (
        occadj.price("CRVN240119C40", memos=memo, as_of=day, vol=0.3, rate=-0.1)
        for day in ("2023-03-07", "2023-03-20")
    )
    # At a negative rate, the 2.75 is best taken on the last day, March 17.
    assert float(live.model_price) == approx(2.75 * exp(0.1 * 10 / 365), abs=1e-4)
    assert (ended.model_price, "expired on 2023-03-17" in messages(ended)) == (None, True)


@pytest.mark.parametrize("root", ["2ABT1", "2ABT"])
def test_a_memos_flex_root_stays_european(root):
    memo = FIXTURES / "memos" / "spin-off-with-flex-roots.txt"
    dates = {"as_of": "2024-04-02", "since": "2024-03-01" if root == "2ABT" else None}
    price = occadj.price(f"{root}250402P90", {"ABT": 30, "ABBV": 20}, memos=memo, vol=0.3, rate=0.05, **dates)
    assert float(price.model_price) == approx(black_scholes(-1, 50, 90, 1, 0.3, 0.05, 0)[0], abs=1e-4)


def test_a_series_counts_the_days_from_each_date(write):
    file = write("closes.csv", "Date,ABC\n2023-03-20,50\n2023-04-19,50\n2023-04-24,50\n")
    memo = write("memo.txt", abc1(shares(20, "ABC"), "Reverse Split"))
    *live, expired = occadj.price_series("ABC1230421C10", file, memos=memo, vol=0.5)
    expected = [black_scholes(1, 10, 10, days / 365, 0.5, 0, 0)[0] for days in (32, 2)]
    assert [float(each.model_price) for each in live] == approx(expected, abs=1e-4)
    assert expired.model_price is None


def test_terms_that_lie_ahead_do_not_move_the_as_of_date():
    memo = adjustment(90500, "1/5/2068", "ABC", "ABC1", shares(20, "ABC"), "Reverse Split")
    price = occadj.price("ABC1680615C10", {"ABC": 50}, memos=memo, vol=0.1)
    years = (datetime.date(2068, 6, 15) - datetime.date.today()).days / 365
    assert float(price.model_price) == approx(black_scholes(1, 10, 10, years, 0.1, 0, 0)[0], abs=1e-3)


def test_a_missing_quote_gives_no_model_values():
    price = value("C62", quotes={"XYZ": 1}, vol=0.4)
    assert (price.model_price, price.delta, price.complete) == (None, None, False)


def test_what_defaults_is_assumed_and_the_view_says_so(run):
    assert value("C62", vol=0.4).assumed[-2:] == ("rate", "dividend_yield")
    assert value("C62", vol=0.4, rate=0, dividend_yield=0).assumed == value("C62").assumed
    terms = ["--deliverable", "10 QLN + $50", "--quote", "20", "--as-of", DAY]
    view = run("price", "QLN1270615P3", *terms, "--vol", "80%", "--rate", "4%", "--format", "table").out
    assert "At volatility 80%, rate 4%, dividend yield 0 (assumed)." in view
    assert "American exercise" in view and "dividend_yield" not in view


@pytest.mark.parametrize("vol", ["35%", " 35 %", "0.35", 0.35, Decimal(".35")])
def test_spellings_of_a_volatility(vol):
    assert float(value("C62", vol=vol).model_price) == approx(
        black_scholes(1, 50, 52, 1, 0.35, 0, 0)[0], abs=1e-4
    )


@pytest.mark.parametrize(
    ("model", "says"),
    [
        ({"vol": 35}, 'vol="35%"'),
        ({"vol": 0.3, "rate": 4}, 'rate="4%"'),
        ({"vol": 0.3, "rate": -1}, 'rate="-1%"'),
        ({"vol": 0.3, "dividend_yield": "0.6"}, 'dividend_yield="0.6%"'),
        ({"vol": 0}, "must be from 0.1%"),
        ({"vol": "-20%"}, "must be from 0.1%"),
        ({"vol": "1e999999%"}, "must be from 0.1%"),
        ({"vol": "high"}, "not a number"),
        ({"vol": "{0}"}, "not a number"),
        ({"vol": float("nan")}, "not a number"),
        ({"vol": True}, "a number"),
        ({"greeks": True}, "need a volatility"),
    ],
)
def test_inputs_that_are_refused(model, says):
    with pytest.raises(occadj.OccadjError) as raised:
        value("C62", **model)
    assert (says in str(raised.value), raised.value.exit_status) == (True, 2), raised.value


def test_without_the_extra_the_install_command_is_given(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "QuantLib", None)
    result = run("price", "AIV1210115P45", "--greeks")
    assert (result.status, 'pip install ".[greeks]"' in result.err) == (2, True)


def test_quantlibs_evaluation_date_is_the_callers(monkeypatch):
    settings, before = QuantLib.Settings.instance(), value("P62", vol=0.4, rate=0.05)
    monkeypatch.setattr(settings, "evaluationDate", QuantLib.Date(1, 1, 2040))
    assert value("P62", vol=0.4, rate=0.05) == before
    assert settings.evaluationDate == QuantLib.Date(1, 1, 2040)


def test_threads_do_not_mix_their_inputs():
    price = value("P62")

    def at(points):
        return model_values(price, ModelInputs(Decimal(points) / 100, Decimal("0.05")), bid=Decimal(6))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(at, range(10, 210))) == list(map(at, range(10, 210)))
