"""Compare a row's market value with its quantity and price, which shows a wrong side or size."""

from decimal import Decimal

from occadj.errors import excerpt
from occadj.model import Notice
from occadj.money import exactly
from occadj.symbols.roots import looks_adjusted, standard_contract
from occadj.tables.cells import CellError, readings_of_number
from occadj.tables.exports.agreement import disagreement
from occadj.tables.exports.contracts import Contract

# A broker may show the last trade, and value the position at the mark.
_SLACK = Decimal("0.25")
_SLACK_DOLLARS = Decimal("0.15")
# An odd split raises the multiplier of an adjusted root, which few exports state.
_LARGEST_FACTOR = 5


def doubt_in_value(contract: Contract, count: int, price: str, value: str) -> Notice | None:
    """A short position's value may come without its sign."""
    if contract.multiplier in (None, 100) and _is_plainly_right(count, price, value):
        return None
    try:
        prices, values = (
            [each for each in readings_of_number(cell) if each is not None] for cell in (price, value)
        )
    except CellError:
        return None
    if count > 0 and values and values[0] < 0:
        return disagreement(f"The quantity is long, but the market value {excerpt(value)} is a short's.")
    pairs = [(abs(each), abs(total)) for each in prices for total in values if each and total and count]
    if not pairs or any(_fits(contract, abs(count), *pair) for pair in pairs):
        return None
    return disagreement(
        f"The market value {excerpt(value)} does not fit {count} contracts at {excerpt(price)}, "
        "so the quantity or the size of the contract may be another."
    )


def _is_plainly_right(count: int, price: str, value: str) -> bool:
    """A quick test in floats, which only spares the exact one."""
    try:
        total = float(value.replace("$", "").replace(",", "").replace("(", "-").rstrip(")"))
        return abs(count * 100 * float(price.lstrip("$")) - total) < 1
    except ValueError:
        return False


@exactly
def _fits(contract: Contract, count: int, price: Decimal, value: Decimal) -> bool:
    root = contract.option.root
    # The price may be for a whole contract. With round lots, the quantity may as well be in shares.
    if count % 100 and abs(value / count - price) <= price * _SLACK:
        return True
    each = value / count / (contract.multiplier or standard_contract(root).multiplier)
    slack = max(price * _SLACK, _SLACK_DOLLARS)
    size_is_open = contract.multiplier is None and (looks_adjusted(root) or contract.root_hidden)
    return price - slack <= each <= (price * _LARGEST_FACTOR if size_is_open else price) + slack
