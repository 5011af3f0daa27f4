"""DataFrames in and out."""

import datetime
import json
import subprocess
import sys
from decimal import Decimal

import msgspec
import pandas as pd
import polars as pl
import pytest

import occadj
from tests.support import FIXTURES

QLN = {"deliverable": "10 QLN + $50"}
CALL = "QLN1270615C2"
DAYS = ["2026-06-15", "2026-06-16"]
# 0.1 × 20.10 + 0.50, and 0.1 × 21.30 + 0.50.
PRICES = [(datetime.date(2026, 6, 15), Decimal("2.51")), (datetime.date(2026, 6, 16), Decimal("2.63"))]
CLOSES = [20.1, 21.3]
both_libraries = pytest.mark.parametrize("library", [pd, pl], ids=["pandas", "polars"])


def a_call(**more):
    return occadj.price(CALL, {"QLN": 20}, as_of=DAYS[0], **QLN, **more)


def series_from(quote_files):
    return [(each.day, each.exact) for each in occadj.price_series("QLN1", quote_files, **QLN)]


def test_to_dict_has_the_shape_of_the_json_with_decimals_and_dates():
    fields = a_call().to_dict()
    assert (fields["intrinsic"], fields["expiration"]) == (Decimal(50), datetime.date(2027, 6, 15))
    assert fields["legs"][0] == {"ticker": "QLN", "coefficient": Decimal("0.1"), "quote": 20, "value": 2}
    assert json.loads(json.dumps(fields, default=str)) == json.loads(msgspec.json.encode(a_call()))


def test_a_large_record_has_a_short_repr_and_a_small_one_a_whole():
    call = a_call()
    assert repr(call) == (
        f"<Price symbol={CALL} root=QLN1 day=2026-06-15 price=2.50 intrinsic=50.00 complete=True>"
    )
    assert repr(call.legs[1]) == "Leg(ticker=None, coefficient=None, quote=None, value=Decimal('0.5'))"
    assert repr(occadj.price("WCC1")).endswith("complete=False warnings=sample>")


def test_dir_lists_the_functions():
    assert {"price", "positions", "to_pandas", "Book"} <= set(dir(occadj))


def test_pandas_gets_floats_and_dates_also_where_all_are_null():
    frame = occadj.to_pandas([a_call(), occadj.price("QLN1", **QLN)])
    assert list(frame.columns) == list(a_call().to_dict())
    assert frame["price"].fillna(-1).tolist() == [2.5, -1]
    assert (frame["bid_value"].dtype, frame["memo_date"].dtype.kind) == ("float64", "M")
    assert frame["expiration"][0] == pd.Timestamp("2027-06-15")
    assert frame[frame["in_the_money"]]["symbol"].tolist() == [CALL]
    assert frame["legs"][0][0] == {"ticker": "QLN", "coefficient": 0.1, "quote": 20.0, "value": 2.0}


def test_polars_gets_floats_and_dates_also_where_all_are_null():
    frame = occadj.to_polars([occadj.price("QLN1", **QLN), a_call()])
    assert frame["price"].to_list() == [None, 2.5]
    assert (frame.schema["bid_value"], frame.schema["memo_date"]) == (pl.Float64, pl.Date)
    assert frame["legs"][1][0] == {"ticker": "QLN", "coefficient": 0.1, "quote": 20.0, "value": 2.0}


