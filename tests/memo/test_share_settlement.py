"""The day on which delayed shares settle. The sentences are model-written and model-labelled."""

import datetime
import json

import pytest

import occadj
from tests.support import memo_text, read
from tests.support.shapes import SHAPES

DAY = datetime.date(2023, 6, 13)
ACTIVITY = "JRDL1 exercise/assignment activity from June 2, 2023 through June 9, 2023"
PLAIN = f"The JRDL component of {ACTIVITY} will settle through NSCC on June 13, 2023."


def text_with(sentence, name="determination-of-deliverable"):
    return memo_text(name, ("Pricing\n", f"Settlement\n{sentence}\nPricing\n"))


@pytest.mark.parametrize(
    "sentence",
    [
        PLAIN,
        f"The JRDL component of {ACTIVITY}, will settle on June 13, 2023 through NSCC.",
        "The shares will be settled through National Securities Clearing Corporation (NSCC) on 6/13/23.",
        "The JRDL shares will be delivered on Tuesday, June 13, 2023.",
        "Settlement of the stock portion will take place on June 13, 2023.",
        "The settlement date for the JRDL shares will be June 13, 2023.",
        "Settlement will occur on June 13, 2023.",
        f"All {ACTIVITY} is scheduled to settle on June 13, 2023.",
        "The JRDL and cash components will settle on June 13, 2023.",
        "The stock component will be sent to NSCC for settlement on June 13, 2023.",
        "The JRDL component will settle through NSCC with a settlement date of June 13, 2023.",
        "The shares will settle on June 13, 2023, and the cash will settle on June 12, 2023.",
        "The cash will settle on June 12, 2023 and the shares will settle on June 13, 2023.",
        f"{PLAIN} The cash amount will be settled by OCC on June 12, 2023.",
    ],
)
def test_the_day_is_read(sentence):
    memo = read(text_with(sentence))
    assert (memo.status, memo.terms[0].shares_settle_on) == ("ok", DAY)


@pytest.mark.parametrize(
    "sentence",
    [
        "The $1,050.00 cash amount will be settled by OCC on June 13, 2023.",
        "The cash component will settle on June 13, 2023.",
        "Cash in lieu of fractional JRDL shares will settle on June 13, 2023.",
        "The cash portion of the payment for the old shares will settle on June 13, 2023.",
        "The JRDL component has settled through NSCC, and the cash will settle on June 13, 2023.",
        "The JRDL component will settle through NSCC and the cash will settle on June 13, 2023.",
        "The JRDL component will settle through NSCC. The meeting will take place on June 13, 2023.",
        "The JRDL component will settle in the regular way beginning on June 13, 2023.",
        "The JRDL component will not settle on June 13, 2023.",
        "The JRDL component will settle on or after June 13, 2023.",
        "The JRDL component will settle on June 13, 2022.",
        f"{PLAIN} The other shares will settle on June 14, 2023.",
    ],
)
def test_another_day_is_not(sentence):
    assert read(text_with(sentence)).terms[0].shares_settle_on is None


def test_a_bare_settlement_date_beside_cash_in_lieu_is_that_of_the_cash():
    text = memo_text(
        "cash-in-lieu-one-line", ("Disclaimer", "Settlement will occur on 1/5/2032.\nDisclaimer")
    )
    assert read(text).terms[0].shares_settle_on is None


@pytest.mark.parametrize("shape", ["one line", "upper case", "wrapped at 37", "markdown"])
def test_the_day_is_read_in_every_shape(shape):
    assert read(SHAPES[shape](text_with(PLAIN))).terms[0].shares_settle_on == DAY


def test_explain_cites_the_sentence():
    (memo,) = occadj.parse_text(text_with(PLAIN), explain=True)
    (cited,) = [each for each in memo.evidence if each.field == "shares_settle_on"]
    assert (cited.value, cited.text) == ("2023-06-13", PLAIN[:-1])


def test_saved_json_without_the_field_opens(run):
    saved = json.loads(run("parse", "-", stdin=text_with(PLAIN)).out)
    assert saved["terms"][0].pop("shares_settle_on") == "2023-06-13"
    opened = run("parse", "-", stdin=json.dumps(saved))
    assert (opened.status, json.loads(opened.out)["terms"][0]["shares_settle_on"]) == (0, None)
