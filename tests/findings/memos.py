"""The memos that several scenarios share. The companies are invented, and the texts are not OCC's."""

from tests.support.notices import adjustment_text, shares

HALVED = {"event": "2 For 1 Stock Split", "Strike_Divisor": 2, "Contract_Multiplier": 2}
ANTICIPATED = "Anticipated Adjustment"


def notice_text(number, day, root, event, prose):
    return (
        f"#{number}\nDate: {day}\nSubject: Example Company - {event}\nOption Symbol: {root}\n{prose}\n"
        "Disclaimer\nA test memo.\n"
    )


def abc1(deliverable, *arguments, **fields):
    """ABC becomes ABC1 on March 1, 2023."""
    return adjustment_text(90500, "3/1/2023", "ABC", "ABC1", deliverable, *arguments, **fields)


def with_fraction(count, ticker="XYZ"):
    return f"1) {shares(count, ticker)} 2) Cash in lieu of 0.5 fractional {ticker} shares"


def cash_in_lieu(root="XYZ1", ticker="XYZ", count=40, adjusted="March 1, 2023", cites=90500, restated=None):
    """On March 14, 2023, the half share of `MERGER` is paid at $50."""
    return notice_text(
        90550,
        "March 14, 2023",
        root,
        "Cash In Lieu Settlement",
        f"These options were adjusted on {adjusted} (See OCC Information Memo #{cites}). "
        f"The new deliverable became {with_fraction(restated or count, ticker)}.\n"
        f"The fraction is paid at a price of $50.00 per whole {ticker} share:\n"
        f"0.5 x $50.00 = $25.00 per {root} Contract\n"
        f"New Deliverable Per Contract: 1) {shares(count, ticker)} 2) $25.00 Cash\nMultiplier: 100",
    )


def determination(settlement=""):
    """On March 14, 2023, the deliverable of `ELECTION_MERGER` turns out to be 40 XYZ."""
    return notice_text(
        90550,
        "March 14, 2023",
        "XYZ1",
        "Determination of Deliverable",
        "These options were adjusted on March 1, 2023 (See OCC Information Memo #90500).\n"
        f"New Deliverable Per Contract: {shares(40, 'XYZ')}\nMultiplier: 100\n"
        + (settlement and f"Settlement\n{settlement}"),
    )


def settlements_report(day, root, ticker, count, components=1, method="CNS"):
    """OCC's report, with one line on one root. `day` is written 2023-06-15."""
    year, month, date = day.split("-")
    short, stamp = f"{month}/{date}/{year[2:]}", year + month + date
    return (
        f"1THE OPTIONS CLEARING CORPORATION (A TEST, NOT OCC'S REPORT)   DATE {short}   PAGE 1\n"
        f" NON-STANDARD SETTLEMENTS MRD REPORT        ACTIVITY DATE {short}\n"
        f"0706  {root}  OSTK  USD  EU  {components:02}  01  {ticker}  {count}  {method}  100  0.000000  "
        f"{stamp}  {stamp}\n"
        "-                              REPORT DETAIL TOTAL         1\n"
    )


# Each of these takes effect on March 1, 2023.
REVERSE_SPLIT = abc1(shares(20, "ABC"), "Reverse Split", issued="2/21/2023")
SPLIT = adjustment_text(90500, "3/1/2023", "ABC", "ABC", shares(100, "ABC"), **HALVED)
MERGER = adjustment_text(90500, "3/1/2023", "ABC", "XYZ1", with_fraction(40), "Merger")
ELECTION_MERGER = adjustment_text(
    90500,
    "3/1/2023",
    "ABC",
    "XYZ1",
    "100 times the non-electing merger consideration, to be determined",
    "Merger",
).replace("Disclaimer", "OCC will delay settlement of the XYZ1 deliverable until it is known.\nDisclaimer")
CASH_MERGER = adjustment_text(90500, "3/1/2023", "ABC", "ABC", "$4,000.00 Cash", "Cash Settlement")
ANTICIPATED_MERGER = adjustment_text(
    90490, "3/1/2023", "ABC", "XYZ1", with_fraction(40), ANTICIPATED, issued="2/1/2023"
)
UNREADABLE = abc1("A voucher")
