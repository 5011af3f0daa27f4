"""Each fixture against the expected file beside it."""

import re
import tomllib

import pytest

from tests.support import MEMOS, fixture
from tests.support.facts import facts, number


def plain(value):
    """Make 61.00 equal 61."""
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {plain(key): plain(item) for key, item in value.items()}
    return re.sub(r"\d+\.\d+", lambda found: number(found[0]), value) if isinstance(value, str) else value


def expected_terms(expected):
    for entry in map(plain, expected.get("terms", [])):
        symbols = entry.pop("symbols")
        for symbol, previous in zip(symbols, entry.pop("previous", [None] * len(symbols)), strict=True):
            yield {**entry, "symbol": symbol, "previous": previous}


@pytest.mark.parametrize("path", MEMOS, ids=lambda path: path.stem)
def test_a_fixture_reads_as_its_expected_file(path):
    expected = tomllib.loads(path.with_suffix(".expected.toml").read_text())
    memo = fixture(path.stem)

    head = {"number": memo.number, "date": str(memo.date), "status": memo.status}
    assert head == {name: expected[name] for name in head}
    assert memo.anticipated == expected["anticipated"]
    assert set(memo.events) >= set(expected["events"])
    assert set(memo.references) >= set(expected["references"])
    assert set(memo.roots) >= set(expected.get("roots", []))

    wanted = {(each["symbol"], each["effective"]): each for each in expected_terms(expected)}
    found = {(each["symbol"], each["effective"]): each for each in map(facts, memo.terms)}
    assert found.keys() == wanted.keys()
    for key, terms in wanted.items():
        assert terms.pop("strikes", {}).items() <= found[key]["strikes"].items()
        assert {name: found[key][name] for name in terms} == terms
