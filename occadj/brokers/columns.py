"""What a column of an export can mean, and what such columns are called in files of no known layout.

A broker's own names belong in its layout, in `known_layouts`, where they cannot touch any other file.
"""

from enum import Enum, auto


class Role(Enum):
    """What a column holds."""

    SYMBOL = auto()
    DESCRIPTION = auto()
    ROOT = auto()
    UNDERLYING = auto()
    EXPIRATION = auto()
    EXPIRATION_PARTS = auto()  # Year, month and day, in that order.
    DAYS_TO_EXPIRATION = auto()
    STRIKE = auto()
    RIGHT = auto()
    MAY_HOLD_RIGHT = auto()
    KIND = auto()  # Of security.
    MULTIPLIER = auto()
    SIZE = auto()  # Shares for each contract. Only for a standard contract is that the multiplier.
    DELIVERABLE = auto()
    ADJUSTED = auto()
    CURRENCY = auto()
    NOTE = auto()

    QUANTITY = auto()
    LONG_QUANTITY = auto()
    SHORT_QUANTITY = auto()
    SIDE = auto()  # A word here must be understood.
    MAY_HOLD_SIDE = auto()
    SHORT_FLAG = auto()
    CREDIT = auto()  # A premium received.
    STATUS = auto()

    PRICE = auto()
    VALUE = auto()
    ACCOUNT = auto()
    DETAIL = auto()  # Whether the row is a position, a lot or a total.
    LOT_DAY = auto()
    CLOSING_DAY = auto()  # Beside the day of opening, a day here ends the position.
    REPORT_DAY = auto()

    ACTION = auto()
    CODES = auto()  # Action codes, of which any that the layout does not declare mean no exercise.
    EVENT_DAY = auto()
    EXERCISE_DAY = auto()  # Where a broker books an exercise late, the day on which it took place.
    AMOUNT = auto()  # The cash that a transaction moved.
    REVERSES = auto()  # Filled on a row that undoes another.
    TRADE = auto()  # Only a table of trades or orders has such a column.


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split())


# Names are written as `key_of` gives them. The preferred one comes first.
# What tells a history from holdings. Lots have a trade date too, so each weak sign needs a second.
EVENTS = _names("""
    subtype transactiontype transcode transactioncode activitytype activitycode activity action event
    eventtype transaction exercisedassigned exerciseassignment exerciseassign
""")
_AMOUNTS = _names("amount netamount netcash")
MONEY = _AMOUNTS + _names("commission commissions ibcommission feescomm commfee fees")
WEAK_HISTORY = MONEY + _names("""
    transactiontype transactionid transactiondate orderid ordernumber order settledate settlementdate
""")
_MARKET_VALUES = _names("""
    marketvalue mktval mktvalue marketval currentvalue currentmarketvalue positionvalue markvalue endingvalue
    totalvalue netliq
""")
HOLDINGS = _MARKET_VALUES + _names("markprice unrealizedpl unrealizedpnl fifopnlunrealized currentprice")

