"""The brokers' layouts that are known by name, and how a file is recognised as one of them.

A layout says how to recognise it and what is peculiar to it. Its columns are found by the lists in `names`.
docs/files.md has the steps for adding one.
"""

from collections.abc import Collection
from typing import NamedTuple

from occadj.files.cells import DateOrder


class Layout(NamedTuple):
    """One kind of export from one broker."""

    name: str
    # Any one of these is enough: column names that must all be there, and `title:` words that open a title.
    marks: tuple[str, ...] = ()
    # Where the broker keeps its export of positions.
    export: str = "your broker's positions or holdings page"
    order: DateOrder | None = "mdy"
    # The whole file is a history.
    history: bool = False
    # Where there are named sections, only these hold positions.
    sections: tuple[str, ...] = ()
    # Columns that mark a section of trades or transfers, beside those that do so in any layout.
    trade_columns: tuple[str, ...] = ()
    # A section that gives the OSI symbol for each description.
    symbol_section: str | None = None
    # `C95000` is a strike of 95.
    thousandths: bool = False
    # Options stand under a row with their underlying's ticker, and do not repeat it.
    grouped: bool = False


_SCHWAB = "Schwab's Accounts > Positions > Export"
_FIDELITY = "Fidelity's Positions > Download"
_IBKR = "an IBKR Flex query or activity statement with the section Open Positions"
_THINKORSWIM = "thinkorswim's Monitor > Activity and Positions > Export to File"
_TASTYTRADE = "tastytrade's Positions > CSV"
_ETRADE = "E*Trade's Portfolios > Download"
_MOOMOO = "moomoo's Accounts > Positions > Export"
_OWN_LIST = "a list of your own, with a Symbol and a Quantity column"
_FLEX = Layout(
    "IBKR Flex",
    export=_IBKR,
    order=None,
    sections=("post", "openposition", "openpositions", "positions"),
    trade_columns=("tradedate", "tradeprice", "buysell", "datetime", "date", "exdate", "transactiontype"),
)

PLAIN = Layout("symbols and quantities", order=None)
OFX = Layout("OFX statement", export="an OFX download that includes positions")
LAYOUTS = (
    Layout("Schwab transactions", ("feescomm action", "title:brokeragetransactions"), _SCHWAB, history=True),
    Layout("Fidelity history", ("rundate action",), _FIDELITY, history=True),
    Layout(
        "tastytrade history",
        ("subtype action", "averageprice action callorput", "transactionsubtype"),
        _TASTYTRADE,
        history=True,
    ),
    Layout("E*Trade transactions", ("transactiondate transactiontype securitytype",), _ETRADE, history=True),
    Layout("moomoo orders", ("orderprice orderqty",), _MOOMOO, history=True, thousandths=True),
    Layout("Robinhood activity", ("activitydate transcode",), _OWN_LIST, history=True),
    Layout("Webull orders", ("placedtime filledtime",), _OWN_LIST, history=True),
    _FLEX._replace(name="IBKR Flex XML", marks=("title:flexqueryresponse",)),
    Layout(
        "IBKR activity statement",
        ("header datadiscriminator", "header title:statementheader", "header openpositions"),
        _IBKR,
        sections=("openpositions", "longopenpositions", "shortopenpositions"),
        symbol_section="financialinstrumentinformation",
    ),
    Layout("IBKR TWS portfolio", ("financialinstrumentdescription", "financialinstrument position"), _IBKR),
    Layout("IBKR portal", ("contractdesc position", "instrument position avgprice"), _IBKR),
    _FLEX._replace(
        marks=("clientaccountid", "header post", "title:bof", "assetclass levelofdetail", "assetclass conid")
    ),
    Layout("Schwab positions", ("qtyquantity", "title:positionsfor"), _SCHWAB),
    Layout("Schwab API", ("title:securitiesaccount",), _SCHWAB),
    Layout("Fidelity statement", ("symbolcusip endingvalue",), _FIDELITY),
    Layout("Fidelity positions", ("currentvalue lastprice", "accountnumber lastprice type"), _FIDELITY),
    Layout("thinkorswim account statement", ("optioncode exp", "title:accountstatementfor"), _THINKORSWIM),
    Layout(
        "thinkorswim position statement",
        ("instrument qty days", "title:positionstatementfor"),
        _THINKORSWIM,
        grouped=True,
    ),
    Layout("tastytrade positions", ("expdate strikeprice callput type",), _TASTYTRADE),
    Layout("tastytrade API", ("quantitydirection instrumenttype",), _TASTYTRADE),
    Layout("E*Trade portfolio", ("pricepaid lastprice", "title:viewsummary"), _ETRADE),
    Layout("E*Trade API", ("title:portfolioresponse",), _ETRADE),
    Layout(
        "moomoo positions",
        (
            "dilutedcost",
            "name todaysturnover",
            "cansellqty",
            "name availableqty plratio",
            "持有数量",
            "持有數量",
        ),
        _MOOMOO,
        thousandths=True,
    ),
    Layout("Merrill holdings", ("cobdate securitydescription",)),
    Layout("Vanguard holdings", ("investmentname shareprice",)),
    Layout("Alpaca API", ("assetclass qty side",)),
    Layout("Tradier API", ("costbasis dateacquired id",)),
    Layout("TradeStation API", ("accountid longshort assettype",)),
    Layout("Questrade API", ("openquantity symbolid",)),
)


def recognise(keys: Collection[str], titles: Collection[str]) -> Layout:
    """The first layout whose marks fit a header's `keys` and the file's `titles`, or else PLAIN.

    `titles` are the file's first titles, or the names that lead to a record, written as keys.
    """

    def is_there(mark: str) -> bool:
        kind, _, words = mark.rpartition(":")
        return any(title.startswith(words) for title in titles) if kind else mark in keys

    fitting = (each for each in LAYOUTS if any(all(map(is_there, marks.split())) for marks in each.marks))
    return next(fitting, PLAIN)
