"""`chain` and `occadj.chain`: layouts, dates, share prices, bad rows and output."""

import csv
import datetime
import doctest
import gzip
import io
import re
import tracemalloc
from decimal import Decimal

import pytest

import occadj
from occadj import limits
from occadj.engine import Engine, Listener
from occadj.engine.chain import ChainRequest
from occadj.errors import InputError
from occadj.feeds.chain_layouts import LAYOUTS
from occadj.feeds.chains import ChainFile
from occadj.symbols.quotes import Quotes
from tests.support import FIXTURES, PROJECT, memo_path
from tests.support.workbooks import workbook

CHAINS = FIXTURES / "chains"
MANUAL = PROJECT / "docs" / "chains.md"
SAMPLES = sorted(path for path in (CHAINS / "layouts").iterdir() if path.stem != "optionsdx")
SPLIT = memo_path("reverse-split")
DAY = datetime.date(2023, 10, 2)
HEADER = "symbol,underlying,underlying_price,date\n"
CALL = "MRLW1240119C00001000"
STANDARD = "XYZ240119C00045000"


@pytest.fixture
def chain(run):
    """Run `chain` on a text, with the reverse split of MRLW."""
    return lambda text, *flags: run("chain", "-", "--memo", SPLIT, *flags, stdin=text)


def codes(result):
    return [[each["code"] for each in record["warnings"]] for record in result.records]


def column(result, name):
    return [each[name] for each in result.records]


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_each_layout(path):
    unpriced = ("yahoo.csv", "optionmetrics.csv", "polygon-flat-file.csv", "tradier.json", "databento.csv")
    quotes = {"MRLW": 30} if path.name in unpriced else {}
    call, put = occadj.chain(path, quotes, memos=SPLIT, as_of=DAY if path.name == "yahoo.csv" else None)
    assert (call.symbol, call.day, call.price, call.intrinsic) == (CALL, DAY, Decimal("1.20"), 20)
    assert (call.standard, call.break_even, call.equivalent_shares, call.complete) == (False, 25, 4, True)
    assert (put.right, put.intrinsic, put.complete) == ("put", {1: 0, 1.5: 30}[put.strike], True)


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_each_option_has_its_own_bid_and_ask(path):
    file = ChainFile(str(path), None, None)
    quotes = [file.bid_and_ask(each[1], each[-1]) for each in file.options(pytest.fail)]
    asks = [ask and float(ask) for _, ask in quotes]
    unquoted = path.name in ("yahoo.csv", "polygon-flat-file.csv")
    assert asks == [None, None] if unquoted else asks in ([0.34, 0.42], [0.34, 0.12])


def test_each_layout_has_a_sample_and_is_in_the_manual():
    sampled = {ChainFile(str(path), "MRLW", None).layout.name for path in (CHAINS / "layouts").iterdir()}
    assert all(each.name in sampled and each.name in MANUAL.read_text() for each in LAYOUTS)


def test_a_file_that_names_no_share_needs_its_ticker(run):
    path = CHAINS / "layouts" / "optionsdx.csv"
    assert "TICKER=FILE" in run("chain", path).err
    assert column(run("chain", f"XYZ={path}"), "intrinsic") == ["500.00", "0.00"]


@pytest.mark.parametrize(
    "text",
    [
        f"My chain,,\nWhat,Spot,As of\n{CALL},30,2023-10-02\n",
        "Contract;Spot;Date\nMRLW1 01/19/2024 1 C;30,00;02.10.2023\n",
        "Root\tExpiry\tC/P\tStrike\tSpot\tDate\nMRLW1\t19/01/2024\tC\t1\t30\t02/10/2023\n",
        f'{{"option": "{CALL}", "spot": 30, "date": "2023-10-02"}}\n',
        f"symbol,spot,date\r\n{CALL},30,2023-10-02\r\n".encode("utf-16"),
        gzip.compress(f"{HEADER}{CALL},MRLW,30,2023-10-02".encode()),
        workbook([["Symbol", "Spot", "Date"], [CALL, 30, DAY]]),
    ],
    ids=["title", "semicolons", "tabs", "json-lines", "utf-16", "gzip", "workbook"],
)
def test_a_layout_that_is_not_declared(chain, text):
    result = chain(text)
    assert (result.status, result.record["day"], result.record["intrinsic"]) == (0, "2023-10-02", "20.00")