@pytest.mark.parametrize("convert", [occadj.to_pandas, occadj.to_polars])
class TestBothWaysOut:
    def test_exact_keeps_every_place(self, convert):
        records = [occadj.price("QLN1", {"QLN": quote}, **QLN) for quote in ("20", "0.1234567890123")]
        assert convert(records, exact=True)["exact"].to_list() == [
            Decimal("2.5"),
            Decimal("0.51234567890123"),
        ]

    def test_one_record_and_none(self, convert):
        assert (len(convert(a_call())), len(convert([])), len(convert(iter([a_call()])))) == (1, 0, 1)

    @pytest.mark.parametrize("exact", [False, True])
    def test_every_kind_of_record(self, convert, exact):
        memos = [memo for memo in occadj.parse_each(FIXTURES / "memos") if isinstance(memo, occadj.Memo)]
        bookings, totals = occadj.settle_activity(FIXTURES / "tables" / "activity.csv")
        others = [occadj.show("WCC1"), occadj.price("WCC1"), occadj.adjust("AIV1210115C5", since=DAYS[0])]
        positions = occadj.positions(FIXTURES / "tables" / "schwab.csv")
        for records in (
            memos,
            bookings,
            totals,
            positions,
            occadj.terms("WCC1"),
            *([each] for each in others),
        ):
            assert convert(records, exact=exact).shape == (len(records), len(records[0].to_dict()))

    def test_records_of_two_classes_give_the_columns_of_both(self, convert):
        assert {"intrinsic", "net_cash"} <= set(convert([a_call(), occadj.settle("AIV1")]).columns)

    def test_what_is_no_record_is_refused(self, convert):
        with pytest.raises(occadj.OccadjError, match="one list of them"):
            convert(([a_call()], []))


def test_a_library_that_is_not_installed_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "polars", None)
    with pytest.raises(occadj.OccadjError, match="pip install polars"):
        occadj.to_polars([])


