import pytest

from occadj.ingest.ocr_errors import correct_errors


@pytest.mark.parametrize(
    ("read", "other", "meant"),
    [
        ("WCC! = 0.23 (WCC)", "WCC1", "WCC1 = 0.23 (WCC)"),
        ("to WCCI and 2WCC 1 today", "WCC1 2WCC1", "to WCC1 and 2WCC1 today"),
        ("98 (AlV) Shares", "", "98 (AIV) Shares"),
        ("CUSIP: 95082P 1O5", "", "CUSIP: 95082P105"),
        ("Strike Divisor. !", "", "Strike Divisor: 1"),
        ("Option Symbol: AIV 1", "", "Option Symbol: AIV1"),
        ("Futures Symbol: WCCID on Wick (WCC)", "", "Futures Symbol: WCC1D on Wick (WCC)"),
        ("New Symbol: AIV\u2018 and AIV! too", "AIV1", "New Symbol: AIV1 and AIV1 too"),
        ("Date: 22?", "", "Date: ???"),
    ],
)
def test_an_ocr_error_with_one_possible_meaning_is_corrected(read, other, meant):
    assert correct_errors(read, other) == meant


@pytest.mark.parametrize(
    ("read", "other"),
    [
        ("WCCI", ""),
        ("Wick Inc. (WCCI) and WCCI options", "WCC1"),
        ("the WCC 1 for 10 split gives WCC 1) 10 shares", "WCC1"),
        ("CUSIP: 95082P1O6", ""),
        ("S61.00 Cash and 1O0 shares", "$61.00 Cash and 100 shares"),
    ],
)
def test_nothing_is_guessed(read, other):
    assert correct_errors(read, other) == read
