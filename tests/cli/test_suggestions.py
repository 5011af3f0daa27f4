"""What a message suggests is, pasted as it stands, right or refused."""

import re
import shlex

import pytest

from tests.findings.memos import REVERSE_SPLIT, SPLIT
from tests.support.notices import adjustment_text, shares

FLAG = re.compile(r"(--(?:deliverable|quote|multiplier|since|as-of)) ('[^']*'|[A-Z\d][\w=-]*(?:\.\d+)?)")
PRICE_ABC1 = ("price", "ABC1240119C5", "--quote", "ABC=50")


def suggested(text):
    """Each flag with a value in a message, once, as the arguments that a shell would make of it."""
    return [shlex.split(" ".join(found)) for found in dict.fromkeys(FLAG.findall(text))]


def said(result):
    warnings = (each["message"] for record in result.records for each in record["warnings"])
    return " ".join([result.err, *warnings])


@pytest.fixture(autouse=True)
def files(write):
    write("reverse.txt", REVERSE_SPLIT)
    write("split.txt", SPLIT)
    write("held.csv", "Symbol,Quantity\nABC240119C30,1\n")


@pytest.mark.parametrize(
    "command",
    [
        "price DEF1240119C5 --quote DEF=50",
        "settle DEF1240119C5",
        "price ABC1240119C5 --memo reverse.txt",
        "price ABC240119C5 --quote ABC=50 --memo reverse.txt",
        "adjust ABC240119C30",
        "adjust --positions held.csv",
        "positions held.csv --quote ABC=50 --memo reverse.txt",
    ],
)
def test_what_only_the_user_knows_is_left_blank_and_refused(run, command):
    arguments = shlex.split(command)
    flags = suggested(said(run(*arguments)))
    assert flags and {run(*arguments, *flag).status for flag in flags} == {2}


def test_a_root_that_was_just_adjusted_is_not_offered_standard_terms(run):
    result = run("settle", "ABC240119C5", "--memo", "reverse.txt")
    assert result.status != 0 and "ABC1" in result.err and "100 ABC" not in result.err


@pytest.mark.parametrize(
    ("flag", "value"),
    [("--deliverable", "some shares"), ("--deliverable", "25"), ("--as-of", "soon")],
)
def test_the_form_that_is_shown_for_a_bad_value_is_refused(run, flag, value):
    command = ("price", "DEF1240119C5", "--deliverable", "20 DEF + 5 GHI", "--quote", "DEF=50")
    error = " ".join(run(*command, flag, value).err.split())
    (form,) = re.findall(r"(?:[Ww]rite it|give both,) as ('[^']*'|[A-Z\d][\w=/-]*)", error)
    assert run(*command, flag, *shlex.split(form)).status == 2


def test_a_price_without_its_flag_is_not_given_another_price(run):
    command = ("price", "WCC1", "--quote", "WCC=32.18")
    (flag,) = suggested(run(*command, "WCC PR A=20").err)
    assert (flag, run(*command, *flag).status) == (["--quote", "WCC PR A=20"], 0)


@pytest.mark.parametrize("ratio", ["1/10", "1/25", "1/200", "2/3", "3/2", " 1/10 ", "1 / 10", "10/1"])
def test_the_ratio_of_a_split_is_refused_as_a_deliverable(run, ratio):
    for command in (PRICE_ABC1, ("settle", "ABC1"), ("add", "--root", "ABC1")):
        result = run(*command, "--deliverable", ratio)
        assert (result.status, result.out) == (2, "")
        assert suggested(result.err.partition("is not clear")[0]) == []


@pytest.mark.parametrize(
    ("terms", "intrinsic"),
    [("1/10 --multiplier 10", "0.00"), ("1/100", "0.00"), ("20/100", "500.00"), ("150/150", "6750.00")],
)
def test_shares_over_a_multiplier(run, terms, intrinsic):
    result = run(*PRICE_ABC1, "--deliverable", *terms.split())
    assert (result.status, result.record["intrinsic"]) == (0, intrinsic)


def test_a_multiplier_that_disagrees_with_the_ratio_is_refused(run):
    assert run(*PRICE_ABC1, "--deliverable", "1/10", "--multiplier", "100").status == 2


def test_the_books_multiplier_is_right(run):
    odd_split = {"event": "3 For 2 Stock Split", "Strike_Divisor": 1.5, "New_Multiplier": 150}
    run("add", "-", stdin=adjustment_text(90500, "3/1/2023", "ABC", "ABC1", shares(150, "ABC"), **odd_split))
    command = (*PRICE_ABC1, "--deliverable", "150 ABC")
    (flag,) = suggested(run(*command).err)
    assert run(*command, *flag).record["intrinsic"] == "6750.00"  # (50 - 5) x 150


def test_the_quote_of_a_worthless_share_is_right(run, write):
    closes = write("closes.csv", "Date,ABC\n2023-05-01,0\n")
    command = ("price", "ABC1240119P5", "--memo", "reverse.txt", "--quotes", closes)
    (flag,) = suggested(said(run(*command)))
    result = run(*command, *flag)
    assert (result.status, result.record["intrinsic"]) == (0, "500.00")


def test_the_nearest_day_of_a_quote_file_is_right(run, write):
    closes = write("closes.csv", "Date,ABC\n2023-05-01,50\n2023-05-05,60\n")
    command = ("price", "ABC1", "--memo", "reverse.txt", "--quotes", closes, "--as-of", "2023-05-06")
    (flag,) = suggested(run(*command).err)
    result = run(*command, *flag)
    assert (result.status, result.record["price"]) == (0, "12.00")


def test_the_nearest_day_is_refused_if_it_is_before_the_terms(run, write):
    closes = write("closes.csv", "Date,ABC\n2023-02-27,10\n2023-02-28,10\n")
    command = ("price", "ABC1", "--memo", "reverse.txt", "--quotes", closes, "--as-of", "2023-03-01")
    (flag,) = suggested(run(*command).err)
    assert run(*command, *flag).status in (1, 3)


def test_the_date_for_todays_symbol_is_right(run, write):
    ahead = adjustment_text(90500, "1/5/2068", "ABC", "ABC1", shares(20, "ABC"), "Reverse Split")
    command = ("adjust", "ABC680615C30", "--memo", write("ahead.txt", ahead))
    (flag,) = suggested(said(run(*command)))
    assert run(*command, *flag).record["root"] == "ABC"


def test_no_date_is_made_up_for_an_exercise(run):
    activity = "Symbol,Contracts,Action,Date\nABC240119C30,1,exercised,yesterday\n"
    result = run("settle", "--activity", "-", stdin=activity)
    assert result.status == 1 and not re.search(r"\d{4}-\d\d-\d\d", result.err)
