import pytest

from occadj.brokers.positions import PositionFile
from occadj.errors import InputError


@pytest.fixture
def read(write):
    """The holdings of a position file, and its messages."""

    def read_positions(content):
        rows = list(PositionFile(write("export", content)))
        return [row for row in rows if not isinstance(row, InputError)], [
            str(row) for row in rows if isinstance(row, InputError)
        ]

    return read_positions


@pytest.fixture
def held(read):
    """Each holding as a symbol and a count, from a file that must give no error and no finding."""

    def read_cleanly(content):
        holdings, messages = read(content)
        assert not messages and not any(holding.findings for holding in holdings)
        return [(holding.option.osi, holding.contracts) for holding in holdings]

    return read_cleanly