def test_each_row_has_the_terms_of_its_own_date():
    memos = [SPLIT, memo_path("stock-merger"), memo_path("cash-in-lieu-one-line")]
    rows = occadj.chain(CHAINS / "history.csv", {"MRLW": 999}, memos=memos, as_of="2024-01-02")
    assert [row.standard for row in rows] == [True, False, True, False, False]
    assert [str(row.price) for row in rows] == ["1.28", "1.26", "31.50", "29.96", "31.36"]


@pytest.mark.parametrize("share", ["44.996", "45", "45.004", "45.005", "0.01", "1234.5678"])
@pytest.mark.parametrize("symbol", [STANDARD, "XYZ240119P00045000", "XYZ240119P00000125"])
def test_a_standard_option_has_the_figures_of_price(write, symbol, share):
    (row,) = occadj.chain(write("chain.csv", f"symbol\n{symbol}\n"), {"XYZ": share}, as_of=DAY)
    price = occadj.price(symbol, {"XYZ": share}, deliverable="100 XYZ", as_of=DAY)
    for name in ("price", "intrinsic", "in_the_money", "break_even", "equivalent_shares"):
        assert str(getattr(row, name)) == str(getattr(price, name))


@pytest.mark.parametrize("cells", ["MRLW1,1.20", "MRLW,0", "OTHER,30", "MRLW,"])
def test_what_is_no_share_price(chain, cells):
    text = f"{HEADER}{CALL},{cells},2023-10-02\n"
    assert (chain(text).status, chain(text).record["missing"]) == (3, ["MRLW"])
    assert chain(text, "--quote", "MRLW=40").record["price"] == "1.60"


def test_other_components_come_from_the_quotes_of_each_day(run, write):
    closes = write("closes.csv", "Date,Symbol,Close\n2020-07-08,WCC PR A,26.40\n2020-07-08,WCC,1\n")
    rows = "".join(f"WCC1210115C00095000,WCC,32.18,2020-07-0{day}\n" for day in (8, 9))
    result = run("chain", "-", "--quotes", closes, stdin=HEADER + rows)
    assert (result.status, column(result, "price")) == (3, ["97.37", None])


def test_a_history_from_the_last_century(chain):
    assert chain(f"{HEADER}SPX900120C00225000,SPX,350,1990-01-02\n").record["expiration"] == "1990-01-20"


def test_the_summary_names_a_date_that_was_assumed(chain):
    assert f"taken as of {datetime.date.today()}" in chain(f"symbol\n{STANDARD}\n").err


def test_a_title_does_not_price_another_day(chain):
    text = (CHAINS / "layouts" / "cboe-quote-table.csv").read_text()
    assert chain(text, "--as-of", "2023-11-01").status == 3
    result = chain(text, "--as-of", "2023-11-01", "--quote", "MRLW=40")
    assert (result.status, column(result, "price")) == (0, ["1.60", "1.60"])


def test_an_adjusted_root_without_terms_is_never_standard(chain):
    text = f"symbol\n{STANDARD}\nXYZ1240119C00045000\n"
    result = chain(text, "--quote", "XYZ=50")
    assert (result.status, column(result, "intrinsic")) == (3, ["500.00", None])
    kept = chain(text, "--only", "standard", "--as-of", "2023-10-02")
    assert (kept.status, column(kept, "root"), "missing" in kept.err) == (0, ["XYZ"], False)
    assert chain(text, "--only", "adjusted").status == 3


def test_a_contract_size_can_rule_out_the_standard_contract(chain):
    result = chain(f"symbol,spot,shares_per_contract\n{STANDARD},50,150\n")
    assert (result.status, result.record["standard"], result.record["price"]) == (3, False, None)


