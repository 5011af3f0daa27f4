"""Formats, exit statuses, pipes and the terminal."""

import csv
import json
import re
import subprocess
import sys

import jsonschema
import pytest

import occadj
from occadj.cli.main import COMMANDS
from tests.support import FIXTURES, PROJECT, SAMPLES, memo_path, memo_text, pdfs
from tests.support.commands import OCCADJ, WCC_QUOTES, finish, on_a_terminal, spawn, start

MEMO_FOLDER = FIXTURES / "memos"
ESCAPE = "\x1b]0;owned\x07"


def test_parse_pipes_into_price(run, write):
    parsed = run("parse", write("memo.pdf", pdfs.draw(memo_text("WCC1"))))
    result = run("price", "WCC1", "--memo", "-", *WCC_QUOTES, stdin=parsed.out)
    assert (result.status, result.record["price"], result.record["memo"]) == (0, "97.37", 47265)
    assert result.record["sample"] is False


def test_standard_input_is_told_by_its_content(run):
    text = memo_text("RC1")
    for content in (text, pdfs.draw(text), run("parse", "-", stdin=text).out):
        assert run("parse", "-", stdin=content).record["number"] == 48411


def test_a_missing_quote_is_a_useful_answer(run):
    view = run("price", "WCC1", "--quote", "WCC=32.18", "--format", "table")
    assert view.status == 3
    for words in (
        "WCC1 underlying price = 80.7348 + 0.63 × WCC PR A",
        "--quote 'WCC PR A=PRICE'",
        "illustration only",
        "97.37",
    ):
        assert words in view.words


def test_the_bare_value(run):
    assert run("price", "WCC1", *WCC_QUOTES, "--format", "value").out == "97.37\n"
    assert run("price", "WCC1", "--format", "value")[:2] == (3, "\n")


def test_a_fidelity_symbol_is_no_flag(run):
    assert run("price", "-WCC1210115C95", *WCC_QUOTES).record["intrinsic"] == "236.68"


def test_an_unknown_symbol_says_how_to_supply_it_and_outranks_a_missing_quote(run):
    result = run("price", "WCC2", "AIV1")
    assert (result.status, result.record["symbol"]) == (1, "AIV1")
    assert "--memo" in result.err and "Did you mean WCC1?" in result.err


@pytest.mark.parametrize(
    "arguments",
    [
        "price WCC1 --quote WCC=NaN",
        "price WCC1 --quote WCC",
        "price WCC1 --quote WCC=1 --quote WCC=2",
        "price WCC1 --as-of 13/13/2020",
        "price WCC1 --series",
        "price WCC1 --memo - --quotes -",
        "settle WCC1 --assigned",
        "settle WCC1 --call",
        "settle WCC1 --contracts 0",
        "settle WCC1210115C95 --put",
        "adjust WCC1 --since 2020-01-02",
        "list --event party",
        "add",
    ],
)
def test_wrong_usage(run, arguments):
    result = run(*arguments.split())
    assert (result.status, result.out, bool(result.err)) == (2, "", True)


def test_numbers_are_never_floats_or_exponents(run):
    result = run("price", "AIV1", "--quote", "AIV=0.00000001")
    assert json.loads(result.out, parse_float=pytest.fail)["legs"][0]["value"] == "0.0000000098"


def test_the_published_schema_matches_the_types_and_the_output(run):
    schema = json.loads((PROJECT / "docs" / "memo.schema.json").read_text())
    assert json.loads(run("schema").out) == schema
    validator = jsonschema.Draft202012Validator(schema)
    for record in run("parse", "--explain", MEMO_FOLDER, *SAMPLES).records:
        validator.validate(record)
    assert not validator.is_valid(record | {"status": "fine"})


def test_check_shows_both_figures(run):
    result = run("check", "-", "--format", "table", stdin=memo_text("WCC1", ("= 97.37", "= 97.73")))
    assert result.status == 3
    assert "FAILED the worked example 97.73 97.37" in result.words


@pytest.mark.parametrize("command", [["parse"], ["parse", "--explain"], ["check"]])
def test_no_view_is_cut_off_at_80_columns(run, command):
    view = run(*command, MEMO_FOLDER, *SAMPLES, "--format", "table").out
    assert max(map(len, view.splitlines())) <= 80
    assert "…" not in re.sub(r"\d … \d", "", view)


def test_figures_line_up_on_the_point(run):
    view = run("settle", "WCC1", "--format", "table").out
    ends = [line for line in view.splitlines() if re.search(r"  [\d,]+\.\d\d$", line)]
    assert len(ends) == 4 and len(set(map(len, ends))) == 1


def test_a_terminal_gets_a_view_and_honours_no_color():
    command = [*OCCADJ, "price", "WCC1", *WCC_QUOTES]
    coloured, plain = on_a_terminal(command), on_a_terminal(command, NO_COLOR="1")
    colour = re.compile(r"\x1b\[(\d+;)*3\dm")
    assert "WCC1 underlying price 97.37" in coloured and colour.search(coloured)
    assert "WCC1 underlying price 97.37" in plain and not colour.search(plain)


@pytest.mark.parametrize("output_format", ["table", "json", "csv"])
def test_text_stays_text(run, write, output_format):
    text = memo_text("WCC1", ("Anixter International", f"[red]Anixter{ESCAPE}\x9b"))
    result = run("parse", write(f"a{ESCAPE}.txt", text), f"gone{ESCAPE}", "--format", output_format)
    assert "[red]Anixter" in result.out
    assert (result.out + result.err).replace("\n", "").isprintable()


def test_a_csv_cell_starts_no_formula_and_an_amount_stays_a_number(run, write):
    memo = write("@memo.txt", memo_text("WCC1", ("Anixter International", "=HYPERLINK(1)")))
    (row,) = csv.DictReader(run("parse", memo, "--format", "csv").out.splitlines())
    assert (row["source"], row["subject"][:3]) == ("'@memo.txt", "'=H")
    (row,) = csv.DictReader(run("settle", "WCC1210115C95", "--format", "csv").out.splitlines())
    assert row["net_cash"] == "-2166.66"


def test_a_closed_pipe_ends_the_run_quietly():
    process = start("parse", *[memo_path("WCC1")] * 400)
    assert json.loads(process.stdout.readline())["number"] == 47265
    process.stdout.close()
    assert finish(process)[::2] == (0, "")


@pytest.mark.parametrize("command", COMMANDS)
def test_each_help_has_an_example(run, command):
    assert re.search(rf"Examples?:\s+occadj {command}", run(command, "--help").out)


def test_the_version():
    assert spawn("--version").out == f"occadj {occadj.__version__}\n"


def test_a_piped_price_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "occadj", "price", "WCC1", *WCC_QUOTES]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    assert "occadj.engine.price" in loaded
    assert not {"rich", "pypdfium2", "pdfplumber", "holidays", "openpyxl", "multiprocessing"} & set(loaded)
    assert not {"QuantLib", "occadj.contracts.model_values"} & set(loaded)