def test_neither_library_is_imported_unasked():
    script = (
        "import occadj, sys; occadj.price('AIV1', {'AIV': 41}); print({'pandas', 'polars'} & {*sys.modules})"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


LONG = {"date": DAYS, "symbol": ["QLN", "QLN"], "close": CLOSES}
INDEX = pd.to_datetime(DAYS)
QUOTE_FRAMES = {
    "long": pd.DataFrame(LONG),
    "long, with rows out of order": pd.DataFrame(LONG, index=[7, 3]),
    "float32": pd.DataFrame(LONG).astype({"close": "float32"}),
    "nullable float32": pd.DataFrame(LONG).astype({"close": "Float32", "symbol": "category"}),
    "two levels of index": pd.DataFrame(LONG).assign(date=INDEX).set_index(["symbol", "date"]),
    "an index that is also a column": pd.DataFrame(LONG).set_index("date", drop=False),
    "wide": pd.DataFrame({"QLN": CLOSES, "XYZ": [None, 3]}, index=INDEX),
    "an index with any name": pd.DataFrame({"QLN": CLOSES}, index=INDEX.rename("dt")),
    "an index in a time zone": pd.DataFrame({"QLN": CLOSES}, index=INDEX.tz_localize("Asia/Tokyo")),
    "an index of date objects": pd.DataFrame({"QLN": CLOSES}, index=INDEX.date),
    "an index that was saved": pd.DataFrame({"Unnamed: 0": DAYS, "QLN": CLOSES}),
    "a Series": pd.Series(CLOSES, index=INDEX, name="QLN"),
    "a history by ticker": {"QLN": pd.DataFrame({"Open": [1, 2], "Close": CLOSES}, index=INDEX)},
    "a Series by ticker": {"QLN": pd.Series(CLOSES, index=INDEX)},
    "several": [pd.DataFrame(LONG)[:1], pl.DataFrame(LONG)[1:]],
    "Polars": pl.DataFrame(LONG).cast({"close": pl.Float32}).with_columns(pl.col("date").str.to_date()),
    "lazy": pl.LazyFrame(LONG),
}


@pytest.mark.parametrize("name", QUOTE_FRAMES)
def test_a_frame_of_quotes(name):
    assert series_from(QUOTE_FRAMES[name]) == PRICES


def test_yfinances_frame_is_read_with_its_warning():
    columns = pd.MultiIndex.from_product([["Open", "Close"], ["QLN"]], names=["Price", "Ticker"])
    frame = pd.DataFrame([[1, CLOSES[0]], [2, CLOSES[1]]], index=INDEX.rename("Date"), columns=columns)
    frame.to_csv("saved.csv")
    from_frame, from_file = (occadj.price("QLN1", quote_files=each, **QLN) for each in (frame, "saved.csv"))
    assert from_frame.exact == PRICES[1][1]
    assert [each.code for each in from_frame.warnings] == [each.code for each in from_file.warnings] != []


@pytest.mark.parametrize(
    "frame", [pd.DataFrame({"close": [20.1]}, index=["QLN"]), pd.DataFrame([["QLN", 20.1]])], ids=str
)
def test_tickers_in_the_index_and_columns_without_names(frame):
    assert occadj.price("QLN1", quote_files=frame, **QLN).exact == PRICES[0][1]


@both_libraries
def test_a_header_that_repeats_a_name_is_read_as_in_its_file(library):
    path = FIXTURES / "tables" / "yfinance.csv"
    from_frame, from_file = (
        occadj.price("WCC1", quote_files=each) for each in (library.read_csv(path), path)
    )
    assert from_frame.exact == from_file.exact is not None


@both_libraries
def test_a_missing_price_in_a_frame_is_a_missing_quote(library):
    frame = library.DataFrame({"symbol": ["QLN", "XYZ"], "close": [float("nan"), 3.0]})
    assert occadj.price("QLN1", quote_files=frame, **QLN).missing == ("QLN",)


@pytest.mark.parametrize(
    "quotes",
    [
        {"QLN": float("nan")},
        {"QLN": None},
        {"QLN": Decimal("NaN")},
        pd.Series({"QLN": None, "XYZ": 3}, dtype="float32"),
        pd.Series({"QLN": None, "XYZ": 3}, dtype="Int64"),
    ],
)
def test_a_nan_is_a_missing_quote(quotes):
    price = occadj.price("QLN1", quotes, **QLN)
    assert (price.price, price.missing, price.complete) == (None, ("QLN",), False)


def test_a_series_of_float32_has_no_false_digits():
    assert occadj.price("QLN1", pd.Series({"QLN": 20.1}, dtype="float32"), **QLN).exact == PRICES[0][1]


@both_libraries
def test_a_frame_of_positions(library):
    symbols = ["XYZ270615C10", "XYZ270615P15", "XYZ"]
    frame = library.DataFrame(
        {"account": [12.0, None, 12.0], "symbol": symbols, "quantity": [3.0, -1.0, 9.5]}
    )
    rows = occadj.positions(frame, {"XYZ": 12}, as_of=DAYS[0])
    assert [(row.account, row.contracts, row.position_intrinsic, row.source) for row in rows] == [
        ("12", 3, 600, "the DataFrame"),
        (None, -1, -300, "the DataFrame"),
    ]
    assert [row.contracts for row in occadj.adjust_positions(frame, since=DAYS[0])] == [3, -1]


@both_libraries
def test_coverage_takes_a_frame(library):
    frame = library.DataFrame({"symbol": ["XYZ270615C10", "XYZ"], "quantity": [-2, 150]})
    (row,) = occadj.coverage(frame, as_of=DAYS[0])
    assert (row.owed, row.held, row.short_by) == (200, 150, 50)


@both_libraries
def test_a_frame_of_activity_settles_as_its_file_does(library):
    path = FIXTURES / "tables" / "activity.csv"
    assert occadj.settle_activity(library.read_csv(path)) == occadj.settle_activity(path)


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (
            lambda: occadj.positions(pd.DataFrame({"symbol": ["XYZ270615C10"], "quantity": [1.5]})),
            "the DataFrame, line 2",
        ),
        (lambda: occadj.positions(pd.DataFrame()), "the DataFrame: "),
        (lambda: series_from(pl.DataFrame()), "the DataFrame: it is empty"),
        (lambda: series_from(pd.DataFrame({"Close": CLOSES}, index=INDEX)), '{"TICKER": frame}'),
        (lambda: occadj.price("AIV1", pl.DataFrame(LONG)), "Give a DataFrame as `quote_files`"),
        (lambda: occadj.positions(pd.read_csv(FIXTURES / "tables" / "fidelity.csv")), "index_col=False"),
        (lambda: occadj.positions(5), "a path or a DataFrame"),
    ],
)
def test_errors_name_the_frame_and_the_way_out(call, says):
    with pytest.raises(occadj.OccadjError) as raised:
        call()
    assert says in str(raised.value)