@pytest.mark.parametrize(
    "text",
    [
        f"symbol,spot,strike\n{STANDARD},50,40\n",
        "root,spot,expiration,type,strike\nXYZ,50,2024-01-19,P,45000\n",
    ],
)
def test_a_doubtful_strike_needs_review(chain, text):
    assert chain(text).status == 3


@pytest.mark.parametrize(
    "row",
    [
        "nonsense,XYZ,50,2023-10-02",
        "XYZ241345C00045000,XYZ,50,2023-10-02",
        "XYZ240119C00000000,XYZ,50,2023-10-02",
        f"{STANDARD},XYZ,fifty,2023-10-02",
        f"{STANDARD},XYZ,-50,2023-10-02",
        f'{STANDARD},XYZ,"1,050",2023-10-02',
        f"{STANDARD},XYZ,1,050.00,2023-10-02",
        f'{STANDARD},"XYZ,50,2023-10-02',
        f"{STANDARD},XYZ,50,soon",
        f"{STANDARD},XYZ,50,",
        f"{STANDARD},XYZ,5",
    ],
)
def test_a_bad_row_is_reported_and_the_rest_go_on(chain, row):
    good = f"{STANDARD},XYZ,50,2023-10-02\n"
    result = chain(f"{HEADER}{good}{row}\n\n{HEADER}{good}")
    assert (result.status, column(result, "line")) == (1, [2, 6])
    assert "line 3:" in result.err and "2 options, 1 not read" in result.err


def test_bad_rows_past_the_limit_are_counted(chain, monkeypatch):
    monkeypatch.setattr(limits, "BAD_ROWS_REPORTED", 2)
    assert "3 more bad rows" in chain(f"symbol\n{STANDARD}\n" + "?\n" * 5).err


def test_a_date_that_could_be_two_days_is_refused(chain):
    text = f"{HEADER}{CALL},MRLW,30,10/02/2023\n"
    assert (chain(text).status, "--date-order" in chain(text).err) == (1, True)
    assert chain(text, "--date-order", "mdy").record["day"] == "2023-10-02"


@pytest.mark.parametrize("data", [b"", b"PAR1....", b"Date,Close\n2023-10-02,30\n", b"\x1f\x8bbroken", b"{}"])
def test_what_is_no_chain(chain, data):
    result = chain(data)
    assert (result.status, result.out) == (1, "")


def test_a_cut_or_endless_gzip_file_is_an_error(chain, monkeypatch):
    data = gzip.compress(("symbol\n" + f"{STANDARD}\n" * 20_000).encode())
    assert "Download it again" in chain(data[:-20], "--only", "adjusted").err
    monkeypatch.setattr(limits, "CHAIN_BYTES", 200_000)
    assert "larger than the limit" in chain(data, "--only", "adjusted").err


def test_csv_has_the_files_columns_and_then_those_of_json(chain):
    text = (
        f'symbol,spot,date,note,delta\n{CALL},30,2023-10-02,"a, 5%",-0.5\n{STANDARD},50,2023-10-02,=1+1,-A1\n'
    )
    header, *rows = csv.reader(io.StringIO(chain(text, "--format", "csv").out))
    assert header[:7] == ["symbol", "spot", "date", "note", "delta", "occadj_symbol", "root"]
    assert [row[3:5] for row in rows] == [["a, 5%", "-0.5"], ["'=1+1", "'-A1"]]
    for row, record in zip(rows, chain(text).records, strict=True):
        for name, cell in zip(header[5:], row[5:], strict=True):
            value = record[name.removeprefix("occadj_")]
            assert cell.lower() == ("" if value in (None, []) else str(value).lower())


