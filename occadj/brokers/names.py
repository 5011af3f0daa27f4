"""What the columns of exports are called, as `header_keys` writes them. The preferred name comes first."""

KNOWN: set[str] = set()


def _names(text: str) -> tuple[str, ...]:
    """Split a list of column names, and add them to KNOWN."""
    KNOWN.update(text.split())
    return tuple(text.split())


# The columns that may hold the option's symbol, then those that describe it in words.
SYMBOL = _names("""
    optionsymbol osisymbol occsymbol contractsymbol optioncode osikey osicode occcode osi occ optionticker
    localsymbol symbol symbolcusip symbolsymbol ticker tickersymbol securitysymbol instrumentsymbol sym
    financialinstrument financialinstrumentdescription contractdesc instrument option contract security
    displaysymbol symboldescription bloombergticker stockcode equitysymbol 代码 代碼
""")
DESCRIPTION = _names("""
    description securitydescription contractdescription optiondescription instrumentdescription name
    securityname investmentname instrumentname stockname optionname contractname investment holding product
    equitydescription series securityid code 名称 名稱
""")
ROOT = _names("root rootsymbol optionroot optionrootsymbol osiroot tradingclass optionclass chainsymbol")
UNDERLYING = _names("underlying underlyingsymbol underlyingticker undsym underlier stock stocksymbol")
EXPIRATION = _names("""
    expiration expirationdate expiry expirydate expdate exp expires expiresat optionexpiration optionexpiry
    optionexpirationdate maturity maturitydate lasttradingday lasttradedateorcontractmonth dtexpire
""")
EXPIRATION_PARTS = _names("expiryyear expirymonth expiryday")
STRIKE = _names("strike strikeprice exerciseprice optionstrike strk")
RIGHT = _names("putcall callput putorcall callorput right optiontype opttype cp pc cpflag optionright")
KIND = _names("""
    securitytype assetclass assettype instrumenttype assetcategory sectype producttype contracttype type
""")
MULTIPLIER = _names("multiplier mult contractmultiplier optionmultiplier tradevaluemultiplier")
# Shares for each contract. Only for a standard contract is that the multiplier.
SIZE = _names("sharespercontract contractsize shperctrct deliverableshares")
DELIVERABLE = _names("deliverable deliverables optiondeliverable optiondeliverables deliverablestr")
ADJUSTED = _names("adjusted isadjusted adj nonstandard isnonstandard adjustedflag adjnonadjflag")
NOTE = _names("note notes comment comments remarks")
CURRENCY = _names("currency currencyprimary ccy")

QUANTITY = _names("""
    quantity qty qtyquantity contracts position pos netquantity size shares netqty netposition netcontracts
    openquantity openqty positionquantity positionqty positionsize currentquantity quantityheld qtyheld
    numberofcontracts noofcontracts ofcontracts numcontracts contractsheld units lots holdings
    持有数量 持有數量
""")
LONG_QUANTITY = _names(
    "longquantity longqty quantitylong qtylong longcontracts longposition longpos longs long"
)
SHORT_QUANTITY = _names("""
    shortquantity shortqty quantityshort qtyshort shortcontracts shortposition shortpos shorts short
""")
# A word in one of these must be understood. `quantities` also knows such a column by a part of its name.
SIDE = _names("side ls bs sl positiontype postype sign drcr debitcredit creditdebit holderwriter bysl 方向")
MAY_HOLD_SIDE = _names("type position pos action transaction transactiontype trade holdingtype accounttype")
STATUS = _names("status state")
CREDIT = _names("premiumreceived premiumcollected creditreceived creditcollected")
SHORT_FLAG = _names("short isshort shortflag shortindicator written")

PRICE = _names(
    "markprice mark marketprice mktprice currentprice closeprice nominalprice lastprice last price"
)
VALUE = _names("""
    marketvalue mktvalmarketvalue mktval mktvalue marketval currentvalue currentmarketvalue positionvalue
    markvalue endingvalue totalvalue netliq value mv
""")
ACCOUNT = _names("""
    accountnumber accountno accountnum accountid clientaccountid account acctid acct acctno acctnumber accid
    accountnamenumber accountname accountalias portfolio
""")
DETAIL = _names("levelofdetail datadiscriminator rowtype recordtype level row detail type")
LOT_DAY = _names("""
    opendate opendatetime dateopened dateacquired acquired acquisitiondate acquireddate purchasedate lotdate
    entrydate opened
""")
# Beside the day of opening, a day here ends the position.
CLOSING_DAY = _names("closedate closingdate closed closedon exitdate dateexited")
REPORT_DAY = _names("""
    reportdate asof asofdate cobdate positiondate statementdate businessdate valuationdate snapshotdate dtasof
""")

# What tells a history from holdings. Lots have a trade date too, so each weak sign needs a second.
EVENT = _names("""
    subtype transactionsubtype transactiontype transcode transactioncode activitytype activitycode activity
    action event eventtype transaction exercisedassigned exerciseassignment exerciseassign
""")
EVENT_DAY = _names("""
    exercisedate assignmentdate activitydate transactiondate tradedate date datetime rundate executedat
    transactiontime exectime timestamp time tradetime eventdate
""")
HISTORY = _names("""
    transcode transactioncode transactionsubtype activitytype activitycode activitydate rundate exectime
    execid executionid executiontime executedat fillprice filltime fillqty filledqty filledquantity filledtime
    filled avgfillprice placedtime timeplaced ordertime orderdate ordertype orderstatus timeinforce tif
    poseffect positioneffect opencloseindicator tradeid ibexecid tprice closeddate dateclosed datesold
    solddate filledat limitprice proceeds totalcommission 下单时间 下單時間
""")
MONEY = _names("amount netamount netcash commission commissions ibcommission feescomm commfee fees")
WEAK_HISTORY = MONEY + _names("""
    transactiontype transactionid transactiondate orderid ordernumber order settledate settlementdate
""")
HOLDINGS = (*VALUE[:-2], *_names("markprice unrealizedpl unrealizedpnl fifopnlunrealized currentprice"))
# These only make a row a header: E*Trade names the account in a table of its own.
_names("netaccountvalue")
