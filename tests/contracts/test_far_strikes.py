"""Only a bare number may be a strike in thousandths. A put on a failed bank is no cause for alarm."""

import pytest

TERMS = ("--deliverable", "100 BNKQ", "--quote", "BNKQ=0.05", "--as-of", "2023-06-15")


def spellings(strike):
    return [
        f"BNKQ240119P{strike * 1000:08}",
        f"BNKQ  240119P{strike * 1000:08}",
        f"O:BNKQ240119P{strike * 1000:08}",
        f"BNKQ240119P{strike}.0",
        f"BNKQ 01/19/2024 {strike}.00 P",
        f"BNKQ Jan 19 2024 ${strike} Put",
    ]


def value(run, symbol):
    """The exit statuses and values of `price` and of `positions`."""
    held = f'Symbol,Quantity\n"{symbol}",1\n'
    results = run("price", symbol, *TERMS), run("positions", "-", *TERMS[2:], stdin=held)
    return {(each.status, each.record["intrinsic"]) for each in results}


@pytest.mark.parametrize("strike", [120, 500, 1200])
def test_a_strike_in_dollars_or_in_osi_form(run, strike):
    for symbol in spellings(strike):
        assert value(run, symbol) == {(0, f"{strike * 100 - 5}.00")}, symbol


@pytest.mark.parametrize(("strike", "status"), [(120, 0), (500, 3), (12500, 3)])
def test_a_bare_number_that_would_be_a_usual_strike_in_thousandths(run, strike, status):
    for symbol in (f"BNKQ240119P{strike}", f"BNKQ 01/19/2024 {strike} P"):
        assert value(run, symbol) == {(status, f"{strike * 100 - 5}.00")}, symbol


@pytest.mark.parametrize(("strike", "status"), [("500.00", 0), ("$500", 0), ('"$1,200.00"', 0), ("12500", 3)])
def test_a_strike_in_a_column_of_its_own(run, strike, status):
    held = f"Underlying,Expiration,Strike,Put/Call,Quantity\nBNKQ,2024-01-19,{strike},Put,1\n"
    assert run("positions", "-", *TERMS[2:], stdin=held).status == status


def test_a_quantity_that_equals_the_strike_is_not_the_strike(run):
    held = "Symbol,Quantity\nBNKQ240119P00500000,500\n"
    assert run("positions", "-", *TERMS[2:], stdin=held).status == 0


def test_after_a_reverse_split_it_is_the_roots_price_that_counts(run):
    # 1500 is only 50 times the share, but 1,250 times the underlying price of 1.20.
    assert run("price", "KQ1680120P1500", "--deliverable", "4 KQ", "--quote", "KQ=30").status == 3