@pytest.mark.parametrize("cell", ["=A1", " @x", "+1+1", "--1", "-", "-1-A1", "\t=A1"])
def test_no_cell_of_the_file_starts_a_formula(chain, cell):
    for text in (f"note,symbol\n{cell},{STANDARD}\n", f"symbol,note\n{STANDARD},{cell}\n"):
        (row,) = csv.DictReader(io.StringIO(chain(text, "--format", "csv").out))
        assert row["note"][0] in "'\\"


def test_files_with_different_columns_share_one_header(run, write):
    one, other = write("a.csv", f"symbol,bid\n{STANDARD},1\n"), write("b.csv", f"ask,symbol\n2,{STANDARD}\n")
    result = run("chain", one, other, one, "--only", "standard", "--format", "csv")
    lines = [line.split(",")[:3] for line in result.out.splitlines()]
    assert lines == [["symbol", "bid", "ask"], [STANDARD, "1", ""], [STANDARD, "", "2"]]


def test_a_workbook_of_results(chain, tmp_path):
    assert chain(f"{HEADER}{CALL},MRLW,30,2023-10-02\n", "--output", "out.xlsx").status == 0
    assert (tmp_path / "out.xlsx").exists()


def test_memory_does_not_grow_with_the_rows(write):
    def peak(rows):
        path = write("long.csv", HEADER + f"{STANDARD},XYZ,50,2023-10-02\n" * rows)
        tracemalloc.start()
        with Engine(Listener()) as engine:
            assert (
                sum(1 for _ in engine.chain([path], ChainRequest(quotes=Quotes({}), quote_files=()))) == rows
            )
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(2_000) + 100_000 > peak(20_000)


def test_model_values_are_those_of_price(chain):
    pytest.importorskip("QuantLib")
    text = (
        f"symbol,spot,date,bid,ask,delta\n{CALL},30,2023-10-02,0.28,0.34,1\n{STANDARD},50,2023-10-02,0,0,1\n"
    )
    adjusted, unquoted = chain(text, "--rate", "5%").records
    price = occadj.price(CALL, {"MRLW": 30}, memos=SPLIT, as_of=DAY, rate="5%", bid="0.28", ask="0.34")
    assert (adjusted["implied_vol"], adjusted["delta"]) == (str(price.implied_vol), str(price.delta))
    assert [each["code"] for each in unquoted["warnings"]] == ["no_implied_vol"]
    row, _ = csv.DictReader(io.StringIO(chain(text, "--rate", "5%", "--format", "csv").out))
    assert (row["occadj_delta"], row["hedge"]) == (str(price.delta), f"MRLW={price.hedge['MRLW']}")


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_frame_gives_what_its_file_does(library):
    path = CHAINS / "layouts" / "deltaneutral.csv"
    rows = occadj.chain(pytest.importorskip(library).read_csv(path), memos=SPLIT)
    assert [(row.day, row.intrinsic) for row in rows] == [(DAY, 20), (DAY, 30)]
    assert len(getattr(occadj, f"to_{library}")(rows)) == 2


def test_one_undated_quote_cannot_serve_across_a_split(run, chain, write):
    """MRLW split on 2023-09-19."""
    before, after = "MRLW240119C00001000,2023-09-18\n", f"{CALL},2023-09-19\n"
    header, flagged = "symbol,date\n", ["undated_quote_across_event"]
    for quotes in (("--quote", "MRLW=30"), ("--quotes", write("last.csv", "Symbol,Price\nMRLW,30\n"))):
        result = chain(header + before + after, *quotes)
        assert (result.status, codes(result)) == (3, [flagged] * 2)
        assert chain(f"{header}{after}{CALL},2023-10-02\n", *quotes).status == 0
    closes = write("closes.csv", "Date,Symbol,Close\n2023-09-18,MRLW,1.28\n2023-09-19,MRLW,31.50\n")
    result = chain(header + before + after, "--quotes", closes)
    assert (result.status, column(result, "price")) == (0, ["1.28", "1.26"])
    days = write("a.csv", header + before * 600), write("b.csv", header + after)
    assert codes(run("chain", *days, "--memo", SPLIT, "--quote", "MRLW=30")) == [flagged] * 601


