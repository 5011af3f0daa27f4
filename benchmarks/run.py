"""`make bench`: each target, the ratio measured, and whether it is met."""

import argparse
import compileall
import os
import platform
import sys
import tempfile
from pathlib import Path

from benchmarks import inputs, scaling
from benchmarks.measure import ENVIRONMENT, Job, side_by_side
from occadj.ingest.workers import MALLOC_SETTINGS
from tests.support import PROJECT, pdfs
from tests.support.commands import WCC_QUOTES

OCCADJ = Path(sys.executable).with_name("occadj")
PDFS = 240
TEXTS = 3000
# The bare loops get the settings that occadj gives itself: the garbage collector's in `cli.main`, and,
# for PDFs, glibc's in `ingest.workers`.
GC_SETTINGS = """
import atexit, gc, sys
gc.set_threshold(50_000)
atexit.register(gc.freeze)
"""
PDF_SETTINGS = f"""{GC_SETTINGS}
import contextlib, ctypes, pathlib
if sys.platform == "linux":
    with contextlib.suppress(AttributeError):
        for setting, value in {MALLOC_SETTINGS}.items():
            ctypes.CDLL(None).mallopt(setting, value)
"""
PDFIUM = f"""{PDF_SETTINGS}
import pypdfium2
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    with pypdfium2.PdfDocument(path) as pdf:
        [page.get_textpage().get_text_range() for page in pdf]
"""
PLUMBER = f"""{PDF_SETTINGS}
import pdfplumber
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    with pdfplumber.open(path) as pdf:
        [page.extract_text() for page in pdf.pages]
"""
COPY = f"""{GC_SETTINGS}
import csv, json
for row in csv.DictReader(open(sys.argv[1], newline="")):
    sys.stdout.write(json.dumps(row) + "\\n")
"""
# The same figures as `chain --greeks`, from the same engines, bracket and accuracy.
QUANTLIB = f"""{GC_SETTINGS}
import csv, functools, QuantLib as ql
today, years = ql.Date(2, 10, 2023), ql.Actual365Fixed()
ql.Settings.instance().evaluationDate = today
spot, vol = ql.SimpleQuote(1.0), ql.SimpleQuote(0.5)
process = ql.BlackScholesProcess(
    ql.QuoteHandle(spot),
    ql.YieldTermStructureHandle(ql.FlatForward(today, 0.04, years)),
    ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), ql.QuoteHandle(vol), years)),
)
american = ql.QdFpAmericanEngine(process, ql.QdFpAmericanEngine.fastScheme())
european, solver, out = ql.AnalyticEuropeanEngine(process), ql.Brent(), csv.writer(sys.stdout)

def made(is_call, strike, ends):
    payoff = ql.PlainVanillaPayoff(ql.Option.Call if is_call else ql.Option.Put, strike)
    # A call on a share without dividends is never exercised early.
    exercise = ql.EuropeanExercise(ends) if is_call else ql.AmericanExercise(today, ends)
    option = ql.VanillaOption(payoff, exercise)
    option.setPricingEngine(european if is_call else american)
    return option

def value(option, quote, at):
    quote.setValue(at)
    return option.NPV()

for row in csv.DictReader(open(sys.argv[1], newline="")):
    is_call, strike = row["type"] == "call", float(row["strike"])
    month, day, year = map(int, row["expiration"].split("/"))
    ends, mid = ql.Date(day, month, year), (float(row["bid"]) + float(row["ask"])) / 2
    share = float(row["underlying_last"]) * (0.04 if row["optionroot"][-16] == "1" else 1)
    option = made(is_call, strike, ends)
    spot.setValue(share)
    error = functools.cache(lambda at: value(option, vol, at) - mid)
    low = high = 0.5
    while error(low) >= 0:
        low, high = low / 2, low
    while error(high) < 0:
        low, high = high, high * 2
    implied = solver.solve(error, 1e-7, (low + high) / 2, low, high)
    price = value(option, vol, implied)
    if is_call:
        greeks = option.delta(), option.gamma(), option.vega(), option.theta()
    else:
        step = share / 1000
        up, down = value(option, spot, share + step), value(option, spot, share - step)
        spot.setValue(share)
        theta = (made(False, strike, ends - 1).NPV() - made(False, strike, ends + 1).NPV()) / 2
        vega = value(option, vol, implied + 0.005) - value(option, vol, implied - 0.005)
        greeks = (up - down) / (2 * step), (up - 2 * price + down) / step**2, vega, theta
    out.writerow([*row.values(), implied, *greeks, greeks[0] * 100])
"""