COMMON_NAMES = {
    Role.SYMBOL: _names("""
        optionsymbol osisymbol occsymbol contractsymbol optioncode osikey osicode occcode osi occ optionticker
        localsymbol symbol symbolcusip ticker tickersymbol securitysymbol instrumentsymbol sym instrument
        option contract security displaysymbol symboldescription bloombergticker stockcode equitysymbol
    """),
    Role.DESCRIPTION: _names("""
        description securitydescription contractdescription optiondescription instrumentdescription name
        securityname investmentname instrumentname stockname optionname contractname investment holding
        product equitydescription series securityid code
    """),
    Role.ROOT: _names(
        "root rootsymbol optionroot optionrootsymbol osiroot tradingclass optionclass chainsymbol"
    ),
    Role.UNDERLYING: _names(
        "underlying underlyingsymbol underlyingticker undsym underlier stock stocksymbol"
    ),
    Role.EXPIRATION: _names("""
        expiration expirationdate expiry expirydate expdate exp expires expiresat optionexpiration
        optionexpiry optionexpirationdate maturity maturitydate lasttradingday lasttradedateorcontractmonth
    """),
    Role.EXPIRATION_PARTS: _names("expiryyear expirymonth expiryday"),
    Role.STRIKE: _names("strike strikeprice exerciseprice optionstrike strk"),
    Role.RIGHT: _names(
        "putcall callput putorcall callorput right optiontype opttype cp pc cpflag optionright"
    ),
    Role.MAY_HOLD_RIGHT: _names("side positiontype option contract"),
    Role.KIND: _names("""
        securitytype assetclass assettype instrumenttype assetcategory sectype producttype contracttype type
    """),
    Role.MULTIPLIER: _names("multiplier mult contractmultiplier optionmultiplier tradevaluemultiplier"),
    Role.SIZE: _names("sharespercontract contractsize deliverableshares"),
    Role.DELIVERABLE: _names("deliverable deliverables optiondeliverable optiondeliverables"),
    Role.ADJUSTED: _names("adjusted isadjusted adj nonstandard isnonstandard adjustedflag adjnonadjflag"),
    Role.CURRENCY: _names("currency ccy"),
    Role.NOTE: _names("note notes comment comments remarks"),
    Role.QUANTITY: _names("""
        quantity qty contracts position pos netquantity size shares sharequantity netqty netposition
        netcontracts openquantity openqty positionquantity positionqty positionsize currentquantity
        quantityheld qtyheld numberofcontracts noofcontracts ofcontracts numcontracts contractsheld units lots
        holdings
    """),
    Role.LONG_QUANTITY: _names("""
        longquantity longqty quantitylong qtylong longcontracts longposition longpos longs long
    """),
    Role.SHORT_QUANTITY: _names("""
        shortquantity shortqty quantityshort qtyshort shortcontracts shortposition shortpos shorts short
    """),
    # `quantities` also knows such a column by a part of its name.
    Role.SIDE: _names(
        "side ls bs sl positiontype postype sign drcr debitcredit creditdebit holderwriter bysl"
    ),
    Role.MAY_HOLD_SIDE: _names("""
        type position pos action transaction transactiontype trade holdingtype accounttype
    """),
    Role.SHORT_FLAG: _names("short isshort shortflag shortindicator written"),
    Role.CREDIT: _names("premiumreceived premiumcollected creditreceived creditcollected"),
    Role.STATUS: _names("status state"),
    Role.PRICE: _names("markprice mark marketprice mktprice currentprice closeprice lastprice last price"),
    Role.VALUE: (*_MARKET_VALUES, "value", "mv"),
    Role.ACCOUNT: _names("""
        accountnumber accountno accountnum accountid account acctid acct acctno acctnumber accid accountname
        accountalias portfolio
    """),
    Role.DETAIL: _names("levelofdetail rowtype recordtype level row detail type"),
    Role.LOT_DAY: _names("""
        opendate opendatetime dateopened dateacquired acquired acquisitiondate acquireddate purchasedate
        lotdate entrydate opened
    """),
    Role.CLOSING_DAY: _names("closedate closingdate closed closedon exitdate dateexited"),
    Role.REPORT_DAY: _names("""
        reportdate asof asofdate cobdate positiondate statementdate businessdate valuationdate snapshotdate
    """),
    Role.ACTION: EVENTS + _names("type side buysell status outcome result"),
    Role.EVENT_DAY: _names("""
        exercisedate assignmentdate activitydate transactiondate tradedate date datetime rundate executedat
        transactiontime exectime timestamp time tradetime eventdate
    """),
    Role.AMOUNT: _AMOUNTS,
    Role.TRADE: _names("""
        transcode transactioncode activitytype activitycode activitydate rundate exectime execid execprice
        executionid executiontime executedat fillprice filltime fillqty filledqty filledquantity filledtime
        filled avgfillprice placedtime timeplaced ordertime orderdate ordertype orderstatus timeinforce tif
        poseffect positioneffect opencloseindicator tradeid closeddate dateclosed datesold solddate filledat
        limitprice proceeds totalcommission
    """),
}
ALL_COMMON_NAMES = frozenset((*WEAK_HISTORY, *HOLDINGS)).union(*COMMON_NAMES.values()) - {"outcome", "result"}

# What a row is about. In a known layout, no common name gives these: only the layout's own columns do.
# The other roles check a row, and so hold for a column that a user has added to a broker's file.
LAYOUT_ONLY = frozenset((Role.SYMBOL, Role.QUANTITY, Role.AMOUNT))
SECURITY = (Role.SYMBOL, Role.DESCRIPTION, Role.ROOT, Role.UNDERLYING)
QUANTITIES = (Role.QUANTITY, Role.LONG_QUANTITY, Role.SHORT_QUANTITY)
