"""An event on a security touches every root that delivers it."""

import pytest

import occadj
from tests.support import codes, fixture, read
from tests.support.notices import adjustment, adjustment_text, shares

CHAIN = [fixture("stock-merger"), fixture("cash-in-lieu-one-line")]
HALVED = {"event": "2 For 1 Stock Split", "Strike_Divisor": 2, "Contract_Multiplier": 2}
DIVIDEND = {"event": "Cash Distribution", "Strike_Divisor": None, "Strike_Prices": "Reduced by 2.00"}
EVENTS = {
    "reverse split": adjustment(90500, "6/1/2023", "BRVK", "BRVK2", shares(20, "BRVK"), "Reverse Split"),
    "whole split": adjustment(90500, "6/1/2023", "BRVK", "BRVK", shares(100, "BRVK"), **HALVED),
    "dividend": adjustment(90500, "6/1/2023", "BRVK", "BRVK", shares(100, "BRVK"), **DIVIDEND),
    "merger": adjustment(90500, "6/1/2023", "BRVK", "BRVK", "$5,000.00 Cash", "Cash Settlement"),
    "rename": adjustment(90500, "6/1/2023", "BRVK", "NOVK", shares(100, "NOVK"), "Symbol Change"),
    "a sibling's rename": adjustment(90500, "6/1/2023", "BRVK3", "NOVK1", shares(9, "NOVK"), "Symbol Change"),
}


def priced(day, *memos, symbol="BRVK1", **more):
    return occadj.price(symbol, {"BRVK": "50", "ZQ": "10"}, memos=memos, as_of=day, **more)


@pytest.mark.parametrize("event", EVENTS.values(), ids=EVENTS)
def test_a_root_without_its_own_memo_is_in_doubt_from_that_day(event):
    memos = [*CHAIN, event]
    assert priced("2023-05-31", *memos).complete
    answers = (
        priced("2023-06-01", *memos),
        occadj.settle("BRVK1240119C30", date="2023-06-01", memos=memos),
        occadj.adjust("BRVK1240119C30", since="2023-03-01", memos=memos),
        occadj.show("BRVK1", memos=memos),
    )
    for answer in answers:
        assert not answer.complete and "#90500" in answer.warnings[-1].message


def test_the_book_finds_the_event_by_the_delivered_ticker():
    book = occadj.Book()
    earlier = adjustment(90400, "1/3/2023", "OLD", "ZQ1", f"1) {shares(9, 'ZQ')} 2) {shares(9, 'BRVK')}")
    later = adjustment(90500, "6/1/2023", "ZQ1", "ZQ1", f"1) {shares(9, 'ZQ')} 2) $450.00 Cash")
    book.add([later, *CHAIN, earlier])
    assert codes(occadj.price("BRVK1", {"BRVK": "50"}))[-1] == "event_without_memo"


def test_the_roots_own_memo_ends_the_doubt():
    own = adjustment(90501, "6/1/2023", "BRVK1", "BRVK1", f"1) {shares(12, 'BRVK')} 2) $136.17 Cash")
    assert priced("2023-06-02", *CHAIN, EVENTS["reverse split"], own).complete


def test_a_later_memo_restores_the_terms_but_not_the_strike():
    memos = *CHAIN, EVENTS["whole split"], adjustment(90600, "9/1/2023", "BRVK1", "BRVK1", shares(31, "ZQ"))
    assert priced("2023-09-05", *memos, symbol="BRVK1240119C15").complete
    assert not priced("2023-09-05", *memos, symbol="BRVK1240119C30", since="2023-03-01").complete


def test_a_merger_into_a_company_is_no_event_on_its_share():
    assert priced(
        "2023-07-03", *CHAIN, adjustment(90500, "6/1/2023", "ZQ", "BRVK2", shares(7, "BRVK"))
    ).complete


def test_a_ticker_reused_years_later_is_another_security():
    text = adjustment_text(90500, "6/1/2026", "BRVK", "BRVK2", shares(20, "BRVK"), "Reverse Split")
    assert priced("2026-07-01", *CHAIN, read(text)).complete
    assert not priced("2026-07-01", *CHAIN, read(text.replace("Example Company", "Brevik Controls"))).complete


def test_a_standard_position_is_touched_only_if_it_is_older(write):
    memos = [*CHAIN, adjustment(90500, "6/1/2023", "BRVK1", "BRVK1", shares(12, "BRVK"), "Reverse Split")]
    file = write("held.csv", "BRVK240119C30,1\n")
    rows = (
        occadj.positions(file, {"BRVK": "50"}, memos=memos, as_of="2023-06-05", since=since)[0]
        for since in ("2023-05-31", "2023-06-01", None)
    )
    assert [row.complete for row in rows] == [False, True, True]


def test_an_adjusted_root_without_any_memo_is_touched_too():
    assert not occadj.adjust("BRVK1240119C30", since="2023-03-01", memos=EVENTS["whole split"]).complete


def test_a_settlement_memo_shows_that_the_anticipated_merger_happened(write):
    anticipated = fixture("stock-merger", ("#90001", "#89990"), ("- Contract", "- Anticipated"))
    file = write("held.csv", "ALDM240119C30,1\n")
    (row,) = occadj.positions(file, {"ALDM": "31"}, memos=[anticipated, CHAIN[1]], as_of="2023-03-01")
    assert not row.complete


def test_yahoos_close_before_a_split_is_in_doubt(write):
    file = write("yahoo.csv", "Price,Close\nTicker,BRVK\nDate,\n2023-05-30,250\n")
    answers = (
        occadj.price("BRVK1", given, quote_files=file, memos=memos)
        for given, memos in (
            (None, [*CHAIN, EVENTS["reverse split"]]),
            ({"BRVK": 50}, [*CHAIN, EVENTS["reverse split"]]),
            (None, CHAIN),
        )
    )
    assert [answer.complete for answer in answers] == [False, True, True]


def test_an_own_memo_of_the_next_day_leaves_only_that_day_in_doubt():
    own = adjustment(90501, "6/2/2023", "BRVK1", "BRVK1", shares(12, "BRVK"), "Reverse Split", "5/31/2023")
    memos = [*CHAIN, EVENTS["reverse split"], own]
    assert [priced(day, *memos).complete for day in ("2023-06-01", "2023-06-02")] == [False, True]
    assert occadj.adjust("BRVK1240119C30", since="2023-03-01", memos=memos).complete


def test_cash_fixed_under_an_unknown_root_gives_a_rename_away():
    memos = [CHAIN[0], fixture("cash-in-lieu-one-line", ("BRVK", "NOVK"))]
    occadj.Book().add(memos)
    for source in (memos, None):
        answer = occadj.price("BRVK1", {"BRVK": "50"}, memos=source, as_of="2023-03-01")
        assert not answer.complete and any("#90031" in each.message for each in answer.warnings)


def test_an_exercise_on_the_old_root_on_the_day_of_the_change(write):
    rows = "".join(f"BRVK240119C30,1,exercised,2023-06-{day}\n" for day in ("01", "20"))
    file = write("day.csv", f"Symbol,Contracts,Action,Date\n{rows}")
    ledger, _ = occadj.settle_activity(file, memos=EVENTS["reverse split"])
    assert [row.complete for row in ledger] == [False, True]