def report(work, measured, bound, *, at_least=False, unit="×"):
    """Print one row: the figure, its target, and whether that is met."""
    met = measured >= bound if at_least else measured <= bound
    target = f"{'≥' if at_least else '≤'} {bound:g}{unit}"
    figure = f"{measured:.{2 if unit == '×' else 0}f}{unit}"
    print(f"| {work} | {figure} | {target} | {'met' if met else 'MISSED'} |", flush=True)


def parsing(folder, models):
    """Time `parse` on PDFs and on text, against bare loops over the PDF libraries."""
    batch = inputs.write_pdfs(folder / "pdfs", PDFS, models)
    texts = inputs.write_texts(folder / "texts", TEXTS)
    few_texts = inputs.write_texts(folder / "few-texts", PDFS)
    (plumber,) = side_by_side([Job([sys.executable, "-c", PLUMBER, batch], one_core=True)], rounds=1)
    pdfium, one, both, text, few = side_by_side(
        [
            Job([sys.executable, "-c", PDFIUM, batch], one_core=True),
            Job([OCCADJ, "parse", "--jobs", "1", batch], one_core=True),
            Job([OCCADJ, "parse", batch]),
            Job([OCCADJ, "parse", "--jobs", "1", texts], one_core=True),
            Job([OCCADJ, "parse", "--jobs", "1", few_texts], one_core=True),
        ],
        rounds=5,
    )
    report(
        f"{PDFS} PDFs, one core ({one.cpu_seconds:.2f} s): speed against pdfplumber",
        plumber.cpu_seconds / one.cpu_seconds,
        7,
        at_least=True,
    )
    report("the same: time against pypdfium2", one.cpu_seconds / pdfium.cpu_seconds, 1.3)
    report(
        f"the same on {os.cpu_count()} cores: speed against one",
        one.seconds / both.seconds,
        1.6,
        at_least=True,
    )
    rate = TEXTS / text.cpu_seconds
    report(
        f"{TEXTS:,} text memos ({rate:,.0f} a second): against pypdfium2's PDFs",
        rate * pdfium.cpu_seconds / PDFS,
        5,
        at_least=True,
    )
    report(f"peak memory, {TEXTS:,} memos against {PDFS}", text.megabytes / few.megabytes, 1.2)


def starting(folder, _):
    """Time a cold `price`, and answers from a large book."""
    small, large = (inputs.write_book(folder / f"{count}.sqlite", count) for count in (10, 60_000))
    price = [OCCADJ, "price", "WCC1", *WCC_QUOTES]
    typer, sample, few, many = side_by_side(
        [
            Job([sys.executable, "-c", "import typer"]),
            Job(price),
            Job([*price, "--book", small]),
            Job([*price, "--book", large]),
        ],
        rounds=31,
    )
    report(
        f"`price` from a book ({few.seconds * 1000:.0f} ms): against `import typer`",
        few.seconds / typer.seconds,
        1.5,
    )
    report(
        f"`price` from a sample ({sample.seconds * 1000:.0f} ms): against `import typer`",
        sample.seconds / typer.seconds,
        1.5,
    )
    report("`price` from 60,000 memos against 10", many.seconds / few.seconds, 1.2)
    tenth = inputs.write_book(folder / "tenth.sqlite", 6_000)
    growth(
        "60,000 memos, `terms --history`",
        *(["terms", "--history", "--book", book] for book in (tenth, large)),
    )


def growth(work, tenth, whole):
    """Report how much longer a command takes than on a tenth of its input, and its peak memory."""
    small, large = side_by_side([Job([OCCADJ, *tenth]), Job([OCCADJ, *whole])], rounds=3)
    report(f"{work} ({large.seconds:.1f} s): against a tenth", large.seconds / small.seconds, 11)
    report("the same: peak memory", large.megabytes, 300, unit=" MB")