@pytest.mark.parametrize(
    ("names", "cells", "day"),
    [
        ("bid_date", "1696276800000", "2023-10-02"),
        ("root_symbol,contract_size,option_type", "MRLW1,100,call", "2023-11-01"),
        ("note", "", "2023-09-27"),
    ],
)
def test_trade_date_is_the_quote_date_except_at_tradier(chain, names, cells, day):
    text = f"symbol,trade_date,{names}\n{CALL},1695823200000,{cells}\n"
    assert chain(text, "--as-of", "2023-11-01").record["day"] == day


def test_an_expired_option_shows_that_the_assumed_date_is_wrong(chain):
    text = f"symbol,spot,when\nXYZ700117C00045000,50,2023-10-02\n{STANDARD},50,2023-10-02\n"
    assert (chain(text).status, codes(chain(text))) == (3, [[], ["chain_date_guessed"]])
    assert chain(text, "--as-of", "2023-10-02").status == 0
    for name in ("Quote Date", "[QUOTE_READTIME]"):
        assert column(chain(text.replace("when", name)), "day") == ["2023-10-02"] * 2


@pytest.mark.parametrize(
    ("text", "is_far"),
    [
        ("symbol,spot\nXYZ 240119P45000,50", True),
        ("symbol,spot\nMRLW1 240119P7500,30", True),
        ("root,expiration,type,strike,spot\nXYZ,2024-01-19,P,11250,10", True),
        ("symbol,spot\nXYZ 240119P45,50", False),
        ("symbol,spot\nXYZ240119P45000000,50", False),
        ("root,expiration,type,strike,spot\nSPX,2024-01-19,P,4505,4288", False),
    ],
)
def test_a_strike_that_may_be_in_thousandths(chain, text, is_far):
    assert codes(chain(text, "--as-of", "2023-10-02")) == [["far_strike"] if is_far else []]


@pytest.mark.parametrize(("name", "no", "yes"), [("ss_flag", "0", "1"), ("nonStandard", "False", "true")])
def test_an_option_that_the_vendor_flags_is_never_standard(chain, name, no, yes):
    rows = [(STANDARD, no), (STANDARD, ""), (STANDARD, yes), (CALL, yes)]
    text = f"symbol,{name},spot,date\n" + "".join(f"{each},{flag},50,2023-10-02\n" for each, flag in rows)
    result = chain(text)
    assert (result.status, column(result, "standard")) == (3, [True, True, False, False])
    assert column(result, "intrinsic") == ["500.00", "500.00", None, "100.00"]
    assert column(chain(text, "--only", "standard"), "line") == [2, 3]


def test_an_underlying_price_that_is_the_adjusted_roots(chain):
    """4 shares at 30 make 1.20."""
    header, adjusted = "symbol,spot,date\n", f"{CALL},1.20,2023-10-02\n"
    ordinary = "MRLW240119C00025000,30,2023-10-02\n"
    for result in (
        chain(header + adjusted, "--quote", "MRLW=30"),
        chain(header + adjusted + ordinary, "--only", "adjusted"),
        chain(header + ordinary + adjusted, "--only", "adjusted"),
    ):
        assert (result.status, result.record["price"]) == (3, "1.20")
        assert codes(result) == [["chain_gives_root_price"]]
    assert chain(header + adjusted + ordinary.replace("10-02", "10-03")).status == 0
    assert chain(f"{header}{CALL},30.10,2023-10-02\n{ordinary}").status == 0


def test_only_adjusted_keeps_a_row_that_may_be_adjusted(chain):
    rows = "".join(f"{share},2024-01-19,C,1,2023-10-02,30\n" for share in ("MRLW", "XYZ"))
    result = chain(f"Underlying,Expiration,Type,Strike,Quote Date,Spot\n{rows}", "--only", "adjusted")
    assert (result.status, column(result, "root"), codes(result)) == (3, ["MRLW"], [["chain_may_mix_roots"]])


