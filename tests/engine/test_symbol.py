"""`symbol` and `occadj.parse_symbol`."""

import pytest

import occadj


@pytest.mark.parametrize(
    ("text", "root", "kind", "osi"),
    [
        ("XOM2241220P00280000", "XOM2", "adjusted", "XOM2241220P00280000"),
        ("XOM 12/20/2024 120 C", "XOM", "ordinary", "XOM241220C00120000"),
        ("2WCC1", "2WCC1", "flex", None),
        ("O:SPXW240119P04500000", "SPXW", "index", "SPXW240119P04500000"),
        ("AAPL7140920C00100000", "AAPL7", "mini", "AAPL7140920C00100000"),
        ("ABC7120121C00010000", "ABC7", "adjusted", "ABC7120121C00010000"),
        ("QLN1 1.5C", "QLN1", "adjusted", None),
    ],
)
def test_what_a_spelling_says(run, text, root, kind, osi):
    parsed, printed = occadj.parse_symbol(text), run("symbol", text).record
    assert (parsed.root, parsed.root_kind, parsed.osi) == (root, kind, osi)
    assert (printed["root"], printed["root_kind"], printed["osi"]) == (root, kind, osi)


def test_a_bad_line_is_reported_and_the_rest_go_on(run):
    result = run("symbol", "-", stdin="WCC1\n\nno such thing\nAIV1 Jan 15 2021 40 put\n")
    assert (result.status, [each["root"] for each in result.records]) == (1, ["WCC1", "AIV1"])
    assert "line 3" in result.err


def test_a_bad_argument_is_wrong_usage(run):
    assert run("symbol", "WCC1211345C95").status == 2