def tables(folder, _):
    """Time the commands that read long tables."""
    quotes = [*WCC_QUOTES, "--quote", "AIV=41.28", "--quote", "XYZ=52.50"]
    for layout, write in (("plain", inputs.write_positions), ("Schwab", inputs.write_schwab_positions)):
        export = write(folder / "export.csv", 100_000)
        formats = ("json", "csv")
        jobs = [Job([OCCADJ, "positions", export, *quotes, "--format", each]) for each in formats]
        copying, *costs = side_by_side([Job([sys.executable, "-c", COPY, export]), *jobs], rounds=5)
        for name, cost in zip(formats, costs, strict=True):
            report(
                f"`positions`, 100,000 {layout} rows to {name} ({cost.cpu_seconds:.2f} s): against copying",
                cost.cpu_seconds / copying.cpu_seconds,
                4,
            )
    for work, count, write, command in (
        ("rows, `positions`", 100_000, inputs.write_positions, ["positions", *quotes]),
        (
            "rows, `adjust`",
            100_000,
            inputs.write_positions,
            ["adjust", "--since", "2021-01-04", "--positions"],
        ),
        ("rows, `settle`", 100_000, inputs.write_activity, ["settle", "--activity"]),
        ("quote rows", 1_000_000, inputs.write_quotes, ["price", "AIV1", "--quotes"]),
    ):
        files = (write(folder / f"{size}.csv", size) for size in (count // 10, count))
        growth(f"{count:,} {work}", *([*command, file] for file in files))


def chains(folder, _):
    """Time `chain` on a day of the whole market, against copying its rows, and its model against QuantLib."""
    (tenth, few), (whole, book) = (
        inputs.write_chain(folder / f"chain-{count}.csv", count) for count in (100_000, 1_000_000)
    )
    command = [OCCADJ, "chain", "--format", "csv"]
    copying, valuing, shorter = side_by_side(
        [
            Job([sys.executable, "-c", COPY, whole]),
            Job([*command, whole, "--book", book]),
            Job([*command, tenth, "--book", few]),
        ],
        rounds=3,
    )
    report(
        f"`chain` on 1,000,000 series ({valuing.cpu_seconds:.1f} s): against copying them",
        valuing.cpu_seconds / copying.cpu_seconds,
        3,
    )
    report(
        f"the same: peak memory ({shorter.megabytes:.0f} MB on a tenth)", valuing.megabytes, 200, unit=" MB"
    )
    short, book = inputs.write_chain(folder / "chain-short.csv", 10_000)
    bare, modelling = side_by_side(
        [
            Job([sys.executable, "-c", QUANTLIB, short]),
            Job([*command, short, "--book", book, "--rate", "4%"]),
        ],
        rounds=3,
    )
    report(
        f"`chain --greeks` on 10,000 series ({modelling.cpu_seconds:.1f} s): against QuantLib alone",
        modelling.cpu_seconds / bare.cpu_seconds,
        1.5,
    )


def limits(folder, _):
    """Time the refusal of input past a limit, and the growth in time on awkward text."""
    endless = "/dev/zero"
    long_text = folder / "long.txt"
    long_text.write_text("word " * 9_000_000)
    many_pages = folder / "pages.pdf"
    many_pages.write_bytes(pdfs.draw("line\n" * 5000, lines_on_page=1))
    commands = [["parse", long_text], ["parse", many_pages], ["parse", endless], ["positions", endless]]
    costs = side_by_side([Job([OCCADJ, *command], status=1) for command in commands], rounds=3)
    report("the slowest refusal past a limit", max(cost.seconds for cost in costs) * 1000, 2000, unit=" ms")
    worst, _, which = max(scaling.growths(folder))
    report(
        f"awkward text, {scaling.GROWTH} times as long: the worst growth ({which})",
        worst,
        scaling.GROWTH * 2,
    )


def main():
    """Run the groups that the arguments choose."""
    groups = {group.__name__: group for group in (parsing, starting, tables, chains, limits)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=groups)
    parser.add_argument(
        "--pdfs", type=Path, help="a folder of real PDFs, to copy instead of drawing fixtures"
    )
    arguments = parser.parse_args()
    models = sorted(arguments.pdfs.glob("*.pdf")) if arguments.pdfs else ()
    compileall.compile_dir(PROJECT / "occadj", quiet=1)
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"Python {platform.python_version()}, {machine}\n")
    print("| work | measured | target | |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        # With no book in its data folder, `price` goes the way of a fresh install.
        ENVIRONMENT.update(OCCADJ_BOOK="", XDG_DATA_HOME=folder, HOME=folder)
        for name, group in groups.items():
            if arguments.only in (None, name):
                group(Path(folder), models)


if __name__ == "__main__":
    main()
