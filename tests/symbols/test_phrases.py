import pytest

from occadj.symbols.options import parse_option

WCC1_CALL = """
WCC1--210115C00095000 ¦ OPRA:WCC1210115C95.0 ¦ US.WCC1210115C95000 ¦ WCC1210115C95000.US ¦ WCC1_011521C95
WCC1 210115C95 ¦ WCC1 210115 C 95.00 ¦ WCC1 210115 95.00C ¦ WCC1 210115 C 00095000 ¦ WCC120210115C95
WCC1 20210115C95 ¦ WCC1|20210115|95.00C ¦ WCC1:2021:1:15:CALL:95.000000 ¦ WCC1_20210115_95_C
WCC1-15JAN21-95-C ¦ WCC1-2021-01-15-C-95 ¦ WCC115Jan21C95.00 ¦ WCC1 15Jan21 C95 ¦ WCC1 15Jan2021 95 Call
WCC1 1/15/2021 Call $95.00 ¦ WCC1 $95 Call 1/15/21 ¦ $WCC1 95c 1/15/21 ¦ wcc1 1-15-21 95c
WCC1 Jan 15 '21 $95 Call ¦ WCC1 Jan 15 ’21 $95 Call ¦ WCC1 Jan15'21 95 CALL @AMEX ¦ WCC1 Jan-15-2021 95 C
WCC1 January 15th, 2021 $95 calls ¦ WCC1 Jan. 15, 2021 95.00 Call ¦ WCC1 2021 Jan 15 95 call
WCC1 15 JAN 21 95 CALL ¦ WCC1 100 (Weeklys) 15 JAN 21 95 CALL ¦ WCC1 $95 15 Jan 21 Call 100
WCC1 15.01.2021 95,00 C ¦ WCC1 US 01/15/21 C95 Equity ¦ WCC1 1/15/21 C95 Index ¦ WCC1 95 Jan 15 2021 Call
Call WCC1 95 2021-01-15 ¦ CALL .WCC1 01/15/21 95 ¦ 2021-01-15 WCC1 95 call ¦ Jan 15 2021 $95 Call WCC1
WCC1 $95 Call exp 1/15/2021 ¦ WCC1, 1/15/2021, 95, Call ¦ WCC1 Call 95 (Jan 15 2021) ¦ WCC1 call @ 95 1/15/21
WCC1   JAN2021 95 C [WCC1  210115C00095000 100] ¦ CALL (WCC1) WESCO INTL INC JAN 15 21 $95 (100 SHS)
"""
SPELLINGS = WCC1_CALL.strip().replace("\n", " ¦ ").split(" ¦ ")


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_one_option_as_screens_show_it(spelling):
    assert parse_option(spelling).osi == "WCC1210115C00095000"


@pytest.mark.parametrize(
    ("spelling", "osi"),
    [
        ("XYZ 15 JAN 21 28 CALL", "XYZ210115C00028000"),
        ("XYZ JAN 15 21 28 CALL", "XYZ210115C00028000"),
        ("XYZ 28 PUT JAN 15 21", "XYZ210115P00028000"),
        ("XYZ 100 15 JAN 21 100 PUT", "XYZ210115P00100000"),
        ("XYZ 15 JAN 21 PUT 100", "XYZ210115P00100000"),
        ("C 1/15/21 50 P", "C210115P00050000"),
        ("C 1/15/21 PUT 50", "C210115P00050000"),
        ("PUT C 1/15/21 50", "C210115P00050000"),
        ("MAR 15 JAN 21 50 C", "MAR210115C00050000"),
        ("EXP 1/15/21 $.50 Call", "EXP210115C00000500"),
        ("SPXW 12/30/22 $3,860 Put", "SPXW221230P03860000"),
        ("BRK/B US 02/06/26 C495 Equity", "BRK.B260206C00495000"),
        ("XYZ15Jan21C50.00", "XYZ210115C00050000"),
        ("XYZ5Feb21C50.00", "XYZ210205C00050000"),
        ("XYZ45Feb21C50.00", "XYZ4210205C00050000"),
    ],
)
def test_parts_that_resemble_each_other(spelling, osi):
    assert parse_option(spelling).osi == osi


@pytest.mark.parametrize(
    "spelling",
    [
        "XYZ Jan 2021 50 call",
        "XYZ 1/15 50 call",
        "XYZ Jan 15 50 call",
        "XYZ 15/01/2021 50 call",
        "XYZ 1/15/21 50",
        "XYZ 1/15/21 50/55 call",
        "XYZ 1/15/21 12 1/2 call",
        "XYZ 1/15/21 1,000 call",
        "XYZ 1/15/21 50 call put",
        "short XYZ 1/15/21 50 call",
        "-2 XYZ 1/15/21 50 call",
        "XYZ ADJ 1/15/21 50 call",
        "XYZ 150 15 JAN 21 50 CALL",
        "XYZ CN 01/15/21 C50 Equity",
        "XYZ15Feb21C50.00",
    ],
)
def test_nothing_is_guessed_or_dropped(spelling):
    assert parse_option(spelling) is None


def test_thousandths_only_where_asked():
    assert parse_option("XYZ210115C50000").strike == 50000
    assert parse_option("XYZ210115C50000", thousandths=True).strike == 50