def test_a_frame_that_names_no_share_needs_a_column():
    frame = pytest.importorskip("pandas").read_csv(CHAINS / "layouts" / "optionsdx.csv")
    with pytest.raises(InputError, match=r"Add an Underlying column\.$"):
        occadj.chain(frame)
    with pytest.warns(match="neither option symbols nor roots"):
        assert [row.intrinsic for row in occadj.chain(frame.assign(Underlying="XYZ"))] == [500, 0]


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_frame_of_a_cboe_quote_table(library):
    lines = (CHAINS / "layouts" / "cboe-quote-table.csv").read_bytes().splitlines(keepends=True)
    frame = pytest.importorskip(library).read_csv(io.BytesIO(b"".join(lines[3:])))
    assert [row.intrinsic for row in occadj.chain(frame, {"MRLW": 30}, memos=SPLIT, as_of=DAY)] == [20, 0]


def test_the_legend_dates_a_deliverable_that_changes(run):
    memos = "--memo", memo_path("mixed-merger"), "--memo", memo_path("further-adjustment")
    rows = "".join(f"ESTW1231215C00030000,20,2023-07-{day}\n" for day in ("11", "07", "10"))
    out = run("chain", "-", *memos, "--format", "table", stdin=f"symbol,spot,date\n{rows}").out
    assert re.findall(r"delivers (\d+) ESTW .*\) (.*)\.", " ".join(out.split()).replace("* ", "\n")) == [
        ("135", "from 2023-07-07 to 2023-07-10"),
        ("27", "on 2023-07-11"),
    ]


def test_the_tutorial(monkeypatch):
    pytest.importorskip("pandas"), pytest.importorskip("QuantLib")
    monkeypatch.chdir(FIXTURES)
    failed, attempted = doctest.testfile(str(MANUAL), module_relative=False)
    assert attempted and not failed


def test_the_query_of_the_manual_agrees_with_chain(run, write):
    """Each fixture that adjusts a root, before and after each change of terms, with and without closes."""
    duckdb = pytest.importorskip("duckdb")
    run("add", FIXTURES / "memos")
    write("terms.csv", run("terms", "--history", "--format", "csv").out)
    terms = [row for row in occadj.terms(history=True) if row.first_day and row.root[-1].isdigit()]
    series = {(row.root, row.first_day + datetime.timedelta(days)) for row in terms for days in (0, 3)}
    series |= {("XYZ", DAY), ("XYZ1", DAY), ("MRLW1", datetime.date(2023, 9, 18))}
    options = [
        (f"{root}{day + datetime.timedelta(90):%y%m%d}{end}", day)
        for root, day in sorted(series)
        for end in ("C00012500", "P00060000")
    ]
    tickers = sorted({"XYZ", *(row.ticker for row in terms if row.ticker)} - {"MRLW"})
    days = sorted({day for _, day in series})
    closes = [(each, day, f"{20 + place}.{day.day:02}") for place, each in enumerate(tickers) for day in days]
    for name, header, rows in (("options", "symbol,day", options), ("closes", "ticker,day,close", closes)):
        write(f"{name}.csv", "\n".join([header, *(",".join(map(str, row)) for row in rows)]))
    database = duckdb.connect()
    database.execute("CREATE TABLE options AS FROM 'options.csv'; CREATE TABLE closes AS FROM 'closes.csv'")
    (query,) = re.findall(r"(?s)```sql\n(.*?)```", MANUAL.read_text())
    answers = database.execute(query).fetchall()
    theirs = {(symbol, day): (price, intrinsic) for symbol, day, price, _, intrinsic in answers}
    ours = occadj.chain("options.csv", quote_files="closes.csv")
    assert theirs == {(row.symbol, row.day): (row.price, row.intrinsic) for row in ours}
    assert sum(row.price is not None for row in ours) > 80
    flagged = {(symbol, day) for symbol, day, _, needs_review, _ in answers if needs_review}
    assert all((row.symbol, row.day) in flagged for row in ours if row.price is not None and not row.complete)
